"""For a class: the quiz behind Predict mode, exercises made to order, and a check for answers."""

from ..examples.exercises import exercise
from .check import check
from .quiz import Quiz, Score, Verdict

__all__ = ["Quiz", "Score", "Verdict", "check", "exercise"]
