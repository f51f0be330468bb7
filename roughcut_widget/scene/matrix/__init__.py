"""The matrix view, drawn so that its step can be checked with a pencil."""

from .look import Look
from .view import draw_matrix

__all__ = ["Look", "draw_matrix"]
