"""Where each view goes, and how large it is: in the live widget, the page and the pictures."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from .catalogue import VIEW_NAMES
from .drawing import Size

#: A notebook's output in a window of 1366 × 768, in one of 800, and on a phone.
WIDTH, NARROW, PHONE = 936, 680, 360
#: The least width at which each of those arrangements is used.
LEAST_WIDTHS = {PHONE: 0, NARROW: 520, WIDTH: 860}
HEAD, GAP = 26, 6
#: The key of an open panel's place.
PANEL = "panel"

# With the controls, the sentence and a teacher's note, this comes to under 650.
_HEIGHT = 484
_PANEL_WIDTH = 370
_CHARTS = ("objective", "timeline")


@dataclass(frozen=True)
class Place:
    """A view's frame on the stage. Its title takes the top ``HEAD`` pixels."""

    left: int
    top: int
    width: int
    height: int

    @property
    def size(self) -> Size:
        return Size(self.width, self.height - HEAD)


Places = dict[str, Place]
_Rows = Sequence[tuple[Sequence[str], int]]


def arranged(
    views: Collection[str], width: int = WIDTH, *, panel: bool = False, runs: int = 1
) -> Places:
    """The place of each view on a stage of that width, and of the ``PANEL`` if one is open.

    In a comparison the first view that is no chart is there once a run, under ``run_keys``.

    >>> list(arranged(["objective", "matrix"], runs=2))
    ['matrix-0', 'matrix-1', 'objective']
    >>> arranged(["matrix"], panel=True)["panel"]
    Place(left=566, top=0, width=370, height=484)
    """
    names = [name for name in VIEW_NAMES if name in views]
    lead, rest = names[:1], names[1:]
    if keys := run_keys(names, runs):
        lead, rest = keys, [name for name in names if name != repeated(names)]
    if width < LEAST_WIDTHS[NARROW]:
        keys = [*lead, *[PANEL] * panel, *rest]
        heights = dict.fromkeys(rest, 250) | {"objective": 170}
        return _stacked([([key], heights.get(key, 340)) for key in keys], 0, width)
    if width < LEAST_WIDTHS[WIDTH] or len(lead) > 1:
        across = 4 if width >= LEAST_WIDTHS[WIDTH] else 2
        above = [(row, 294 if rest else _HEIGHT) for row in _split(lead, across)]
        below = [(row, 184) for row in _split(rest, across)]
        return _stacked([*above, *[([PANEL], 340)] * panel, *below], 0, width)
    if not panel:
        return _side_by_side(names, width)
    if not names:
        return _stacked([([PANEL], _HEIGHT)], 0, width)
    left, upper = width - _PANEL_WIDTH, 1 + (len(names) > 3)
    places = _two_rows(names[:upper], names[upper:], 306, 0, left - GAP)
    return places | {PANEL: Place(left, 0, _PANEL_WIDTH, _HEIGHT)}


def repeated(views: Collection[str]) -> str | None:
    """The view that a comparison shows once for each run."""
    return next((name for name in VIEW_NAMES if name in views and name not in _CHARTS), None)


def run_keys(views: Collection[str], runs: int) -> list[str]:
    """The key of each run's own view in a comparison."""
    name = repeated(views)
    return [f"{name}-{run}" for run in range(runs)] if name and runs > 1 else []


def height_of(places: Places) -> int:
    return max((place.top + place.height for place in places.values()), default=0)


def stage_css(stage: str, views: Collection[str], *, panel: bool = False, runs: int = 1) -> str:
    """``arranged`` as CSS, for a stage with that selector inside a size container.

    A child takes the class ``roughcut-at-KEY``, and is placed in shares of the stage. The stage
    sets its own height from the plain numbers ``--rc-stage-width`` and ``--rc-stage-height``.
    """
    blocks = [f"{stage}{{position:relative}}"]
    for width, least in LEAST_WIDTHS.items():
        places = arranged(views, width, panel=panel, runs=runs)
        height = height_of(places)
        rules = [f"{stage}{{--rc-stage-width:{width};--rc-stage-height:{height}}}"] + [
            f"{stage}>.roughcut-at-{key}{{position:absolute;"
            f"left:{at.left / width:.3%};width:{at.width / width:.3%};"
            f"top:{at.top / height:.3%};height:{at.height / height:.3%}}}"
            for key, at in places.items()
        ]
        blocks.append(f"@container (min-width:{least}px){{{''.join(rules)}}}")
    return "\n".join(blocks)


def _side_by_side(names: Sequence[str], width: int) -> Places:
    """The first view at full height, and the others beside it, with the charts underneath."""
    if len(names) < 2:
        return _stacked([(names, _HEIGHT)], 0, width)
    lead = round(width * (0.51 if len(names) < 4 else 0.43))
    upper = [name for name in names[1:] if name not in _CHARTS]
    lower = [name for name in names[1:] if name in _CHARTS]
    if not upper or not lower:
        upper, lower = list(names[1:2]), list(names[2:])
    beside = _two_rows(upper, lower, 294 if len(lower) < 2 else 244, lead + GAP, width - lead - GAP)
    return {names[0]: Place(0, 0, lead, _HEIGHT)} | beside


def _two_rows(
    upper: Sequence[str], lower: Sequence[str], height: int, left: int, width: int
) -> Places:
    rows = [(upper, height), (lower, _HEIGHT - height - GAP)] if lower else [(upper, _HEIGHT)]
    return _stacked(rows, left, width)


def _stacked(rows: _Rows, left: int, width: int) -> Places:
    """Rows from the top down, each shared equally by its views."""
    places, top = {}, 0
    for keys, height in rows:
        for at, key in enumerate(keys):
            start, end = (round((width + GAP) * edge / len(keys)) for edge in (at, at + 1))
            places[key] = Place(left + start, top, end - start - GAP, height)
        top += height + GAP
    return places


def _split(keys: Sequence[str], most: int) -> list[Sequence[str]]:
    """As few rows as hold them, of about one length."""
    count = -(-len(keys) // most)
    return [keys[len(keys) * at // count : len(keys) * (at + 1) // count] for at in range(count)]
