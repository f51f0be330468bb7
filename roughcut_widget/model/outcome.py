"""What an assignment means to the people in it: who is left out, why, and who got which choice."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Bools, Floats, Ints
from .errors import Mend, Note
from .problem import Problem
from .wording import ORDINALS, counted, listed

_MOST_GROUPS = 3
_MOST_RANKS = 6


class Choices(NamedTuple):
    """How many rows got their first choice, their second and so on, and the rows that got none."""

    counts: tuple[int, ...]
    unplaced: tuple[int, ...]


def outcome(problem: Problem, assignment: Ints, *, maximize: bool, optimal: bool) -> Note:
    """The sentences that close a run, if there is anything to say. All rows must be assigned."""
    return Note(
        "" if maximize else _choices(problem, assignment),
        _left_out(problem, assignment),
        _forbidden(problem, assignment, optimal),
    )


def ranks_of(problem: Problem) -> Ints | None:
    """Each row's rank for each real column, 0 where it gave none; ``None`` if these are no ranks.

    They are ranks if they have names, and most rows count 1, 2 and so on. One larger value may
    stand in the other cells.
    """
    block, columns = problem.block, problem.first_places
    if problem.column_names is None or not any(map(_may_rank, block[:8, columns])):
        return None
    values = block.take(columns, axis=1)
    allowed = True if problem.forbidden is None else ~problem.forbidden[: len(block), columns]
    if ((values < 1) | (values != np.rint(values))).any(where=allowed):
        return None
    values = np.where(allowed, values, 0)
    is_worst = values == values.max()
    if values.max() > len(columns) + 1 or is_worst.sum(axis=1).max() > 1:
        values[is_worst] = 0
    if not 1 < values.max() <= len(columns) + 1:
        return None
    given = np.count_nonzero(values, axis=1)
    falling = np.maximum(given[:, None] - np.arange(len(columns)), 0)
    in_order = (np.sort(values, axis=1)[:, ::-1] == falling).all(axis=1)[given > 0]
    return values.astype(np.intp) if 3 * in_order.sum() >= 2 * len(in_order) else None


def _may_rank(row: Floats) -> bool:
    """A quick look, which spares most matrices a pass over all their cells."""
    best = np.sort(row[row < row.max()])
    return bool(row.min() == 1 and np.array_equal(best, np.arange(1, len(best) + 1)))


def choices_met(problem: Problem, assignment: Ints) -> Choices | None:
    """The tally of a result on ranks, or ``None`` if the values are not ranks."""
    if (ranks := ranks_of(problem)) is None:
        return None
    columns = problem.real_columns[assignment[: len(ranks)]]
    placed = np.flatnonzero((columns < ranks.shape[1]) & (assignment[: len(ranks)] >= 0))
    got = np.zeros(len(ranks), dtype=np.intp)
    got[placed] = ranks[placed, columns[placed]]
    counts = np.bincount(got, minlength=2)[1:]
    return Choices(tuple(counts.tolist()), tuple(np.flatnonzero(got == 0).tolist()))


def _choices(problem: Problem, assignment: Ints) -> str:
    if (met := choices_met(problem, assignment)) is None:
        return ""
    first, *later = met.counts
    tally = [f"{first:,} got their first choice"]
    tally += [
        f"{n:,} their {ORDINALS[at]}" for at, n in enumerate(later[: _MOST_RANKS - 1], 1) if n
    ]
    if rest := sum(met.counts[_MOST_RANKS:]):
        tally.append(f"{rest:,} a later one")
    names = listed([problem.row_name(row) for row in met.unplaced])
    none = f"{names} got none of theirs." if met.unplaced else "Nobody went without."
    return f"Of {len(problem.block):,}, {listed(tally, _MOST_RANKS + 1)}. {none}"


def _left_out(problem: Problem, assignment: Ints) -> str:
    rows, columns = problem.block.shape
    names = [problem.row_name(row) for row in np.flatnonzero(assignment >= columns).tolist()]
    free = np.sort(assignment[rows:])
    if problem.capacities is not None and len(free):
        real, counts = np.unique(problem.real_columns[free], return_counts=True)
        places = zip(problem.first_places[real].tolist(), counts.tolist(), strict=True)
        return (
            f"Free places: {listed([f'{n:,} in {problem.column_name(at)}' for at, n in places])}."
        )
    names += [f"column {problem.column_name(column)}" for column in free.tolist()]
    dummies = "a dummy" if len(names) == 1 else "dummies"
    return f"Left out, on {dummies}: {listed(names)}." if names else ""


def _forbidden(problem: Problem, assignment: Ints, optimal: bool) -> str:
    if problem.forbidden is None:
        return ""
    is_barred = problem.forbidden[np.arange(len(problem)), assignment]
    if not (rows := np.flatnonzero(is_barred).tolist()):
        return ""
    names = listed([problem.row_name(row) for row in rows])
    left = f"leaves {names} on {'a forbidden cell' if len(rows) == 1 else 'forbidden cells'}."
    if not optimal:
        return Note(f"This {left}", Mend("To avoid that if it can be done", "finish"))
    reasons = " ".join(_shortages(problem, assignment, is_barred))
    return f"No assignment is feasible: this one {left} {reasons}"


def _shortages(problem: Problem, assignment: Ints, is_barred: Bools) -> list[str]:
    """The groups that break Hall's condition, on the side that has to be placed in full.

    An optimum's allowed pairs are a largest matching. So all that a row with no partner may take
    is taken, and so is all that those holders may take, and so on.
    """
    assert problem.forbidden is not None
    height, width = problem.block.shape
    allowed = ~problem.forbidden[:height, :width]
    holder, stuck = np.argsort(assignment), np.flatnonzero(is_barred)
    by_columns = height > width
    if by_columns:
        allowed, holder, stuck = allowed.T, assignment, assignment[stuck]
    groups: list[tuple[set[int], set[int]]] = []
    for first in stuck.tolist():
        seekers, sought, new = {first}, set[int](), [first]
        while new:
            reached = set(np.flatnonzero(allowed[new].any(axis=0)).tolist()) - sought
            for group in [group for group in groups if group[1] & reached]:
                groups.remove(group)
                seekers, sought = seekers | group[0], sought | group[1]
            new = holder[list(reached - sought)].tolist()
            seekers, sought = seekers | set(new), sought | reached
        groups.append((seekers, sought))
    if len(alone := [group for group in groups if not group[1]]) > 1:
        groups = [({min(group[0]) for group in alone}, set()), *(g for g in groups if g[1])]
    sentences = [_shortage(problem, *group, by_columns) for group in groups[:_MOST_GROUPS]]
    if more := len(groups[_MOST_GROUPS:]):
        sentences.append(f"So it is with {counted(more, 'more group')}.")
    return sentences


def _shortage(problem: Problem, seekers: set[int], sought: set[int], by_columns: bool) -> str:
    rows, places = (sought, seekers) if by_columns else (seekers, sought)
    who = listed([problem.row_name(row) for row in sorted(rows)], 6)
    names = list(dict.fromkeys(problem.column_name(column) for column in sorted(places)))
    what = f"column{'s' * (len(names) > 1)} {listed(names, 6)}"
    if not sought:
        return f"No row may take {what}." if by_columns else f"{who} may take no column."
    if by_columns:
        return f"Only {who} may take {what}, with {counted(len(places), 'place')} to fill."
    return f"{who} compete for {what}: {len(rows):,} rows for {counted(len(places), 'place')}."
