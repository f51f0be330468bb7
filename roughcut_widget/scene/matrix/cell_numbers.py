"""The numbers in the cells, with before → after in those that the step changes."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .. import palette
from ..drawing import Count, Drawing, Text, Texts
from ..figures import exact_decimals, in_cell
from ..grid import Grid
from ..lettering import ems
from .tableau import Tableau

_SMALLEST_FONT = 7.5
_SMALL_FONT = 10
_ROOMY, _ROOMY_RING, _COUNTED_TEXTS = 28, 44, 4


def write_numbers(
    drawing: Drawing,
    grid: Grid,
    values: NDArray[np.float64],
    tableau: Tableau | None,
    levels: NDArray[np.uint8],
    colours: tuple[str, ...],
) -> bool:
    """Add the layers of numbers. Returns whether the changes could be shown."""
    drawing.layers |= dict.fromkeys(("numbers", "changes", "originals"), Texts([]))
    if not grid.numbered:
        return False
    letters = max(3, int(grid.columns.pitch / 7.5))
    texts = [
        "×" if level == palette.FORBIDDEN else "–" if np.isnan(value) else in_cell(value, letters)
        for value, level in zip(values.ravel().tolist(), levels.ravel().tolist(), strict=True)
    ]
    # One size for the whole run, unless a number is too long for it.
    pitch, room = grid.rows.pitch, grid.columns.pitch * 0.86 - 1
    font = min(24, max(pitch * 0.34, min(12, pitch * 0.62)), room / max(2.2, *map(ems, texts)))
    if font < _SMALLEST_FONT - 1:
        return False
    inks = [palette.text_on(colour) for colour in colours]
    xs, ys = grid.columns.centre(grid.columns.shown), grid.rows.centre(grid.rows.shown)
    items = [
        Text(xs.item(at % len(xs)), ys.item(at // len(xs)), text, inks[level])
        for at, (text, level) in enumerate(zip(texts, levels.ravel().tolist(), strict=True))
    ]
    drawing.layers["numbers"] = Texts(items, font, "middle")
    if tableau is not None and pitch >= _ROOMY_RING:
        drawing.layers["originals"] = _originals(grid, tableau, items, font, letters)
    if tableau is None or tableau.other is None:
        return False
    others = tableau.other_block(grid.rows.shown, grid.columns.shown).ravel()
    changed = np.flatnonzero((others != values.ravel()) & (levels.ravel() != palette.FORBIDDEN))
    before, after = (values.ravel(), others) if tableau.is_before else (others, values.ravel())
    pattern = "→ {}" if letters > 5 else "→{}"
    notes = [pattern.format(in_cell(value, letters)) for value in after[changed].tolist()]
    usual = font * (0.72 if tableau.is_before else 0.9)
    small = min(max(usual, 9.5), font, pitch * 0.86 - font, room / max([1, *map(ems, notes)]))
    # A tableau changes in most of its cells at once, which takes more room to stay readable.
    if small < _SMALLEST_FONT or (not tableau.is_before and pitch < _ROOMY):
        return False
    changes = []
    for at, note in zip(changed.tolist(), notes, strict=True):
        x, y, _, ink = items[at]
        items[at] = Text(x, y - small * 0.5, in_cell(before.item(at), letters), ink)
        changes.append(Text(x, y + font * 0.44, note, ink))
    drawing.layers["changes"] = Texts(changes, small, "middle", bold=True)
    if tableau.is_before:
        drawing.motions += [
            Count(
                "changes",
                item,
                tuple(map(pattern.format, _countdown(values.item(at), others.item(at), letters))),
            )
            for item, at in enumerate(changed.tolist())
        ]
    return True


def _originals(grid: Grid, tableau: Tableau, items: list[Text], font: float, letters: int) -> Texts:
    """What a ringed cell was before its column dropped, as counts in the total.

    The cell's own number, among the ``items``, is raised to make room.
    """
    state, notes = tableau.state, []
    if tableau.basis is not None and not state.row_offsets.any() and state.options is not None:
        place_of = {column: at for at, column in enumerate(grid.columns.shown.tolist())}
        for down, row in enumerate(grid.rows.shown.tolist()):
            column = state.assignment.item(row)
            # The column that drops now has its before → after in that place.
            if column in place_of and column != state.column and tableau.basis.offsets[column]:
                x, y, text, ink = items[at := down * len(place_of) + place_of[column]]
                was = f"was {in_cell(state.problem.values.item(row, column), letters)}"
                if text != "×" and ems(was) * _SMALL_FONT <= grid.columns.pitch * 0.8:
                    items[at] = Text(x, y - _SMALL_FONT * 0.5, text, ink)
                    notes.append(Text(x, y + font * 0.5, was, ink))
    return Texts(notes, _SMALL_FONT, "middle")


def _countdown(start: float, end: float, letters: int) -> tuple[str, ...]:
    values = [start + (end - start) * at / _COUNTED_TEXTS for at in range(_COUNTED_TEXTS)]
    if (decimals := exact_decimals([start, end])) is not None:
        values = [round(value, decimals) for value in values]
    return tuple(dict.fromkeys(in_cell(value, letters) for value in values))
