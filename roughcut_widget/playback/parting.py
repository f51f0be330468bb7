"""Where a run and a reference run part."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ..debugging.users_code import describe
from ..model.state import State
from ..model.wording import listed, number
from .history import History


class Parting(NamedTuple):
    """The first whole step that differs, or ``None`` if none does, and a sentence on it."""

    step: int | None
    text: str


def parting(run: History, reference: History, name: str, most: int) -> Parting:
    """Compare the assignments that two runs go through, looking at ``most`` steps of each.

    Steps that move no row are passed over, so a traced function can be held against a generator.
    """
    last = 0
    for ours, theirs in zip_longest(_moves(run, most), _moves(reference, most)):
        if ours is not None and theirs is not None:
            if (ours[1].assignment != theirs[1].assignment).any():
                return Parting(ours[0], _difference(ours[0], ours[1], theirs[1], name))
            last = ours[0]
            continue
        shorter = run if ours is None else reference
        if not shorter.done and shorter.error is None:
            break
        if ours is not None:
            error = reference.error
            ends = "has ended" if error is None else f"has failed ({describe(error)})"
            return Parting(ours[0], f"At step {ours[0]:,} this run goes on, but {name} {ends}.")
        assert theirs is not None
        end, ends = len(run.wholes) - 1, "ends" if run.done else "fails"
        final = run.wholes[end]
        assert isinstance(final, State)
        return Parting(
            end,
            f"This run {ends} at step {end:,}, but {name} goes on: "
            f"{_columns(theirs[1], _differing(final, theirs[1]))}, "
            f"for a total of {number(theirs[1].objective)}.",
        )
    if run.done and reference.done:
        return Parting(None, f"This run and {name} go through the same assignments, to the end.")
    return Parting(None, f"This run and {name} agree as far as both were followed: step {last:,}.")


def _moves(history: History, most: int) -> Iterator[tuple[int, State]]:
    before = None
    for step in range(most):
        # The history keeps what its source raised.
        with suppress(Exception):
            while len(history.wholes) <= step and history.pull():
                pass
        if len(history.wholes) <= step:
            return
        state = history.wholes[step]
        assert isinstance(state, State)
        now = state.assignment
        if (now != (-1 if before is None else before)).any():
            yield step, state
        before = now


def _difference(step: int, ours: State, theirs: State, name: str) -> str:
    rows = _differing(ours, theirs)
    return (
        f"The runs part at step {step:,}. Here {_columns(ours, rows)}, for a total of "
        f"{number(ours.objective)}. In {name}, {_columns(theirs, rows)}, for "
        f"{number(theirs.objective)}."
    )


def _differing(one: State, other: State) -> list[int]:
    return np.flatnonzero(one.assignment != other.assignment).tolist()


def _columns(state: State, rows: list[int]) -> str:
    problem, assignment = state.problem, state.assignment
    return listed(
        [
            f"{problem.row_name(row)} has "
            + ("none" if assignment[row] < 0 else f"column {problem.column_name(assignment[row])}")
            for row in rows
        ],
        most=3,
    )
