"""A question on the next step of any method, as plain data that a page can mark by itself."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..model.errors import InputError
from ..model.problem import Problem
from ..model.wording import listed, number

#: Larger matrices get no such questions: they can't be worked by eye.
MOST_ROWS = 40


class Choice(NamedTuple):
    """Something to tick, and the row, column or cell of the matrix that stands for it."""

    text: str
    row: int | None = None
    column: int | None = None


@dataclass(frozen=True)
class Question:
    """What is asked, every right answer, and why.

    Attributes
    ----------
    topic
        A word or two, such as ``"lines"``, that tells this from the step's other questions.
    kind
        Whether the answer is ``"one"`` of the choices, ``"several"`` of them, or a ``"number"``.
    answers
        Every right answer, as sorted positions in ``choices``. The solver's own is the first.
    value, slack
        The right number, and how far an answer may be from it.
    explanation
        The solver's answer with its reason, which reads well after "Right." or "Not quite."
    zeros
        For covering lines, which may be too many to list: an answer is right if it is as long as
        the first, and has at least one of each of these pairs of choices.
    """

    topic: str
    prompt: str
    kind: Literal["one", "several", "number"]
    explanation: str
    choices: tuple[Choice, ...] = ()
    answers: tuple[tuple[int, ...], ...] = ()
    value: float = 0.0
    slack: float = 0.0
    zeros: tuple[tuple[int, int], ...] = ()

    def mark(self, answer: Iterable[int] | float | str) -> tuple[bool, str]:
        """Whether an answer is right, and a few sentences on it."""
        if self.kind == "number":
            given = _as_number(answer)
            right = abs(given - self.value) <= self.slack
            return right, f"{'Right' if right else f'Not {number(given, 6)}'}. {self.explanation}"
        picked = self._as_choices(answer)
        if picked == self.answers[0]:
            return True, f"Right. {self.explanation}"
        fault = self._fault_of_lines(picked) if self.zeros else self._fault(picked)
        if fault is None:
            return True, f"Right: that is as good as the solver's choice. {self.explanation}"
        return False, f"Not quite{fault}. {self.explanation}"

    def _as_choices(self, answer: object) -> tuple[int, ...]:
        picked: list[Any] = list(answer) if isinstance(answer, Iterable) else [answer]
        if not all(at in range(len(self.choices)) for at in picked):
            raise InputError(
                f"The answer is {answer!r:.60}. Give choices from 0 to {len(self.choices) - 1}."
            )
        return tuple(sorted({int(at) for at in picked}))

    def _fault(self, picked: tuple[int, ...]) -> str | None:
        if picked in self.answers:
            return None
        if self.kind == "one" or self.answers[1:]:
            return ""
        right, given = set(self.answers[0]), set(picked)
        faults = [
            f"{verb} {listed([self.choices[at].text for at in sorted(wrong)], most=3)}"
            for verb, wrong in (("missed", right - given), ("should not have", given - right))
            if wrong
        ]
        return f": you {', and '.join(faults)}"

    def _fault_of_lines(self, picked: tuple[int, ...]) -> str | None:
        for row, column in self.zeros:
            if row not in picked and column not in picked:
                place = f"{self.choices[row].text}, {self.choices[column].text}"
                return f": no line covers the zero at {place}"
        if len(picked) > len(self.answers[0]):
            return f": your {len(picked)} lines cover the zeros, but fewer will do"
        return None


def row_choices(problem: Problem) -> tuple[Choice, ...]:
    return tuple(Choice(problem.row_name(row), row=row) for row in range(len(problem)))


def column_choices(problem: Problem) -> tuple[Choice, ...]:
    return tuple(
        Choice(f"column {problem.column_name(at)}", column=at) for at in range(len(problem))
    )


def _as_number(answer: object) -> float:
    """A number as people type it.

    >>> _as_number("−1,5"), _as_number(" 1,234.5 ")
    (-1.5, 1234.5)
    """
    text = str(answer).strip().replace("−", "-")
    grouped = re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text)
    try:
        value = float(text.replace(",", "" if grouped else "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"The answer is {text[:40]!r}. Give a number, such as 3 or 0.25.")
    return value
