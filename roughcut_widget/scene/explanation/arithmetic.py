"""The arithmetic of one step, with its real numbers."""

from __future__ import annotations

import numpy as np

from ...cells.state import Cells
from ...clustering.stages import MIXTURE
from ...model.state import State, Stop
from ...model.wording import counted
from ...playback.history import Step
from .classics import classic_working
from .sums import Line, Working, equation, figure, signed, sum_of_cells, tidy

_MOST_LINES = 5


def working_of(before: Step | None, state: Step, *, whole: bool, most: int = 6) -> Working:
    """The sums behind ``state``. ``before`` is the last whole step before it, if there is one.

    A long sum, or a list of like sums, is cut short after ``most``.
    """
    if isinstance(state, Cells):
        return _efficacy(before, state)
    if state.pencil is not None:
        if not isinstance(before, State):
            return Working([("Rows with a column", f"{(state.assignment >= 0).sum():,}")])
        return classic_working(before, state, state.pencil, most)
    if not isinstance(before, State):
        return Working([("Total", sum_of_cells(state, most))], "The sum of the ringed cells.")
    if state.regrouped:
        return _regrouping(before, state)
    if state.pair is not None and state.differences is not None:
        return _exchange(before, state, whole)
    if state.stop == Stop.NO_PAIR:
        return Working([("Is there a pair?", "1 row: no, so stop")])
    if state.stop == Stop.OPTIMAL:
        return Working(
            [("Total", sum_of_cells(state, most)), ("Can any rotation gain?", "no, so stop")]
        )
    return _any_step(before, state)


def differences(
    state: State, pair: tuple[int, int], gains: tuple[float, float], increment: float
) -> list[Line]:
    """Each row's difference if ``pair`` exchanges from ``state``, and their sum."""
    problem, lines = state.problem, []
    columns = state.assignment[list(pair)].tolist()
    offsets, row_offsets = state.offsets, state.row_offsets
    for row, old, new, gain in zip(pair, columns, columns[::-1], gains, strict=True):
        was, becomes = (
            tidy(state, problem.values[row, at] - offsets[at] - row_offsets[row])
            for at in (old, new)
        )
        lines.append((_move(state, row, old, new), _gain(state, was, becomes, gain)))
    return [*lines, ("Increment", equation(gains[0], "+", gains[1], increment))]


def _exchange(before: State, state: State, whole: bool) -> Working:
    assert state.pair is not None
    assert state.differences is not None
    increment = state.increment or 0.0
    lines = differences(before, state.pair, state.differences, increment)
    is_tested = whole or state.phase in ("select", "stop")
    if state.options is not None and not state.forced and is_tested:
        lines += _tests(state)
    if state.phase not in ("select", "stop"):
        operator = "+" if state.maximize else "−"
        total = equation(_total(before), operator, increment, _total(state))
        lines.append(("Total, by your exchange" if state.forced else "Total", total))
    if state.options is not None and state.column is not None:
        verb = "Subtract from" if state.maximize else "Add to"
        amount = state.amount or 0.0
        lines.append(
            (
                f"{verb} column {state.problem.column_name(state.column)}",
                figure(amount)
                if state.options.subtraction == 1
                else equation(state.options.subtraction, "×", max(state.differences), amount),
            )
        )
    rule = "new cell − old cell" if state.maximize else "old cell − new cell"
    when = "at the stop" if state.phase == "stop" else "before this step"
    caption = f"Each row: {rule}, in working values {when}."
    if state.column is not None and not state.maximize:
        caption += " For costs, subtracting a saving raises the column."
    return Working(lines, caption)


def _tests(state: State) -> list[Line]:
    """The stop tests in their order, as far as the one that ended the run."""
    assert state.differences is not None
    assert state.options is not None
    increment, larger = figure(state.increment or 0.0), figure(max(state.differences))
    if state.stop is None:
        return [("Stop?", f"{increment} ≥ 0 and {larger} > 0: no")]
    tests = {
        Stop.NEGATIVE_INCREMENT: ("Is the increment below zero?", increment),
        Stop.ZERO_DIFFERENCE: ("Is the larger difference zero?", larger),
        Stop.STEP_LIMIT: (
            "Is the step limit reached?",
            f"{state.iteration:,} of {state.options.max_steps:,}",
        ),
    }
    lines = []
    for reason, (question, value) in tests.items():
        lines.append((question, f"{value}: {'yes, so stop' if state.stop == reason else 'no'}"))
        if state.stop == reason:
            break
    return lines


def _any_step(before: State, state: State) -> Working:
    """A rotation, or a step of another solver: all that differs from the state before."""
    problem, old, new = state.problem, before.assignment, state.assignment
    moved = state.rows if state.phase == "rotate" else np.flatnonzero(old != new).tolist()
    lines = []
    for row in moved[:_MOST_LINES]:
        was, becomes = (
            0.0 if at < 0 else tidy(state, problem.values[row, at]) for at in (old[row], new[row])
        )
        change = equation(becomes, "−", was, tidy(state, becomes - was))
        lines.append((_move(state, row, old[row], new[row]), change))
    if len(moved) > _MOST_LINES:
        rest = np.array(moved[_MOST_LINES:])
        was, becomes = (problem.values[rest, at[rest]][at[rest] >= 0].sum() for at in (old, new))
        lines.append((counted(len(rest), "more row"), signed(tidy(state, becomes - was))))
    lines += _shifts("row", before, state) + _shifts("column", before, state)
    caption = "Each change is new cell − old cell, in the original values." if moved else ""
    return Working([*lines, ("Total", _change(before, state))], caption)


def _shifts(side: str, before: State, state: State) -> list[Line]:
    """How the working values of whole rows, or of whole columns, have moved."""
    is_row = side == "row"
    shift = before.row_offsets - state.row_offsets if is_row else before.offsets - state.offsets
    moved = np.flatnonzero(shift).tolist()
    name = state.problem.row_name if is_row else state.problem.column_name
    parts = [f"{name(at)}: {signed(tidy(state, shift[at]))}" for at in moved[:_MOST_LINES]]
    parts += ["…"] * (len(moved) > _MOST_LINES)
    return [(f"Shift of {counted(len(moved), side)}", ", ".join(parts))] if moved else []


def _regrouping(before: State, state: State) -> Working:
    goes_on = before.regrouped and (before.method == MIXTURE) == (state.method == MIXTURE)
    total = _change(before, state) if goes_on else figure(_total(state))
    counts = [f"{step.labels.max() + 1:,}" for step in (before, state)]
    lines = [("Clusters", " → ".join(dict.fromkeys(counts)))]
    if state.method != MIXTURE:
        caption = "The sum is of the similarities of all pairs that share a cluster."
        return Working([*lines, ("Sum within clusters", total)], caption)
    if state.phase == "move" and state.rows:
        lines.append(("Objects moved", f"{len(state.rows):,}"))
    return Working(
        [*lines, ("Log-likelihood", total)],
        "How well the clusters' means and shares explain the table, less a charge for each "
        "cluster. Higher is better.",
    )


def _efficacy(before: Step | None, cells: Cells) -> Working:
    ones = int(np.count_nonzero(cells.table))
    inside, voids, shares = [], [], []
    for step in (before, cells):
        if isinstance(step, Cells):
            inside.append(f"{ones - step.exceptions:,}")
            voids.append(f"{step.voids:,}")
            shares.append(f"{inside[-1]} / ({ones:,} + {voids[-1]}) = {figure(step.efficacy)}")
    return Working(
        [
            ("Ones inside the cells", f"{' → '.join(dict.fromkeys(inside))} of {ones:,}"),
            ("Zeros inside the cells", " → ".join(dict.fromkeys(voids))),
            *[("Efficacy before", shares[0])] * (shares[0] != shares[-1]),
            ("Efficacy", shares[-1]),
        ],
        "Efficacy is the ones inside, over all ones plus the zeros inside.",
    )


def _change(before: State, state: State) -> str:
    change = tidy(state, state.objective - before.objective)
    if not change:
        return f"stays at {figure(_total(state))}"
    return equation(_total(before), "+" if change > 0 else "−", abs(change), _total(state))


def _gain(state: State, was: float, becomes: float, gain: float) -> str:
    first, second = (becomes, was) if state.maximize else (was, becomes)
    return equation(first, "−", second, gain)


def _move(state: State, row: int, old: int, new: int) -> str:
    problem = state.problem
    start, end = ("none" if at < 0 else problem.column_name(at) for at in (old, new))
    name = problem.row_name(row)
    start, end = ("own" if column == name else column for column in (start, end))
    return f"{name}: {'' if problem.column_names else 'column '}{start} → {end}"


def _total(state: State) -> float:
    return tidy(state, state.objective)
