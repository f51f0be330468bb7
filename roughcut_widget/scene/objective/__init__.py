"""The objective view: one run, or several, against the exact optimum."""

from .view import draw_objective

__all__ = ["draw_objective"]
