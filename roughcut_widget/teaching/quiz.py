"""Predict mode: the student says what the solver does next, and a score is kept."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from ..model.checks import checked_pair
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.state import State
from .exchange_question import ExchangeQuestion, can_ask
from .question import Question

__all__ = ["Quiz", "Score", "Verdict", "can_ask"]

Answer = tuple[int, ...] | Literal["stop"] | float | str
# Stands for every question on one step of a classic method.
_WHOLE_STEP = "step"


class Score(NamedTuple):
    """How many questions were answered rightly at the first try, and how many were asked."""

    right: int
    asked: int


@dataclass(frozen=True)
class Verdict:
    """One answer, marked.

    Attributes
    ----------
    correct
        Whether the answer is the solver's, or as good.
    explanation
        Plain text with the answer's numbers, and those of the right one.
    question
        ``"pair"`` (which "it stops" answers too) or ``"column"``. For a classic method, the
        question's topic, such as ``"lines"``.
    answer
        The two rows, ``"stop"``, or the column. For a classic method, the choices or the number.
    pair
        After the first question, the pair to ask the column of, or ``None`` if there is no column
        to ask for. After the second, the pair that the column was judged on.
    iteration
        The exchanges made before the question.
    counted
        False for a second try, or for a step that was seen first. These leave the score alone.
    """

    correct: bool
    explanation: str
    question: str
    answer: Answer
    pair: tuple[int, int] | None
    iteration: int
    counted: bool


class Quiz:
    """Marks predictions of the next step.

    Each method takes the state on show: for the rough cut, a start, a finished exchange or a
    forced one. An answer counts as right if the solver would give it under some way of breaking
    ties. Only the first try at a question is scored, even after the run is started again.

    Examples
    --------
    >>> from roughcut_widget import steps
    >>> quiz, start = Quiz(), next(steps([[1, 5], [7, 2]]))
    >>> verdict = quiz.answer_pair(start, 0, 1)
    >>> verdict.explanation
    'Right: row 0 and row 1 have an increment of 4 + 5 = 9, and no pair does better.'
    >>> quiz.answer_column(start, verdict.pair, 1).correct
    False
    >>> quiz.score
    Score(right=1, asked=2)
    """

    def __init__(self) -> None:
        self._answers: list[Verdict] = []
        self._asked: set[tuple[str, bytes]] = set()
        self._marks: dict[bytes, list[bool]] = {}
        self._digests: WeakKeyDictionary[Problem, bytes] = WeakKeyDictionary()

    def __repr__(self) -> str:
        return "<Quiz: {} right of {}>".format(*self.score)

    @property
    def answers(self) -> tuple[Verdict, ...]:
        """Every verdict so far, oldest first."""
        return tuple(self._answers)

    @property
    def score(self) -> Score:
        """The tally of first tries."""
        marks = [verdict.correct for verdict in self._answers if verdict.counted]
        return Score(sum(marks), len(marks))

    def clear(self) -> None:
        """Forget every answer."""
        self._answers.clear()
        self._asked.clear()
        self._marks.clear()

    def score_on(self, state: State) -> Score:
        """The part of the score that was earned on this state's matrix."""
        marks = self._marks.get(self._digest(state.problem), [])
        return Score(sum(marks), len(marks))

    def counts(self, state: State, question: str) -> bool:
        """Whether an answer to this question would be scored."""
        position = self._position(state)
        return self._asked.isdisjoint([(question, position), (_WHOLE_STEP, position)])

    def reveal(self, state: State, *, column: bool = True) -> None:
        """Score no answer at this state, since the next pair, and its column, have been shown."""
        if state.pencil is not None:
            self._asked.add((_WHOLE_STEP, self._position(state)))
        elif can_ask(state):
            position = self._position(state)
            self._asked.add(("pair", position))
            if column:
                self._asked.add(("column", position))

    def answer_pair(self, state: State, s: int, t: int) -> Verdict:
        """Predict that rows ``s`` and ``t``, in either order, exchange next."""
        question = ExchangeQuestion(state)
        s, t = sorted(checked_pair((s, t), len(state.problem)))
        return self._record(state, "pair", (s, t), *question.pair(s, t))

    def answer_stop(self, state: State) -> Verdict:
        """Predict that there are no more exchanges. Rotations of ``finish=True`` may follow."""
        return self._record(state, "pair", "stop", *ExchangeQuestion(state).stop())

    def answer_column(self, state: State, pair: tuple[int, int], column: int) -> Verdict:
        """Predict the column to be lowered: for ``pair`` if that is right, else the solver's."""
        question = ExchangeQuestion(state)
        size = len(state.problem)
        pair = checked_pair(pair, size)
        if isinstance(column, bool) or not isinstance(column, Integral) or not 0 <= column < size:
            raise InputError(f"column is {column!r}. Pass a whole number from 0 to {size - 1}.")
        return self._record(state, "column", int(column), *question.column(pair, int(column)))

    def answer(
        self, state: State, question: Question, given: Sequence[int] | float | str
    ) -> Verdict:
        """Answer one of the questions that a classic method's state has."""
        kept = given if isinstance(given, str | int | float) else tuple(given)
        return self._record(state, question.topic, kept, *question.mark(given), None)

    def _record(
        self,
        state: State,
        question: str,
        answer: Answer,
        correct: bool,
        explanation: str,
        pair: tuple[int, int] | None,
    ) -> Verdict:
        if is_new := self.counts(state, question):
            self._asked.add((question, self._position(state)))
            self._marks.setdefault(self._digest(state.problem), []).append(correct)
        verdict = Verdict(correct, explanation, question, answer, pair, state.iteration, is_new)
        self._answers.append(verdict)
        return verdict

    def _digest(self, problem: Problem) -> bytes:
        if problem not in self._digests:
            self._digests[problem] = hashlib.sha256(problem.values.data).digest()
        return self._digests[problem]

    def _position(self, state: State) -> bytes:
        """What makes two questions the same. A restart makes new states, so identity won't do."""
        at_limit = state.options is not None and state.iteration >= state.options.max_steps
        marks = state.pencil and (state.method, state.pencil)
        parts = (
            self._digest(state.problem),
            f"{state.maximize} {state.iteration} {at_limit} {marks}".encode(),
            state.assignment.tobytes(),
            (state.offsets + 0.0).tobytes(),
        )
        return hashlib.sha256(b"".join(parts)).digest()
