"""The questions at one step of any built-in method, for a page that has no Python behind it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from ..model.state import State
from .classic_questions import classic_questions
from .exchange_question import ExchangeQuestion, can_ask
from .question import MOST_ROWS, Choice, Question, column_choices, row_choices


def questions_at(state: object, following: object) -> tuple[Question, ...]:
    """What to ask at ``state``, in order, before ``following``, the next whole step, is shown.

    There is nothing to ask at some steps, in other kinds of run, and past 40 rows.

    >>> from roughcut_widget import steps
    >>> start, exchanged, _ = steps([[1, 5], [7, 2]])
    >>> [(question.prompt, question.answers) for question in questions_at(start, exchanged)]
    [('Which pair is next?', ((0, 1),)), ('Which column drops when row 0 and row 1 exchange?', \
((0,),))]
    """
    if not (isinstance(state, State) and isinstance(following, State)):
        return ()
    if not can_ask(state):
        return classic_questions(state, following)
    if len(state.problem) > MOST_ROWS or following.forced:
        return ()
    return tuple(_exchange_questions(state))


def _exchange_questions(state: State) -> Iterator[Question]:
    judge, problem = ExchangeQuestion(state), state.problem
    stop = (len(problem),)
    may_stop, why, pair = judge.stop()
    right = [rows for rows in combinations(range(len(problem)), 2) if judge.may_exchange(*rows)]
    answers = tuple(dict.fromkeys([pair or stop, *right, *[stop] * may_stop]))
    why = _reason(judge.pair(*pair)[1] if pair else why)
    choices = (*row_choices(problem), Choice("It stops"))
    yield Question("pair", "Which pair is next?", "several", why, choices, answers)
    if pair:
        taken = [int(state.assignment[row]) for row in reversed(pair)]
        columns = [column for column in taken if judge.column(pair, column)[0]]
        yield Question(
            "column",
            f"Which column {'drops' if state.maximize else 'goes up'} when "
            f"{' and '.join(map(problem.row_name, pair))} exchange?",
            "one",
            _reason(judge.column(pair, columns[0])[1]),
            column_choices(problem),
            tuple((column,) for column in columns),
        )


def _reason(verdict: str) -> str:
    return f"Here {verdict.removeprefix('Right: ')}"
