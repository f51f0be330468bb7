"""The matching view: rows and columns as the two sides of a graph, an edge for each indicator."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.state import State
from ..model.wording import counted, listed, number
from ..solvers.classics.tableau import tableau
from . import shapes
from .drawing import Box, Drawing, Hit, Size, Slide, Text, Texts, Zone, stroke
from .figures import equation, figure
from .lettering import distinct, ems
from .moves import Moves, moves_of
from .scene import Scene

_HEAD, _FOOT, _MARGIN = 15, 19, 8
_LEAST_PITCH, _MOST_PITCH = 12.5, 44
_MOST_OVERVIEW_EDGES = 250

Edges = Iterable[tuple[int, int]]


class _Side(NamedTuple):
    """The nodes on show at one side: where each lies, by its row or column."""

    x: float
    ys: dict[int, float]


def draw_matching(scene: Scene, size: Size) -> Drawing:
    state = scene.state
    if not isinstance(state, State):
        words = Text(size.width / 2, size.height / 2, "Machine cells have no matching.", "muted")
        return Drawing(size, words.text, {"note": Texts([words], 12, "middle")})
    m, assignment, moves = len(state.problem), state.assignment, moves_of(scene, state)
    most = max(2, int((size.height - _HEAD - _FOOT) / _LEAST_PITCH))
    is_part = m > most
    rows, columns = _in_sight(scene, state, moves, max(2, int(most / 1.25)) if is_part else m)
    # The places of a column that takes several rows are one node, that of the first.
    real = state.problem.real_columns
    node_of = np.searchsorted(real, real)
    columns = [*dict.fromkeys(node_of[columns].tolist())]
    drawing = Drawing(size, _description(scene, state, rows))
    box = Box(_MARGIN, _HEAD, size.width - _MARGIN, size.height - _FOOT)
    if is_part and size.width >= 330:
        _overview(drawing, scene, state, moves, box._replace(right=size.width * 0.2))
        box = box._replace(left=size.width * 0.2 + 14)

    pitch = min(box.height / max(len(rows), len(columns)), _MOST_PITCH)
    font = min(14, max(10.5, min(pitch * 0.62, box.width / 27)))
    values = {row: _value(state, row) for row in rows if assignment[row] >= 0}
    titles = [scene.row_title(row) for row in rows], [scene.column_title(at) for at in columns]
    usual = map(figure, state.problem.values[0, :20].tolist() * (state.problem.forbidden is None))
    left_ems, right_ems = _name_room(scene, box.width / font)
    value_room = font * max(ems(text) for text in ("00", *values.values(), *usual)) + 9
    spare = max(0, box.width - (left_ems + right_ems) * font - value_room - 190) / 2
    top = box.top + (box.height - pitch * max(len(rows), len(columns))) / 2
    left, right = (
        _Side(x, {index: top + (at + 0.5) * pitch for at, index in enumerate(indices)})
        for x, indices in (
            (box.left + spare + left_ems * font + value_room + 9, rows),
            (box.right - spare - right_ems * font - 9, columns),
        )
    )
    stretch = len(rows) / len(columns) if len(columns) < len(rows) and real[-1] < m - 1 else 1
    right.ys.update({column: top + (y - top) * stretch for column, y in right.ys.items()})
    places = {at: right.ys[node] for at, node in enumerate(node_of.tolist()) if node in right.ys}
    _edges(drawing, scene, state, moves, left, right._replace(ys=places))

    ink = "answer" if scene.is_answer else "ink"
    marked = dict.fromkeys(scene.acting, "accent") | dict.fromkeys(scene.selected, "selected")
    taken = {node_of[assignment[r]]: colour for r, colour in marked.items() if assignment[r] >= 0}
    layers, held = drawing.layers, set(node_of[assignment[assignment >= 0]].tolist())
    nodes = [(left.x, y, assignment[row] >= 0) for row, y in left.ys.items()]
    nodes += [(right.x, y, column in held) for column, y in right.ys.items()]
    x, y, is_taken = np.array(nodes).T
    layers["nodes"] = stroke([shapes.dots(x, y)], ink, min(9, pitch * 0.55))
    hollow = shapes.dots(x[is_taken == 0], y[is_taken == 0])
    layers["free-nodes"] = stroke([hollow], "paper", min(9, pitch * 0.55) - 3)
    for name, side, names, room, colours, dummies, away in (
        ("row-names", left, titles[0], left_ems, marked, state.problem.dummy_rows, -9 - value_room),
        ("column-names", right, titles[1], right_ems, taken, state.problem.dummy_columns, 9),
    ):
        items = [
            Text(side.x + away, y, text, colours.get(at, "muted" if at in dummies else "ink"))
            for (at, y), text in zip(side.ys.items(), distinct(names, room), strict=True)
        ]
        layers[name] = Texts(items, font, "start" if away > 0 else "end")
    items = [Text(left.x - 9, left.ys[row], values[row], marked.get(row, ink)) for row in values]
    layers["values"] = Texts(items, font, "end", bold=True)
    layers["heading"] = Texts([Text(left.x - 9, top - 7, "original value", "muted")], 10, "end")
    footer = Text(size.width / 2, size.height - 10, _total(scene, state, [*values]), ink)
    fitting = min(12, (size.width - 8) / ems(footer.text) / 1.04)
    layers["total"] = Texts([footer], fitting, "middle", bold=True)
    if scene.is_answer and scene.position and not is_part and len(columns) == m:
        drawing.motions += [
            Slide("column-names", at, 0, (column - at) * pitch)
            for at, column in enumerate(columns)
            if column != at
        ]

    def column_hit(at: int, _: int) -> Hit:
        holders = np.flatnonzero((assignment >= 0) & (node_of[assignment] == columns[at])).tolist()
        if len(holders) == 1:
            return _hit(scene, state, holders[0])
        who = listed([scene.row_title(row) for row in holders], 8) or "free"
        return Hit(f"{scene.column_title(columns[at])}: {who}")

    middle = (left.x + right.x) / 2
    drawing.zones += [
        Zone(
            Box(box.left, top, middle, top + pitch * len(rows)),
            len(rows),
            1,
            lambda at, _: _hit(scene, state, rows[at]),
        ),
        Zone(
            Box(middle, top, box.right, top + pitch * stretch * len(columns)),
            len(columns),
            1,
            column_hit,
        ),
    ]
    return drawing


def _in_sight(scene: Scene, state: State, moves: Moves, count: int) -> tuple[list[int], list[int]]:
    """The rows and columns to name, from the top down. Of many, those that the step is about."""
    m, assignment = len(state.problem), state.assignment
    if count == m:
        # The answer is read across, so its edges are level.
        if scene.is_answer and state.problem.capacities is not None:
            return np.argsort(state.problem.real_columns[assignment], kind="stable").tolist(), [
                *range(m)
            ]
        return [*range(m)], assignment.tolist() if scene.is_answer else [*range(m)]
    path = state.pencil.path if state.pencil else ()
    moved = moves.rows.tolist() if moves.fate != "declined" else []
    wanted = [*scene.selected[:count], *moved, *(row for row, _ in path), *scene.acting[:count]]
    rows = sorted([*dict.fromkeys([*wanted, *range(count)])][:count])
    # Each column stands across from the row that has it, so that a line can be read across.
    columns = [*assignment[rows].tolist(), *moves.old[: len(moved)].tolist()]
    columns += [column for _, column in path]
    columns = [*dict.fromkeys(column for column in columns if column >= 0)]
    return rows, [*dict.fromkeys([*columns, *range(count)])][: max(count, len(columns))][
        : 2 * count
    ]


def _name_room(scene: Scene, width: float) -> tuple[float, float]:
    """The font sizes of width for each side's names. It depends on no step, so they stay put."""
    sample = range(0, len(scene.labels), 1 + len(scene.labels) // 100)
    left, right = (
        max(ems(title(at)) for at in (*sample, len(scene.labels) - 1))
        for title in (scene.row_title, scene.column_title)
    )
    room = max(4.0, width - max(7.5, width * 0.3))
    left = min(left, max(room / 2, room - right))
    return left, min(right, room - left)


def _edges(
    drawing: Drawing, scene: Scene, state: State, moves: Moves, left: _Side, right: _Side
) -> None:
    def lines(edges: Edges) -> Floats:
        ys = [(left.ys[r], right.ys[c]) for r, c in edges if r in left.ys and c in right.ys]
        start, end = np.reshape(ys, (-1, 2)).T
        return shapes.segments(left.x, start, right.x, end)

    assignment, rows = state.assignment, moves.rows.tolist()
    new, old = (list(zip(rows, at.tolist(), strict=True)) for at in (moves.new, moves.old))
    planned = state.pencil.path[::2] if state.pencil else ()
    if moves.fate == "declined":
        new, old = [], []
    key = ["dashed: given up" if moves.fate == "made" else "dashed: to give up"]
    key = ["green dashes: next"] if planned else key * any(column >= 0 for _, column in old)
    if scene.is_answer and [*right.ys.values()] != sorted(right.ys.values()):
        key.append("reordered, to read across")
    tight: Edges = ()
    if scene.has_zeros and state.bound is not None and not scene.is_answer:
        down, across = np.array([*left.ys]), np.array([*right.ys])
        zeros = np.nonzero(tableau(state, down, across) == 0)
        tight = zip(down[zeros[0]].tolist(), across[zeros[1]].tolist(), strict=True)
        key.append("grey: zero cell")
    kept = [
        (row, assignment.item(row)) for row in left.ys if (row, assignment[row]) not in new + old
    ]
    chosen = [(row, assignment.item(row)) for row in scene.selected]
    drawing.layers |= {
        "tight": stroke([lines(tight)], "alone", 0.9),
        "selected": stroke([lines(chosen)], "selected", 7, opacity=0.35),
        "edges": stroke([lines(kept)], "answer" if scene.is_answer else "ink", 1.8),
        "other": stroke([lines(old)], "accent", 1.4, dashed=True),
        "moved": stroke([lines(new)], "accent", 3),
        "planned": stroke([lines(planned)], "answer", 2.4, dashed=True),
    }
    room = drawing.size.width - left.x - 10
    text = next((t for t in (" · ".join(key), *key[:1]) if ems(t) * 10 <= room), "")
    note = Text(drawing.size.width - 6, _HEAD - 7, text, "muted")
    drawing.layers["key"] = Texts([note] * bool(text), 10, "end")


def _overview(drawing: Drawing, scene: Scene, state: State, moves: Moves, box: Box) -> None:
    """Every row on one rail and every column on another, for where the named ones lie."""
    m, assignment = len(state.problem), state.assignment

    def lines(rows: Ints) -> Floats:
        rows = rows[assignment[rows] >= 0]
        start, end = (box.top + (at + 0.5) / m * box.height for at in (rows, assignment[rows]))
        return shapes.segments(box.left, start, box.right, end)

    sample = np.arange(0, m, math.ceil(m / _MOST_OVERVIEW_EDGES))
    rails = shapes.segments([box.left, box.right], box.top, [box.left, box.right], box.bottom)
    title = Text((box.left + box.right) / 2, box.top - 7, f"all {m:,}", "muted")
    drawing.layers |= {
        "all-edges": stroke([lines(sample)], "alone", min(1, 0.3 + 20 / m), opacity=0.6),
        "rails": stroke([rails], "ink", 2),
        "all-moved": stroke([lines(moves.rows[: 24 * (moves.fate != "declined")])], "accent", 2),
        "all-selected": stroke([lines(np.array(scene.selected, int))], "selected", 2),
        "all-title": Texts([title], 10, "middle"),
    }
    drawing.zones.append(
        Zone(box, len(sample), 1, lambda at, _: _hit(scene, state, sample.item(at)))
    )


def _value(state: State, row: int) -> str:
    problem, column = state.problem, state.assignment.item(row)
    value = figure(problem.values.item(row, column))
    is_forbidden = problem.forbidden is not None and problem.forbidden[row, column]
    return f"✕ {value}" if is_forbidden else value


def _total(scene: Scene, state: State, named: Sequence[int]) -> str:
    assignment, values = state.assignment, state.problem.values
    placed = np.flatnonzero(assignment >= 0)
    if not len(placed):
        return "No row has a column yet"
    cells = values[placed, assignment[placed]]
    whole, part = math.fsum(cells), math.fsum(values[named, assignment[list(named)]])
    whole = whole if abs(whole) > 1e-12 * abs(cells).max() else 0.0
    name = "Answer: total" if scene.is_answer else "Total"
    if len(placed) < len(assignment) and state.bound is not None:
        return f"{len(placed):,} of {len(assignment):,} rows placed"
    if len(placed) < len(assignment):
        name = f"{len(placed):,} of {len(assignment):,} placed: so far"
    if len(named) == len(placed):
        return f"{name} {figure(whole, 4)}"
    (these, rest), equals, total = equation([part, whole - part], whole, digits=4)
    return f"{name} {total} {equals} {these} here + {rest} in {len(placed) - len(named):,} more"


def _hit(scene: Scene, state: State, row: int) -> Hit:
    column, name = state.assignment.item(row), scene.row_title(row)
    if column < 0:
        return Hit(f"{name} has no column", row)
    value = number(state.problem.values.item(row, column), 6)
    return Hit(f"{name} → {scene.column_title(column)}: {value}", row)


def _description(scene: Scene, state: State, rows: Sequence[int]) -> str:
    more = f", and {counted(len(state.problem) - 6, 'more row')}" * (len(state.problem) > 6)
    return f"Who has what: {'; '.join(_hit(scene, state, row).text for row in rows[:6])}{more}."
