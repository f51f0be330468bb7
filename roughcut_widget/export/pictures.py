"""A state as SVG or PNG, and a run as an animated GIF, with no browser."""

from __future__ import annotations

import io
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..cells.state import Cells
from ..model.checks import warn
from ..model.errors import InputError
from ..model.state import State
from ..model.wording import number
from ..model.writing import PathLike, checked_target, write_file
from ..playback.history import History, Step
from ..playback.own_solver import adopted
from ..scene.catalogue import VIEW_NAMES
from ..scene.palette import THEMES
from .presentation import Presentation, thinned
from .step_picture import step_picture, words_height

#: A GIF of a longer run shows this many of its steps.
MOST_GIF_FRAMES = 150

_USUAL_SCALES = {"svg": 1.0, "png": 2.0, "gif": 1.0}
_LARGEST_SCALES = {"svg": 8, "png": 8, "gif": 2}
# Browsers slow down a frame that is shorter than 20 ms, and GIF can't store one above 655 s.
_SHORTEST_MS, _LONGEST_MS, _REST_MS = 20, 600_000, 2000


def export_picture(
    states: Step | Iterable[Step],
    path: PathLike,
    *,
    views: Sequence[str] | None = None,
    theme: str = "light",
    scale: float | None = None,
    speed: float = 1.0,
) -> None:
    """Draw a state, or a run, in an SVG, PNG or GIF file.

    Parameters
    ----------
    states
        One state, or the states of a run, such as ``steps(matrix)``. A GIF plays them all. An SVG
        or a PNG shows the last, with the objective's path to it.
    path
        The file to write. Its suffix is ``.svg``, ``.png`` or ``.gif``.
    views
        Which of ``"matrix"``, ``"matching"``, ``"clusters"``, ``"objective"`` and
        ``"timeline"`` to draw.
    theme
        ``"light"`` or ``"dark"``.
    scale
        Pixels for each unit of a picture that is 952 wide: by default 2 in a PNG and 1 in a GIF.
    speed
        A GIF's steps per second.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from roughcut_widget import solve
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export_picture(solve([[1, 5], [7, 2]]), f"{folder}/stop.svg")
    ...     pathlib.Path(folder, "stop.svg").read_text("utf-8")[:4]
    '<svg'
    """
    kind = kind_of(path)
    is_alone = isinstance(states, State | Cells)
    run = [states] if isinstance(states, State | Cells) else states
    if not isinstance(run, Iterable) or isinstance(run, str) or hasattr(run, "shape"):
        raise InputError(
            f"states is of type {type(run).__name__}, and must be a state or the states of a run. "
            "Pass solve(matrix) or steps(matrix)."
        )
    history = History(iter(run) if is_alone else adopted(iter(run)))
    first = history[0]
    history.phases = isinstance(first, State) and bool(first.options and first.options.phases)
    presentation = Presentation.of(history)
    views = _checked_views(
        views if views is not None else presentation.views[:2] if is_alone else presentation.views
    )
    ending = presentation.ending()
    if history.error is not None:
        raise history.error
    presentation = replace(presentation, scene=presentation.at(len(history) - 1), views=views)
    status = presentation.status(presentation.scene, ending)
    if is_alone:
        # With no run around it, a state would be labelled as the start.
        status["label"] = f"{first.phase} · objective {number(first.objective, 4)}"
    write_file(path, picture_bytes(presentation, status, kind, theme, scale, speed))


def kind_of(path: PathLike, kinds: Sequence[str] = tuple(_USUAL_SCALES)) -> str:
    """The format that a path asks for."""
    target = checked_target(path)
    if (kind := target.suffix.lower().lstrip(".")) not in kinds:
        suffixes = " or ".join(f".{kind}" for kind in kinds)
        raise InputError(f"{target.name} names no known kind of picture. End it in {suffixes}.")
    return kind


def picture_bytes(
    presentation: Presentation,
    status: Mapping[str, Any],
    kind: str,
    theme: str = "light",
    scale: float | None = None,
    speed: float = 1.0,
) -> bytes:
    """The presentation's scene under ``status``, or for a GIF its whole run."""
    if not isinstance(theme, str) or theme not in THEMES:
        raise InputError(f"theme is {theme!r}, and must be 'light' or 'dark'.")
    scale, largest = _USUAL_SCALES[kind] if scale is None else scale, _LARGEST_SCALES[kind]
    if not isinstance(scale, numbers.Real) or not 0.25 <= scale <= largest:
        raise InputError(f"scale is {scale!r}, and must be a number from 0.25 to {largest}.")
    if not isinstance(speed, numbers.Real) or not 0 < speed < math.inf:
        raise InputError(f"speed is {speed!r}. Give steps per second, above 0.")
    if kind == "gif":
        return _gif(presentation, status, theme, float(scale), float(speed))
    svg = step_picture(presentation, presentation.scene, status, theme)
    if kind == "svg":
        return svg.encode()
    # Imported when needed, since a widget and an SVG picture do without Pillow.
    from .raster import png_of

    return png_of(svg, float(scale))


def _checked_views(views: Sequence[str]) -> tuple[str, ...]:
    chosen = tuple(views) if isinstance(views, list | tuple | set) else (views,)
    if unknown := [name for name in chosen if name not in VIEW_NAMES]:
        raise InputError(
            f"views has no {unknown[0]!r}. Choose from {', '.join(map(repr, VIEW_NAMES))}."
        )
    return tuple(map(str, chosen))


def _gif(
    presentation: Presentation, status: Mapping[str, Any], theme: str, scale: float, speed: float
) -> bytes:
    from .raster import image_of, indexed, palette_of

    ending, history = presentation.ending(), presentation.scene.history
    length = presentation.length
    scenes = [
        presentation.at(at) for at in thinned(length, MOST_GIF_FRAMES, presentation.noted(history))
    ]
    statuses = [presentation.status(scene, ending) if length > 1 else status for scene in scenes]
    if len(scenes) < length:
        told = f"{len(scenes):,} of the run's {length:,} states are shown"
        warn(f"In the GIF, {told}, evenly spread.")
        statuses = [{**each, "label": f"{each['label']} ({told})"} for each in statuses]
    room = max(map(words_height, statuses))

    def frame(at: int) -> Any:
        return image_of(step_picture(presentation, scenes[at], statuses[at], theme, room), scale)

    samples = {at: frame(at) for at in thinned(len(scenes), 4)}
    # One palette for every frame, so that nothing flickers and only changes are stored.
    palette = palette_of(list(samples.values()))
    first, *rest = (indexed(samples.get(at) or frame(at), palette) for at in range(len(scenes)))
    pause = min(_LONGEST_MS, max(_SHORTEST_MS, round(min(100 / speed, 1e9)) * 10))
    file = io.BytesIO()
    durations = [pause] * len(rest) + [pause + _REST_MS]
    first.save(
        file,
        "gif",
        save_all=True,
        append_images=rest,
        duration=durations if rest else pause,
        loop=0,
    )
    return file.getvalue()
