"""The search for the smallest matrix on which a solver fails."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations
from types import FrameType
from typing import Any, Literal, get_args

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.checks import as_problem, checked_flag
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.state import State
from ..model.wording import number
from .answers import columns_in, flaw_in
from .gains import exchange_in_words, gaining_exchange
from .tracing import Origin
from .trial_matrices import complexity, simpler, trial_matrices
from .users_code import describe
from .watch import LINE_LIMIT, NeverEnds, Tracer, Watch, too_many_yields

Expectation = Literal["optimal", "no_gaining_exchange", "valid"]
EXPECTATIONS: tuple[str, ...] = get_args(Expectation)

#: The reason for an exercise's stub, whose body is still ``return ...``.
UNWRITTEN = "It returns ..., so it has yet to be written."

# A hang costs the whole limit each time it is met, so the search begins with a low one.
_HASTY_LINES = 50_000
# A yield takes about as long as this many lines.
_LINES_PER_YIELD = 250


@dataclass(frozen=True, eq=False)
class Counterexample:
    """A ``matrix`` on which a solver fails, and the ``reason``."""

    matrix: np.ndarray[Any, Any]
    reason: str
    solver: Callable[..., Any] = field(repr=False)
    maximize: bool = field(repr=False)

    def __str__(self) -> str:
        size = len(self.matrix)
        return f"It fails on the {size} × {size} matrix {self.matrix.tolist()}. {self.reason}"


def search(
    solver: Callable[..., Any],
    maximize: bool,
    expect: str,
    seed: int,
    options: dict[str, Any] | None = None,
) -> Counterexample | None:
    """As ``find_counterexample``, with options for the solver."""
    if not callable(solver):
        raise InputError("solver must be a function: pass it without calling it.")
    if not isinstance(expect, str) or expect not in EXPECTATIONS:
        choices = ", ".join(map(repr, EXPECTATIONS))
        raise InputError(f"expect is {expect!r:.60}. Choose from {choices}.")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"seed is {seed!r:.60}, and must be a whole number from 0.")
    judge = _Judge(Origin.of(solver), checked_flag("maximize", maximize), expect, options or {})
    while failure := _first_failure(judge, int(seed)):
        matrix, reason = _shrunk(judge, *failure)
        if judge.most_lines < LINE_LIMIT and isinstance(reason, _Hang):
            # It may only be slow. If so, look again with all the patience there is.
            judge.most_lines = LINE_LIMIT
            if not isinstance(confirmed := judge(matrix), _Hang):
                continue
            reason = confirmed
        is_whole = (matrix == matrix.round()).all()
        return Counterexample(
            matrix.astype(int) if is_whole else matrix, str(reason), solver, judge.maximize
        )
    return None


def _first_failure(judge: _Judge, seed: int) -> tuple[Floats, str] | None:
    for matrix in trial_matrices(seed):
        if reason := judge(matrix):
            return matrix, reason
    return None


def _shrunk(judge: _Judge, matrix: Floats, reason: str) -> tuple[Floats, str]:
    tried: set[bytes] = set()
    while True:
        for candidate in simpler(matrix):
            if complexity(candidate) < complexity(matrix) and candidate.tobytes() not in tried:
                tried.add(candidate.tobytes())
                if found := judge(candidate):
                    matrix, reason = candidate, found
                    break
        else:
            return matrix, reason


class _Unwritten(Exception):
    pass


class _Hang(str):
    """The reason for a solver that was stopped."""


class _Judge:
    """Runs the solver on a matrix, and says why it fails there, if it does."""

    def __init__(
        self, origin: Origin, maximize: bool, expect: str, options: dict[str, Any]
    ) -> None:
        self.maximize, self.most_lines = maximize, _HASTY_LINES
        self._origin, self._expect = origin, expect
        self._options = options | ({"maximize": maximize} if origin.accepts("maximize") else {})

    def __call__(self, matrix: Floats) -> str | None:
        problem = as_problem(matrix)
        try:
            columns = _Attempt(self._origin, problem, self.most_lines).answer(self._options)
        except _Unwritten:
            return UNWRITTEN
        except NeverEnds as error:
            return _Hang(f"It never ends. {error}")
        except (Exception, SystemExit) as error:
            return f"It raises an error. {describe(error)}"
        if columns is None:
            return "It gives no assignment. Return or yield each row's column."
        if flaw := flaw_in(columns, problem):
            return f"Its answer, {columns.tolist()[:12]}, {flaw[0]}."
        return None if self._expect == "valid" else self._shortfall(problem, columns)

    def _shortfall(self, problem: Problem, columns: Ints) -> str | None:
        orders, sign = _orders(len(problem)), 1 if self.maximize else -1
        rows = np.arange(len(problem))
        best = orders[(sign * problem.values[rows, orders].sum(axis=1)).argmax()]
        total, optimum = (math.fsum(problem.values[rows, at]) for at in (columns, best))
        if sign * (optimum - total) <= 1e-9 * problem.scale:
            return None
        answer = f"Its answer, {columns.tolist()}, totals {number(total, 6)}"
        if self._expect == "optimal":
            return f"{answer}, but the optimum, {best.tolist()}, totals {number(optimum, 6)}."
        state = State(problem, columns).replace(maximize=self.maximize)
        exchange = gaining_exchange(state)
        return exchange and f"{answer}, but {exchange_in_words(state, exchange)}."


class _Attempt(Watch):
    """One run with nothing recorded, but for the variable that the function leaves behind."""

    def __init__(self, origin: Origin, problem: Problem, most_lines: int) -> None:
        super().__init__(origin.code, len(problem), most_lines)
        self._origin, self._problem, self._code = origin, problem, origin.code
        self._frame: FrameType | None = None

    def entered(self, frame: FrameType) -> Tracer:
        if self._frame is None and frame.f_code is self._code:
            self._frame = frame
        return self.count

    def answer(self, options: dict[str, Any]) -> Ints | None:
        lent = self._problem.lend()
        returned, yielded = self.run(lambda: self._ends(self._origin.function(lent, **options)))
        if returned is ...:
            raise _Unwritten
        left = None if self._frame is None else self._frame.f_locals.get(self._origin.variable)
        order = (
            (returned, yielded, left) if isinstance(yielded, State) else (returned, left, yielded)
        )
        answers = (columns_in(value, len(self._problem)) for value in order)
        return next((columns for columns in answers if columns is not None), None)

    def _ends(self, result: Any) -> tuple[Any, Any]:
        """What is returned, and what was last yielded."""
        if isinstance(result, list | tuple) and result and isinstance(result[-1], State):
            return None, result[-1]
        if not isinstance(result, Iterator):
            return result, None
        last, most = None, self.most_lines // _LINES_PER_YIELD
        for _ in range(most):
            try:
                last = next(result)
            except StopIteration as end:
                return end.value, last
        raise too_many_yields(result, most)


@cache
def _orders(size: int) -> Ints:
    return np.array(list(permutations(range(size))), np.intp)
