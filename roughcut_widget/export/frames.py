"""Every step of a run drawn in advance: the ``Frames`` of ``js/page/frames.js``."""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import asdict
from typing import Any

from ..clustering.traits import sets_apart
from ..model.state import State
from ..playback.ending import Ending, in_grain
from ..playback.history import History
from ..scene.drawing import Layer
from ..scene.explanation.step import explanation_of
from ..scene.scene import Scene
from ..teaching.asking import questions_at
from .arrangements import Sizes, arrangements
from .presentation import Presentation, thinned
from .svg import CSS_COLOURS, fingerprint, layer_svg
from .zones import Json, Zones

#: A page holds at most this many states, and fewer of a large matrix: rows × states is bounded.
MOST_FRAMES = 1000
MOST_ROW_FRAMES = 120_000
_FEWEST_FRAMES = 20
#: More phases than this are drawn at the widest size alone, and scaled, to save time.
_MOST_PHASES_AT_EACH_SIZE = 100

_WORDS = ("message", "brief", "label", "notice", "note")
_LONG_VALUE = re.compile(r'(?:(?<= d=")|(?<= href="))[^"]{60,}')

_Grain = tuple[History, list[int]]


def frames_of(presentation: Presentation, ending: Ending, sizes: Sizes) -> tuple[Json, list[str]]:
    """The page's data, and a sentence on each thing that was left out of it.

    It opens as the presentation's scene stands.
    """
    scene = presentation.scene
    grains, limits = _grains(presentation)
    pools = _Pools(presentation, ending, sizes, sum(len(positions) for _, positions in grains))
    lanes = [lane.name for lane in scene.lanes]
    shown = next((at for at, (history, _) in enumerate(grains) if history is scene.history), 0)
    data = {
        "views": [
            {"key": key, "name": presentation.name_of(key), "sizes": drawn}
            for key, drawn in sizes.items()
        ],
        "arrangements": arrangements(presentation, sizes),
        "grains": [pools.frames(*grain) for grain in grains],
        "lanes": lanes or None,
        "opening": {
            "grain": shown,
            "time": scene.clock if lanes else scene.time,
            "panel": presentation.panel,
        },
        "names": [scene.row_title(row) for row in range(len(scene.labels))],
        "speed": presentation.speed,
        "remarks": [*presentation.remarks, *limits],
    }
    return data | pools.pools(), limits


def _grains(presentation: Presentation) -> tuple[list[_Grain], list[str]]:
    """The whole steps and, where they fit, the phases. In a comparison, each run's steps."""
    history, lanes = presentation.scene.history, presentation.scene.lanes
    first = history[0]
    rows = len(first.labels) if isinstance(first, State) else sum(first.table.shape)
    most = min(MOST_FRAMES, MOST_ROW_FRAMES // rows) // max(1, len(lanes))
    most = max(_FEWEST_FRAMES, most)
    wholes, fine = in_grain(history, False), in_grain(history, True)
    count = presentation.length if lanes else len(wholes)
    positions = thinned(count, most, presentation.noted(wholes))
    grains = [(lane.history, positions) for lane in lanes] or [(wholes, positions)]
    if count > most:
        return grains, [
            f"The run is too long for one page, which shows {len(positions):,} of its "
            f"{count:,} states, evenly spread."
        ]
    if lanes or len(fine) == count:
        return grains, []
    if len(fine) > most - count:
        return grains, ["The run is too long for the page to show the phases of its exchanges."]
    return [*grains, (fine, list(range(len(fine))))], []


class _Pools:
    """Draws frames, and keeps each distinct layer and listing once."""

    def __init__(
        self, presentation: Presentation, ending: Ending, sizes: Sizes, frames: int
    ) -> None:
        self._presentation, self._ending = presentation, ending
        self._sizes = sizes
        self._zones = Zones(presentation.look, frames)
        # By view, size and name, so that like layers lie side by side, where deflate sees both.
        self._layers: dict[str, dict[str, int]] = {}
        self._known: dict[Hashable, int] = {}
        self._orders: dict[tuple[str, ...], int] = {}
        self._listings: dict[tuple[Any, Any], int] = {}
        self._traits: dict[tuple[int, ...], tuple[int, str]] = {}
        self._pictures: dict[Hashable, Json] = {}

    def frames(self, history: History, positions: list[int]) -> list[Json]:
        frames = []
        widest_only = history.phases and len(positions) > _MOST_PHASES_AT_EACH_SIZE
        for before, position, after in zip(
            [None, *positions], positions, [*positions[1:], None], strict=False
        ):
            scene = self._presentation.at(position, history)
            status = self._presentation.status(scene, self._ending)
            frame: Json = {
                "time": position if scene.lanes else scene.time,
                "words": {key: status[key] for key in _WORDS if key in status},
                "views": [
                    self._picture(key, scene, before == position - 1, widest_only)
                    for key in self._sizes
                ],
                "explanation": self._explanation(scene),
            }
            if scene.grouping and isinstance(scene.state, State):
                frame["traits"] = self._traits_of(scene.state)
            if scene.time % 1:
                frame["phase"] = scene.state.phase
            if after == position + 1 and not scene.lanes and not history.phases:
                questions = questions_at(scene.state, history[after])
                frame["questions"] = list(map(asdict, questions))
            frames.append(frame)
        return frames

    def pools(self) -> Json:
        # A halo repeats its ring's outline, and an image is the same at every size.
        values: dict[str, int] = {}

        def shortened(value: re.Match[str]) -> str:
            return f"@{values.setdefault(value[0], len(values))}"

        layers = {
            name: [_LONG_VALUE.sub(shortened, markup) for markup in pool]
            for name, pool in sorted(self._layers.items())
        }
        return {
            "layers": layers,
            "values": list(values),
            "orders": list(self._orders),
            "traits": [text for _, text in self._traits.values()],
            "listings": [{"lines": lines, "numbers": at} for lines, at in self._listings],
            **self._zones.pools(),
        }

    def _explanation(self, scene: Scene) -> Json:
        failed = scene.history.error is not None and scene.position == len(scene.history) - 1
        explanation = explanation_of(scene.history, scene.position, failed=failed)
        code = dict(explanation["code"])
        listing = tuple(code.pop("lines")), tuple(code.pop("numbers"))
        number = self._listings.setdefault(listing, len(self._listings))
        return explanation | {"code": code, "listing": number}

    def _traits_of(self, state: State) -> list[int]:
        """For each row, the number of the words on what sets its cluster apart."""
        for members in state.clusters:
            if members not in self._traits:
                words = "; ".join(sets_apart(state, members[0], most=4))
                self._traits[members] = len(self._traits), words
        numbers = [self._traits[members][0] for members in state.clusters]
        return [numbers[label] for label in state.labels.tolist()]

    def _picture(self, key: str, scene: Scene, follows: bool, widest_only: bool) -> Json:
        """One view at each of its sizes. It moves only if it ``follows`` the frame before."""
        own = self._presentation.scene_of(key, scene)
        known = key, id(own.history), own.position, own.clock
        if known in self._pictures:
            return self._pictures[known]
        # A run that has ended waits, while the clock of a comparison goes on.
        moves = follows and own.clock <= own.position
        drawings: list[Any] = []
        for at, size in enumerate(sizes := self._sizes[key]):
            if widest_only and at < len(sizes) - 1:
                drawings.append(None)
                continue
            title, drawing = self._presentation.draw(key, scene, size)
            layers = drawing.layers
            drawings.append(
                [
                    self._orders.setdefault(tuple(layers), len(self._orders)),
                    [self._layer(f"{key}/{at}/{name}", layer) for name, layer in layers.items()],
                    self._zones.of(self._presentation.name_of(key), own, drawing),
                    [list(map(_short, motion)) for motion in drawing.motions if moves],
                ]
            )
        picture = {"title": title, "description": drawing.description, "drawings": drawings}
        return self._pictures.setdefault(known, picture)

    def _layer(self, name: str, layer: Layer) -> int:
        key = (name, fingerprint(layer))
        if key not in self._known:
            pool = self._layers.setdefault(name, {})
            self._known[key] = pool.setdefault(layer_svg(layer, CSS_COLOURS), len(pool))
        return self._known[key]


def _short(value: Any) -> Any:
    return round(value) if isinstance(value, float) else value
