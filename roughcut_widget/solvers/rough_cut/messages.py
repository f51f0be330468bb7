"""The sentence for each kind of rough-cut state. They are written only when asked for."""

from __future__ import annotations

import numpy as np

from ...model.errors import Mend, Note
from ...model.outcome import outcome
from ...model.state import State, Stop
from ...model.wording import counted, listed, number


def start(state: State) -> str:
    if _on_diagonal(state):
        place = "on the diagonal, with every row on its own column"
    else:
        place = "from the given assignment"
    total = _total(state) + ("" if state.feasible else " with the penalty for forbidden cells")
    aim = "raise" if state.maximize else "lower"
    return f"Start {place}: the total is {total}, and exchanges will try to {aim} it."


def select(state: State) -> str:
    return (
        f"The best pair is {_pair(state)}: {_differences(state, would=True)}, "
        f"an increment of {number(state.increment or 0)}."
    )


def assign(state: State) -> str:
    assert state.pair is not None
    problem, assignment = state.problem, state.assignment
    s, t = (
        f"{problem.row_name(row)} takes column {problem.column_name(int(assignment[row]))}"
        for row in state.pair
    )
    return f"Exchange: {s} and {t}, so the total {_change(state)}."


def subtract(state: State) -> str:
    assert state.pair is not None
    assert state.column is not None
    column = _lowered(state)
    if not state.amount:
        return f"The subtraction is 0, so {column} stays as it is and the pair may swap back."
    row = next(row for row in state.pair if state.assignment[row] == state.column)
    factor = state.options.subtraction if state.options else 1
    share = "the" if factor == 1 else f"{number(factor)} times the"
    action = "Subtract {} from" if state.maximize else "Add {} to"
    return (
        f"{action.format(number(state.amount))} {column}: {share} larger difference, "
        f"which {state.problem.row_name(row)} gained by taking that column."
    )


def exchange(state: State) -> str:
    assert state.column is not None
    if state.amount:
        verb = "drops" if state.maximize else "goes up"
        subtraction = f"{_lowered(state)} {verb} by {number(state.amount)}"
    else:
        subtraction = "nothing is subtracted"
    return (
        f"Exchange {_pair(state)}: {_differences(state)}, so the total {_change(state)}; "
        f"{subtraction}."
    )


def forced(state: State) -> str:
    blame = "; this loss is yours, not the solver's" if (state.increment or 0) < 0 else ""
    return (
        f"You exchanged {_pair(state)}: {_differences(state)}, so the total "
        f"{_change(state)}{blame}."
    )


def rotate(state: State, gain: float) -> str:
    names = listed([state.problem.row_name(row) for row in state.rows])
    verb = "rises" if state.maximize else "falls"
    return (
        f"Rotate {names}: each takes the next one's column, so the total {verb} by "
        f"{number(gain)} to {_total(state)}."
    )


def stop(state: State) -> str:
    return Note(_reason(state), _outcome(state))


def optimal(state: State) -> str:
    """The sentence of ``optimum``, where no run came before."""
    best = f"The exact optimum is a total of {_total(state)}: {_none_better(state)}."
    return Note(best, _outcome(state))


def _reason(state: State) -> str:
    if state.stop == Stop.NO_PAIR:
        return f"Stop: one row has no other to exchange with, so the total is {_total(state)}."
    if _diagonal_dominates(state):
        cause = (
            f"Stop at once, at a total of {_total(state)}: the diagonal dominates, so no exchange "
            "can gain."
        )
        if state.maximize:
            mend = Mend("For objects × attributes", "attributes", call="similarity(table)")
            return Note(cause, "For clusters, set it to 0 (or below the rest).", mend)
        call = "balance(matrix, maximize=False, diagonal=False)"
        return Note(cause, Mend("To pair rows with others", "diagonal", False, call))
    if state.stop == Stop.OPTIMAL:
        return f"Stop at a total of {_total(state)}, the exact optimum: {_none_better(state)}."
    opening = f"Stop at a total of {_total(state)}"
    if state.stop == Stop.NEGATIVE_INCREMENT:
        loss = number(-(state.increment or 0))
        outcome = f"lose {loss}" if state.maximize else f"cost {loss} more"
        best = f"the best pair, {_pair(state)}"
        return f"{opening}: no exchange gains, and even {best}, would {outcome}."
    if state.stop == Stop.ZERO_DIFFERENCE:
        return (
            f"{opening}: in the best pair, {_pair(state)}, neither gains, so nothing would be "
            "subtracted and they would swap for ever."
        )
    limit = counted(state.options.max_steps if state.options else state.iteration, "exchange")
    if state.increment:
        rest = f"{_pair(state)} could still gain {number(state.increment)}; raise max_steps"
    else:
        rest = f"{_pair(state)} would swap next, for no gain"
    return f"{opening}: the limit of {limit} is reached, and {rest}."


def _none_better(state: State) -> str:
    return f"no assignment has a {'higher' if state.maximize else 'lower'} one"


def _on_diagonal(state: State) -> bool:
    return np.array_equal(state.assignment, np.arange(len(state.problem)))


def _diagonal_dominates(state: State) -> bool:
    """Whether nothing moved because the objects are most like themselves."""
    problem = state.problem
    if state.iteration or (state.increment and state.increment > 0) or not _on_diagonal(state):
        return False
    if problem.forbidden is not None or problem.dummy_rows or problem.dummy_columns:
        return False
    if problem.names and problem.column_names and set(problem.names) != set(problem.column_names):
        return False
    values = problem.values
    best, worst = values.max(axis=1), values.min(axis=1)
    if not state.maximize:
        best, worst = worst, best
    slack = state.options.tolerance if state.options else 0.0
    if (np.abs(values.diagonal() - best) <= slack).all():
        return bool((np.abs(best - worst) > slack).any())
    # A covariance matrix has the same trap, though a row's largest cell may lie elsewhere.
    is_trap = state.maximize and state.stop == Stop.NEGATIVE_INCREMENT and values.trace() > 0
    return bool(is_trap and np.array_equal(values, values.T))


def _lowered(state: State) -> str:
    assert state.column is not None
    kind = "column" if state.problem.capacities is None else "one place in column"
    return f"{kind} {state.problem.column_name(state.column)}"


def _outcome(state: State) -> str:
    is_optimal = state.stop in (Stop.OPTIMAL, Stop.NO_PAIR)
    return outcome(state.problem, state.assignment, maximize=state.maximize, optimal=is_optimal)


def _total(state: State) -> str:
    # What is left of a sum that cancels is rounding, and would read as 1.1e-16.
    slack = state.options.tolerance if state.options else 0.0
    total = 0.0 if abs(state.objective) <= min(slack, 1e-9) else state.objective
    return number(total, 4 if abs(total) < 1000 else 3)


def _pair(state: State) -> str:
    assert state.pair is not None
    return " and ".join(map(state.problem.row_name, state.pair))


def _differences(state: State, would: bool = False) -> str:
    assert state.pair is not None
    assert state.differences is not None
    parts = []
    for row, difference in zip(state.pair, state.differences, strict=True):
        if state.maximize:
            verb = "lose" if difference < 0 else "gain"
        else:
            verb = "pay" if difference < 0 else "save"
        size = number(abs(difference)) if difference else "nothing"
        more = " more" if verb == "pay" else ""
        action = f"would {verb}" if would else f"{verb}s"
        parts.append(f"{state.problem.row_name(row)} {action} {size}{more}")
    return ", ".join(parts)


def _change(state: State) -> str:
    if not state.increment:
        return f"stays at {_total(state)}"
    verb = "rises" if (state.increment > 0) == state.maximize else "falls"
    return f"{verb} by {number(abs(state.increment))} to {_total(state)}"
