"""The questions on a rough-cut exchange: which answers are right at a state, and why."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..model.errors import InputError
from ..model.state import State, Stop
from ..model.wording import counted, number
from ..solvers.rough_cut.moves import Pair, exchange_gain
from ..solvers.steps import resume


def can_ask(state: object) -> bool:
    """Whether the rough cut's next move from this state is to select a pair, or to stop."""
    return (
        isinstance(state, State)
        and state.options is not None
        and not state.regrouped
        and (state.phase in ("start", "subtract") or state.forced)
    )


class ExchangeQuestion:
    """What the solver does next, and every answer that another way of breaking ties would give."""

    def __init__(self, state: State) -> None:
        if not can_ask(state):
            raise InputError(
                "There is nothing to predict here. Go to the start of a rough-cut run, or to the "
                "end of one of its exchanges."
            )
        assert state.options is not None
        self._state = state
        self._options = state.options
        self._digits = 3
        options = replace(state.options, phases=False, finish=False)
        self._next = next(resume(state.replace(options=options)))
        self._best = None if self._next.pair is None else self._numbers(*self._next.pair)

    def pair(self, s: int, t: int) -> tuple[bool, str, tuple[int, int] | None]:
        """Whether these rows may exchange next, why, and the pair to ask the column of."""
        given = self._numbers(s, t)
        assert self._best is not None
        if not self._is_right(given):
            if not self._ties(given):
                self._digits = _digits_to_tell(given.increment, self._best.increment)
            return False, f"Not quite: {self._gains(given)}. {self._instead(given)}", self._onward()
        text = f"Right: {self._gains(given)}"
        if given.pair == self._best.pair:
            return True, f"{text}, and no pair does better.", given.pair
        text += f". That ties with {self._names(self._best)}, which the solver takes as the first"
        if self._next.stop:
            return True, f"{text}; there neither gains, so it stops.", given.pair
        if max(given.differences) <= 0:
            return True, f"{text}; your pair would have ended the run.", self._best.pair
        return True, f"{text}.", given.pair

    def may_exchange(self, s: int, t: int) -> bool:
        return self._is_right(self._numbers(s, t))

    def stop(self) -> tuple[bool, str, tuple[int, int] | None]:
        """Whether the exchanges may stop here, why, and the pair to ask the column of."""
        if self._next.stop:
            return True, f"Right: {self._why_it_stops()}.", None
        assert self._best is not None
        if self._best.increment > 0:
            return False, f"Not quite: it goes on. {self._best_is()}.", self._onward()
        if still := self._still_pair():
            text = (
                f"Right, by a tie: {self._names(still)} are a best pair, and neither gains. The "
                f"solver takes the first of the tied pairs, {self._names(self._best)}, and goes on."
            )
            return True, text, self._onward()
        text = f"Not quite: a zero increment goes on while one row gains. {self._best_is()}."
        return False, text, self._onward()

    def column(self, pair: tuple[int, int], column: int) -> tuple[bool, str, tuple[int, int]]:
        """Whether this column may be lowered, why, and the pair that it was judged on."""
        judged = self._numbers(*pair)
        if not (self._is_right(judged) and max(judged.differences) > 0):
            if self._next.stop:
                raise InputError(f"No column is chosen here: {self._why_it_stops()}.")
            assert self._best is not None
            judged = self._best
        problem, assignment = self._state.problem, self._state.assignment
        taken = [int(assignment[row]) for row in reversed(judged.pair)]
        larger = max(judged.differences)
        right = [d > 0 and d >= larger - self._options.tolerance for d in judged.differences]
        digits = 3 if all(right) else _digits_to_tell(*judged.differences)

        def takes(side: int) -> str:
            return (
                f"{problem.row_name(judged.pair[side])} takes column "
                f"{problem.column_name(taken[side])} with a difference of "
                f"{number(judged.differences[side], digits)}"
            )

        side = right.index(True)
        moves = "drops" if self._state.maximize else "goes up"
        change = f"{moves} by {number(larger * self._options.subtraction)}"
        if column in taken and right[taken.index(column)]:
            given = taken.index(column)
            other = problem.row_name(judged.pair[1 - given])
            text = f"Right: {takes(given)}, against {number(judged.differences[1 - given], digits)}"
            text += f" for {other}, so that column {change}."
            if all(right):
                first = problem.column_name(taken[0])
                text += f" Either counts in a tie; the solver's rule picks column {first}."
            return True, text, judged.pair
        fault = f"neither row of the pair takes column {problem.column_name(column)}"
        if column in taken:
            fault = takes(1 - side)
        rank = "which ties for the larger" if all(right) else "the larger"
        text = f"Not quite: {fault}, but {takes(side)}, {rank}. So that column {change}."
        return False, text, judged.pair

    def _numbers(self, s: int, t: int) -> Pair:
        d_s, d_t, increment = exchange_gain(self._state, s, t)
        s, t = int(s), int(t)
        return Pair((s, t), (d_s, d_t), increment) if s < t else Pair((t, s), (d_t, d_s), increment)

    def _ties(self, given: Pair) -> bool:
        assert self._best is not None
        return given.increment >= self._best.increment - self._options.tolerance

    def _is_right(self, given: Pair) -> bool:
        if self._next.stop is None:
            return self._ties(given)
        # The solver's own pair ends the run, but one that ties with it need not.
        return (
            self._next.stop == Stop.ZERO_DIFFERENCE
            and self._state.iteration < self._options.max_steps
            and self._ties(given)
            and max(given.differences) > 0
        )

    def _onward(self) -> tuple[int, int] | None:
        return None if self._next.stop else self._next.pair

    def _still_pair(self) -> Pair | None:
        """A pair in which neither row gains or loses."""
        state, tolerance = self._state, self._options.tolerance
        values, assignment = state.problem.values, state.assignment
        rows = np.arange(len(values))
        offsets = state.offsets[assignment]
        held = values[rows, assignment] - offsets
        for s in rows[:-1].tolist():
            d_s = values[s, assignment] - offsets - held[s]
            d_t = values[:, assignment[s]] - offsets[s] - held
            still = (np.abs(d_s) <= tolerance) & (np.abs(d_t) <= tolerance) & (rows > s)
            if still.any():
                return self._numbers(s, int(still.argmax()))
        return None

    def _instead(self, given: Pair) -> str:
        if not self._next.stop:
            return f"{self._best_is()}."
        if self._next.stop != Stop.STEP_LIMIT and self._ties(given):
            fault = "loses" if given.increment < 0 else "leaves nothing to subtract"
            return f"No pair does better, but that {fault}, so the exchanges stop."
        return f"In fact {self._why_it_stops()}."

    def _why_it_stops(self) -> str:
        if self._best is None:
            return "it stops, as one row has no other to exchange with"
        if self._next.stop == Stop.STEP_LIMIT:
            limit = counted(self._options.max_steps, "exchange")
            return f"it stops, as the limit of {limit} is reached"
        opening = f"the exchanges stop, as the best pair, {self._names(self._best)}, has"
        if self._next.stop == Stop.ZERO_DIFFERENCE:
            return f"{opening} differences of 0 and 0, which leaves nothing to subtract"
        return f"{opening} an increment below zero: {self._sum(self._best)}"

    def _best_is(self) -> str:
        assert self._best is not None
        return f"The best pair is {self._names(self._best)}, with {self._sum(self._best)}"

    def _gains(self, pair: Pair) -> str:
        return f"{self._names(pair)} have an increment of {self._sum(pair)}"

    def _names(self, pair: Pair) -> str:
        return " and ".join(map(self._state.problem.row_name, pair.pair))

    def _sum(self, pair: Pair) -> str:
        d_s, d_t = pair.differences
        digits = self._digits
        return (
            f"{number(d_s, digits)} {'-' if d_t < 0 else '+'} {number(abs(d_t), digits)} = "
            f"{number(pair.increment, digits)}"
        )


def _digits_to_tell(one: float, other: float) -> int:
    """Enough figures that a near miss doesn't read as the same number."""
    return next((n for n in range(3, 17) if number(one, n) != number(other, n)), 17)
