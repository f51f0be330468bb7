"""The numbers beside and under the matrix: gains, and what rows and columns were shifted by."""

from __future__ import annotations

import numpy as np

from ...model.arrays import Floats
from ...model.state import State
from .. import shapes
from ..drawing import Layer, Text, Texts, stroke
from ..figures import equation, figure, in_cell, signed
from ..grid import Grid
from ..lettering import ems, shortened
from ..moves import Moves
from ..scene import Scene
from .sums import VERBS
from .tableau import Tableau, cells_of, tidied, unsubtracted

#: The width of the rows' duals.
DUALS = 52
_LINE = 14


def room(scene: Scene, is_numbered: bool) -> tuple[float, float, float]:
    """The right margin, the bottom one, and the words left of that. They hold for a run."""
    right = 70 if scene.has_zeros else 58 if scene.history.maximize else 72
    left = 64 if scene.has_zeros and not scene.history.maximize else 50
    return right, 4 + _LINE * (1 + is_numbered), left * is_numbered


def gains(grid: Grid, scene: Scene, moves: Moves, old: Floats, new: Floats) -> dict[str, Layer]:
    """What each moved row gains, beside that row."""
    maximize, seen = scene.history.maximize, grid.rows.sees(moves.rows)
    seen &= moves.fate != "declined"
    values = tidied((new - old) * (1 if maximize else -1), abs(old) + abs(new))[seen].tolist()
    texts = [
        signed(gain) if maximize or not gain else f"{VERBS[False, gain > 0]}s {figure(abs(gain))}"
        for gain in values
    ]
    ys = grid.rows.centre(moves.rows[seen])
    if len(ys) == 2 and abs(ys[1] - ys[0]) < 12:
        ys = ys.mean() + np.sign(ys - ys.mean()) * 6
    elif len(ys) > 2 and np.diff(np.sort(ys)).min() < 10:
        texts = []
    items = [
        Text(grid.box.right + 5, y, text, "accent") for y, text in zip(ys, texts, strict=False)
    ]
    font = min(13, grid.font, (grid.size.width - grid.box.right - 7) / _widest(texts) / 1.05)
    return {"gains": Texts(items, font, bold=True)}


def lowering(grid: Grid, scene: Scene, tableau: Tableau, *, is_in_cells: bool) -> dict[str, Layer]:
    """Under the column that this step lowers: by how much, and its ring before → after."""
    state, box = tableau.state, grid.box
    if (
        scene.has_zeros
        or not state.amount
        or state.column is None
        or not grid.columns.sees(state.column)
    ):
        return {"pointer": stroke([], "warning", 1.5), "amount": Texts([])}
    x, width = float(grid.columns.centre(state.column)), grid.size.width
    has_shifts = tableau.basis is not None and (scene.has_prices or tableau.basis.offsets.any())
    y = box.bottom + (1 + (grid.numbered and has_shifts)) * _LINE - 4
    # The words run from the pointer to the side with more room.
    way = 1 if x < width / 2 else -1
    text = _lowering_words(scene, tableau, (max(x, width - x) - 12) / 11 / 1.04, is_in_cells)
    words = [Text(x + way * 9, y, text, "warning")]
    font = min(11, (max(x, width - x) - 10) / ems(text) / 1.04)
    return {
        # A plain elbow, since an arrowhead would be read as the way that the values go.
        "pointer": stroke([shapes.line([x, x, x + way * 6], [y - 7, y, y])], "warning", 1.5),
        "amount": Texts(words, font, "start" if way > 0 else "end", bold=True),
    }


def _lowering_words(scene: Scene, tableau: Tableau, most: float, is_in_cells: bool) -> str:
    """Which column and by how much, with the reason if that fits in ``most`` font sizes."""
    state = tableau.state
    assert state.amount is not None
    assert state.column is not None
    change = f"{'drops' if state.maximize else 'goes up'} by {figure(state.amount)}"
    # The words pass under other columns, so they name their own.
    text = f"{shortened(scene.column_title(state.column), max(4, most / 3))} {change}"
    holders = np.flatnonzero(state.assignment == state.column)
    if tableau.basis is None:
        # The cells on show stay as they are.
        ways = [f"{text} in the working values", f"working values: {text}"]
    elif scene.has_prices:
        ways = [f"{text}, as its price rises"]
    else:
        ways = [f"{text} (only to end no-gain cycles)"]
        if state.options is not None and state.options.subtraction == 1 and len(holders):
            gain = "gain" if state.maximize else "saving"
            cause = f"{text}, {scene.row_title(holders.item(0))}'s {gain}"
            ways = [f"{cause} (only to end no-gain cycles)", cause, f"{text}, the larger {gain}"]
    if not is_in_cells and len(holders):
        column, bases = state.assignment[holders], (unsubtracted(state), state)
        ends = [cells_of(at, state, holders, column).item() for at in bases]
        (before, after), _, _ = equation(ends, state.amount, minus=True)
        both = f"{before} → {after}"
        if tableau.basis is None:
            ways = [f"this column {change} (working value {both})"]
            ways += [f"in this column, working value {both}"]
            text = f"working value {both}"
        else:
            ways = [f"{text}: its ringed cell {both}", f"{change}: {both} in the ring"]
            text = f"{both} in the ring"
    return next((way for way in ways if ems(way) <= most), text)


def shifts(grid: Grid, scene: Scene, tableau: Tableau) -> dict[str, Layer]:
    """What each column, and each row, has been shifted by in the values on show."""
    basis, under, beside, titles = tableau.basis, [], [], []
    if basis is not None and grid.numbered:
        earlier, later = basis, basis
        if tableau.other is not None and not tableau.is_before:
            earlier = tableau.other
        elif tableau.other is not None and scene.has_prices:
            later = tableau.other
        has_duals = scene.has_zeros or bool(basis.row_offsets.any())
        sign = 1 if has_duals or (scene.has_prices and basis.maximize) else -1
        columns, y = grid.columns.shown, grid.box.bottom + _LINE - 4
        old, new = (sign * state.offsets[columns] for state in (earlier, later))
        texts = _texts(old, new, grid.columns.pitch, is_signed=not (has_duals or scene.has_prices))
        under = [
            Text(x, y, *text) for x, text in zip(grid.columns.centre(columns), texts, strict=True)
        ]
        if has_duals or scene.has_prices or basis.offsets.any():
            titles.append(Text(grid.box.left - 5, y, _title(scene, tableau, has_duals), "muted"))
        if has_duals:
            rows, x = grid.rows.shown, grid.box.right + 3 + DUALS / 2
            texts = _texts(earlier.row_offsets[rows], basis.row_offsets[rows], DUALS)
            beside = [
                Text(x, y, *text) for y, text in zip(grid.rows.centre(rows), texts, strict=True)
            ]
            titles.append(Text(x + 30, grid.box.top - 8, _dual(basis, "u"), "muted"))
    font = min(12, grid.font, grid.columns.pitch / _widest([item.text for item in under]))
    return {
        "shifts": Texts([item for item in under + beside if item.text], max(font, 7), "middle"),
        "shift-titles": Texts(titles, 10.5, "end"),
    }


def _title(scene: Scene, tableau: Tableau, has_duals: bool) -> str:
    if has_duals or scene.has_prices:
        return _dual(tableau.state, "v") if has_duals else "price"
    return "dropped" if tableau.state.maximize else "added"


def _dual(state: State, letter: str) -> str:
    return f"dual {letter}" if state.maximize else f"{letter}: taken off"


def _texts(
    before: Floats, after: Floats, width: float, *, is_signed: bool = False
) -> list[tuple[str, str]]:
    """Each shift with its colour, as before → after if it has just changed and that fits."""
    letters, texts = max(3, int(width / 7.5)), []
    scale = max(abs(before).max(), abs(after).max())
    for old, new in zip(tidied(before, scale).tolist(), tidied(after, scale).tolist(), strict=True):
        text = in_cell(new, letters)
        if is_signed:
            text = f"{'+' * (new > 0)}{text}" if new else ""
        if old != new:
            ways = [f"{in_cell(old, letters)}{arrow}{text}" for arrow in (" → ", "→")]
            text = next((way for way in ways if ems(way) * 11 <= width), text)
        texts.append((text, "ink" if old == new else "warning"))
    return texts


def _widest(texts: list[str]) -> float:
    return max([1.0, *map(ems, texts)])


def cells_moved(basis: State | None, state: State, moves: Moves) -> tuple[Floats, Floats]:
    """The values in the rows' old cells, and in their new ones."""
    return cells_of(basis, state, moves.rows, moves.old), cells_of(
        basis, state, moves.rows, moves.new
    )
