"""For a class: questions on each step, exercises and homework made to order, and marking."""

from ..examples.exercises import exercise
from .check import check
from .grading import nbgrader_source
from .quiz import Quiz, Score, Verdict

__all__ = ["Quiz", "Score", "Verdict", "check", "exercise", "nbgrader_source"]
