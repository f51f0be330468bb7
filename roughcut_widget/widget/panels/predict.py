"""The Predict panel: the student says what comes next before it is shown."""

from __future__ import annotations

import secrets
from typing import Any

from ...assets import script, stylesheet
from ...examples.exercises import exercise
from ...model.state import State
from ...scene.drawing import Hit
from ...scene.scene import axis_names
from ...solvers.classics.hungarian import hungarian
from ...teaching.question import MOST_ROWS, Question
from ..sources import Reading, open_run
from .owner import Owner
from .panel import Panel
from .predict_turns import Feedback, Turns

_FEATURES = {
    "reaches_optimum": "reaches the optimum",
    "below_optimum": "stops below the optimum",
    "tie": "has a tie for the best pair",
    "zero_increment": "has a zero increment",
    "split": "splits a cluster",
    "zero_difference": "stops on a zero difference",
    "covering_lines": "uses the Hungarian method's lines",
}
_HOW = (
    "Click two rows in a view, or use the menus, and press Check. The next pair has the largest "
    "increment: the sum of what each row gains by taking the other's column."
)
_HOW_TO_ANSWER = {
    "one": "Choose one, here or in the matrix, and press Check. Any right answer counts.",
    "several": "Tick them here or click them in the matrix, and press Check.",
    "number": "Work it out from the matrix, type it, and press Check.",
}


class PredictPanel(Panel):
    """Asks for each step of a built-in method, and keeps the widget's score.

    An answer may name the ``turn`` that it is for, and is passed over if that turn has gone.
    """

    _esm = script("panels/predict.js")
    _css = stylesheet("panels/predict.css")

    def __init__(self, owner: Owner) -> None:
        super().__init__(owner)
        self._turns = Turns(self.session, owner.quiz)
        #: The column that was clicked, under the turn that it was clicked in.
        self._column: dict[int, int] = {}
        # The menus follow the views only when this goes up, so that no echo of their own can
        # pull them back under the arrow keys.
        self._clicks = 0
        self._from_menus: tuple[int, ...] | None = None
        self._selected: tuple[int, ...] = ()
        self._hears_matrix = False
        #: A classic method's choices that are ticked, under the turn that they were ticked in.
        self._ticked: dict[int, list[int]] = {}

    def content(self) -> dict[str, Any]:
        turns, owner = self._turns, self.owner
        turns.follow()
        self._follow_views()
        state, feedback = turns.state, turns.feedback
        asks = None if state is None else "column" if turns.pair else "pair"
        if question := turns.question:
            asks, prompt, hint = question.kind, question.prompt, _HOW_TO_ANSWER[question.kind]
        elif state is None:
            prompt, hint = self._why_not()
        else:
            prompt, hint = self._prompt(state), _HOW
        practice = asks is not None and not turns.counts
        if practice:
            hint = "You have seen this step, so it is practice and leaves the score alone."
        return {
            "turn": turns.turn,
            "asks": asks,
            "prompt": prompt,
            "practice": practice,
            "canGoOn": self._can_go_on(practice),
            "names": [] if state is None else self._names(state),
            "choices": [choice.text for choice in question.choices] if question else [],
            "picked": self._picked(),
            "clicks": self._clicks,
            "feedback": feedback.text if feedback else hint,
            "correct": feedback.correct if feedback else None,
            "about": feedback.about if feedback else "",
            "score": list(owner.quiz.score),
            "features": [list(feature) for feature in _FEATURES.items()],
        }

    def do_pick(self, rows: list[int]) -> None:
        """Mark the menus' rows in the views."""
        self._from_menus = tuple(dict.fromkeys(rows))
        self.owner.selected = rows

    def do_pair(self, s: int, t: int, turn: int | None = None) -> None:
        if self._begin(turn):
            self._turns.answer_pair(s, t)
            self._mark_pair()

    def do_stop(self, turn: int | None = None) -> None:
        if self._begin(turn):
            self._turns.answer_stop()
            self._mark_pair()

    def do_column(self, column: int, turn: int | None = None) -> None:
        if self._begin(turn):
            self._turns.answer_column(column)
            self._mark_pair()

    def do_tick(self, choices: list[int], turn: int) -> None:
        self._ticked = {turn: choices}

    def do_answer(self, given: list[int] | str, turn: int | None = None) -> None:
        if self._begin(turn):
            self._turns.answer(given)
            self._mark_pair()

    def do_go_on(self) -> None:
        self.owner.pause()
        self._turns.go_on()

    def do_exercise(self, feature: str, size: int = 5, seed: str = "") -> None:
        seed = seed.strip() or str(secrets.randbelow(10**6))
        matrix = exercise(feature, size=size, seed=seed)
        # Not `load`, which keeps the solver and its options: the feature needs the default ones.
        solver, options = None, dict[str, Any]()
        if feature == "covering_lines":
            solver, options = hungarian, {"form": "lines", "maximize": False}
        self.session.replace(open_run(matrix, solver, Reading(), options, self.owner.phases))
        self.owner.selected = ()
        how = _HOW_TO_ANSWER["number"] if solver else _HOW
        self._turns.feedback = Feedback(f"This exercise has the seed “{seed}”. {how}")

    def _begin(self, turn: int | None) -> bool:
        self.owner.pause()
        return turn in (None, self._turns.turn)

    def _mark_pair(self) -> None:
        self.owner.selected = self._turns.pair or ()

    def _follow_views(self) -> None:
        selected = self.owner.selected
        if selected != self._selected:
            self._clicks += selected != self._from_menus and self._turns.pair is None
            self._selected, self._from_menus = selected, None
        if not self._hears_matrix and "matrix" in self.owner.views:
            self._hears_matrix = True
            self.owner.matrix_view.on_click(self._matrix_clicked)

    def _matrix_clicked(self, hit: Hit) -> None:
        if self.owner.predict and (question := self._turns.question):
            self._toggle(question, hit)
            self.refresh()
        elif self.owner.predict and self._turns.pair is not None:
            if hit.column is not None:
                self._column = {self._turns.turn: hit.column}
                self._clicks += 1
            self._mark_pair()
            self.refresh()

    def _toggle(self, question: Question, hit: Hit) -> None:
        """A cell stands for its row or its column, unless either could be meant."""
        meant = [
            at
            for at, choice in enumerate(question.choices)
            if choice.row in (None, hit.row) and choice.column in (None, hit.column)
        ]
        if len(meant) == 1:
            ticked = set(self._picked() if question.kind == "several" else ()) ^ set(meant)
            self._ticked = {self._turns.turn: sorted(ticked)}
            self._clicks += 1
        if question.choices:
            self.owner.selected = ()

    def _picked(self) -> list[int]:
        if self._turns.question:
            return self._ticked.get(self._turns.turn, [])
        if self._turns.pair is None:
            return list(self.owner.selected[-2:])
        return [column for turn, column in self._column.items() if turn == self._turns.turn]

    def _names(self, state: State) -> list[str]:
        what, names = ("column", state.column_names) if self._turns.pair else ("row", state.names)
        labels = axis_names(names, len(state.problem))
        return [
            label if names and label.strip() else f"{what} {at}" for at, label in enumerate(labels)
        ]

    def _prompt(self, state: State) -> str:
        if self._turns.pair is None:
            return "Which pair is next?"
        return f"Which column {'drops' if state.maximize else 'goes up'}?"

    def _is_rough_cut(self) -> bool:
        first = self.session.history.wholes[0]
        return isinstance(first, State) and first.options is not None

    def _is_classic(self) -> bool:
        state = self.session.state
        return isinstance(state, State) and state.pencil is not None

    def _can_go_on(self, practice: bool) -> bool:
        time, state = self.session.time, self.session.state
        if self._is_classic() and not self._turns.question:
            return state.stop is None and len(state.labels) <= MOST_ROWS
        return time % 1 != 0 or (practice and time < self._turns.furthest)

    def _why_not(self) -> tuple[str, str]:
        """A prompt and a hint, for a step with no question."""
        state = self.session.state
        if not ((self._is_rough_cut() or self._is_classic()) and isinstance(state, State)):
            return (
                "Nothing to predict in this run.",
                "The rough cut, the Hungarian method and the auction have questions. Load an "
                "exercise to try one.",
            )
        if self._is_classic() and len(state.problem) > MOST_ROWS:
            return (
                "This matrix is too large to work by eye.",
                f"This method has questions for up to {MOST_ROWS} rows. Try an exercise.",
            )
        if self._is_classic() and state.stop is None:
            return "The next step has no question.", "Go on to see it."
        if self.session.time % 1:
            return (
                "This exchange is under way.",
                "Its pair is on show, so the next question comes at its end.",
            )
        right, asked = self.owner.quiz.score_on(state)
        tally = f": {right} of {asked} right on this matrix" if asked else ""
        return (
            f"The {'steps' if self._is_classic() else 'exchanges'} are over{tally}.",
            "Go back to practise, or load a new exercise to add to the score.",
        )
