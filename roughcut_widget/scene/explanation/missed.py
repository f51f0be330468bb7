"""How far a stop is from the exact optimum, and the rotations that would close the gap."""

from __future__ import annotations

import math
from typing import Any

from ...debugging.gains import smallest_move
from ...model.state import State
from ...model.wording import counted
from ...solvers.exact.optimum import Rotation, rotations
from .sums import equation, figure, tidy

_MOST_ROTATIONS = 3
_MOST_MOVES = 12


def missed_by(state: State, best: State) -> dict[str, Any]:
    """A sentence on the gap, the smallest move that gains, the largest rotations, and the rest."""
    total, optimum = tidy(state, state.objective), tidy(state, best.objective)
    if free := int((state.assignment < 0).sum()):
        text = (
            f"The run ended with {counted(free, 'row')} unassigned, at a total of {figure(total)}. "
            f"The best full assignment totals {figure(optimum)}."
        )
        return {"gap": text, "rotations": [], "rest": ""}
    found = rotations(state, best.assignment)
    if not found:
        text = f"Nothing: {figure(total)} is the exact optimum."
        if not best.feasible:
            text += " No assignment avoids every forbidden cell."
        return {"gap": text, "rotations": [], "rest": ""}
    high, low = (optimum, total) if state.maximize else (total, optimum)
    gap = equation(high, "−", low, _gain_of(found))
    text = f"The exact optimum is {figure(optimum)}, so the gap is {gap}."
    if not state.feasible:
        text += " The total includes the penalty of a forbidden cell."
    rest = found[_MOST_ROTATIONS:]
    smallest = _smallest(state, found)
    return {
        "gap": text,
        "smallest": smallest,
        "rotations": [_described(state, rotation) for rotation in found[:_MOST_ROTATIONS]],
        "rest": f"{counted(len(rest), 'more rotation')} would gain {figure(_gain_of(rest))}."
        if rest
        else "",
    }


def _smallest(state: State, found: list[Rotation]) -> dict[str, Any] | None:
    """A move of fewer rows than the first on the way to the optimum, if one gains."""
    shortest = min(found, key=lambda rotation: len(rotation.rows))
    move = smallest_move(state, len(shortest.rows)) or shortest
    if len(move.rows) >= len(found[0].rows):
        return None
    described = _described(state, move)
    return described | {"title": f"The smallest move that helps. {described['title']}"}


def _described(state: State, rotation: Rotation) -> dict[str, Any]:
    problem, assignment, rows = state.problem, state.assignment, rotation.rows

    def cell(row: int, column: int) -> str:
        if problem.forbidden is not None and problem.forbidden[row, column]:
            return "forbidden"
        return figure(tidy(state, problem.values[row, column]))

    moves = []
    for row, giver in zip(rows[:_MOST_MOVES], (*rows[1:], rows[0]), strict=False):
        old, new = int(assignment[row]), int(assignment[giver])
        moves.append(
            f"{problem.row_name(row)} takes column {problem.column_name(new)} "
            f"({cell(row, old)} → {cell(row, new)})"
        )
    if len(rows) > _MOST_MOVES:
        moves.append(f"and {counted(len(rows) - _MOST_MOVES, 'more row')}")
    action = "Exchanging" if len(rows) == 2 else "Rotating"
    verb = "gains" if state.maximize else "saves"
    return {
        "title": f"{action} {len(rows):,} rows {verb} {figure(rotation.gain)}:",
        "moves": f"{', '.join(moves)}.",
        "rows": list(rows),
    }


def _gain_of(found: list[Rotation]) -> float:
    return math.fsum(rotation.gain for rotation in found)
