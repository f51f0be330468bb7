"""When a matrix's large cells would drown its small ones, the methods work in fractions."""

from fractions import Fraction

import numpy as np

from ...model.options import ROUNDING
from ...model.problem import Problem

#: Floating point serves while a row spans no more than this many of the matrix's fine gaps.
WIDEST_RANGE = 2.0**20
# Above this, a cell may stand for "forbidden", and the small cells are no mere rounding.
_MODEST = 100.0
_MOST_LINES = 200


def fine_gap(problem: Problem) -> float:
    """How far apart the closer values of a row or a column lie, rounding aside.

    >>> fine_gap(Problem(np.array([[9, 2, 1e18], [1, 7, 8], [6, 5, 3]])))
    1.0
    """
    stride = 1 + len(problem) // _MOST_LINES
    lines = np.sort(np.vstack([problem.values[::stride], problem.values.T[::stride]]))
    gaps = np.diff(lines)
    least = problem.scale if problem.scale < _MODEST else 0.0
    gaps = gaps[gaps > ROUNDING * np.clip(np.abs(lines[:, 1:]), least, 2.0**32)]
    return float(np.quantile(gaps, 0.02, method="lower")) if len(gaps) else np.inf


def fraction(value: float) -> Fraction:
    """A float as it was meant: 0.1 is a tenth, so that ties on paper are ties here.

    >>> fraction(0.1), fraction(2.0**60) == 2**60
    (Fraction(1, 10), True)
    """
    value = float(value)
    short = f"{value:.12g}"
    return Fraction(short if not value.is_integer() and float(short) == value else value)
