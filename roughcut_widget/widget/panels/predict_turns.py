"""Predict mode's turns: what is asked at the step on show, and what has been given away."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...model.errors import InputError
from ...model.state import State
from ...playback.session import Event, Run, Session
from ...teaching.classic_questions import classic_questions
from ...teaching.question import Question
from ...teaching.quiz import Quiz, Verdict, can_ask


class Feedback(NamedTuple):
    """The words on the last answer, which stay while the student steps to and fro."""

    text: str
    correct: bool | None = None
    #: Which question it was.
    about: str = ""

    @classmethod
    def on(cls, verdict: Verdict, more: str = "") -> Feedback:
        about = f"Exchange {verdict.iteration + 1:,}, {verdict.question}"
        text = f"{verdict.explanation} {more}".strip()
        return cls(text, verdict.correct, about if verdict.pair else "The stop")


class Turns:
    """Asks a step's questions in turn, such as the pair and the column, and then shows it."""

    def __init__(self, session: Session, quiz: Quiz) -> None:
        self._session, self._quiz = session, quiz
        #: The pair whose column is being asked for.
        self.pair: tuple[int, int] | None = None
        self.feedback: Feedback | None = None
        #: Goes up with each new question, so that a late or doubled click can be told.
        self.turn = 0
        #: The furthest time that has been on show in this run.
        self.furthest = 0.0
        self._run: Run | None = None
        self._time = 0.0
        #: A classic method's questions that are left at this step, once they have been made.
        self._left: tuple[Question, ...] | None = None
        self.follow()
        # Folding the panel away must not be a way to peek.
        session.listeners.append(self.follow)

    @property
    def state(self) -> State | None:
        """The state to predict an exchange from, or ``None`` if there is no question here."""
        state = self._session.state
        return state if isinstance(state, State) and can_ask(state) else None

    @property
    def question(self) -> Question | None:
        """What is asked here, if this is a classic method's run."""
        state, history = self._session.state, self._session.history
        if not isinstance(state, State) or state.pencil is None or state.stop is not None:
            return None
        if self._left is None:
            try:
                following = history[history.reach(self._session.position + 1)]
            except Exception:
                # The history keeps what its source raised, and shows it at the next step.
                return None
            assert isinstance(following, State)
            self._left = () if following is state else classic_questions(state, following)
        return self._left[0] if self._left else None

    @property
    def counts(self) -> bool:
        """Whether the question on show would be scored."""
        if question := self.question:
            return self._quiz.counts(self._shown(), question.topic)
        state = self.state
        return state is not None and self._quiz.counts(state, "column" if self.pair else "pair")

    def follow(self, _: Event | None = None) -> None:
        """Catch up with the session, however it was moved."""
        run, time = self._session.current, self._session.time
        if run is self._run and time == self._time:
            return
        reached = max(time, run.seen)
        if run is not self._run:
            self.feedback, self.furthest = None, 0.0
        if self.feedback and self.feedback.correct is None:
            self.feedback = None
        self._run, self._time, self.pair, self._left = run, time, None, None
        self.turn += 1
        for step in range(math.floor(self.furthest), math.ceil(reached)):
            if isinstance(before := run.history.wholes[step], State):
                self._quiz.reveal(before, column=step + 1 <= reached)
        self.furthest = max(self.furthest, reached)

    def answer_pair(self, s: int, t: int) -> None:
        self._after_first(self._quiz.answer_pair(self._asked(), s, t))

    def answer_stop(self) -> None:
        self._after_first(self._quiz.answer_stop(self._asked()))

    def answer_column(self, column: int) -> None:
        state = self._asked()
        if self.pair is None:
            raise InputError("Say which pair exchanges before you say which column changes.")
        self._show_step(self._quiz.answer_column(state, self.pair, column))

    def answer(self, given: Sequence[int] | float | str) -> None:
        if (question := self.question) is None or self._left is None:
            raise InputError("There is nothing to predict at this step.")
        verdict = self._quiz.answer(self._shown(), question, given)
        step, self._left = round(self._time) + 1, self._left[1:]
        self.turn += 1
        if not self._left:
            self._session.seek_time(step)
        about = f"Step {step:,}, {question.topic}"
        self.feedback = Feedback(verdict.explanation, verdict.correct, about)

    def go_on(self) -> None:
        """Go to the first whole step that has not been passed, or past one with no question."""
        furthest = math.ceil(self.furthest)
        self._session.seek_time(furthest + (self._time == furthest))

    def _shown(self) -> State:
        state = self._session.state
        assert isinstance(state, State)
        return state

    def _asked(self) -> State:
        if (state := self.state) is None:
            raise InputError("There is nothing to predict at this step.")
        return state

    def _after_first(self, verdict: Verdict) -> None:
        if verdict.pair is None:
            self._show_step(verdict)
        else:
            self.pair, self.feedback = verdict.pair, Feedback.on(verdict)
            self.turn += 1

    def _show_step(self, verdict: Verdict) -> None:
        self._session.seek_time(round(self._time) + 1)
        self.feedback = Feedback.on(verdict, _difference(verdict, self._shown()))


def _difference(verdict: Verdict, shown: State) -> str:
    """Why the step on show is not the one that the answer was about, if it is not."""
    if shown.forced:
        return "The run goes on with a forced exchange instead."
    if verdict.pair is None or (shown.phase == "subtract" and shown.pair == verdict.pair):
        return ""
    if shown.phase != "subtract" or shown.pair is None:
        return "The solver takes another of the tied pairs, and its exchanges stop there."
    names = " and ".join(map(shown.problem.row_name, shown.pair))
    return f"The views show the solver's own choice among the tied pairs: {names}."
