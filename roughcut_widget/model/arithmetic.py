"""The arithmetic of an exchange. ``sign`` is 1 when maximising and -1 when minimising."""

import math

import numpy as np

from .arrays import Floats, Ints


def total(values: Floats, assignment: Ints) -> float:
    """The correctly rounded sum of the indicators, over the assigned rows."""
    rows = np.flatnonzero(assignment >= 0)
    return math.fsum(values[rows, assignment[rows]].tolist()) + 0.0


def differences(
    values: Floats, assignment: Ints, offsets: Floats, sign: float, tolerance: float, s: int, t: int
) -> tuple[float, float, float]:
    """What rows s and t each gain by an exchange, and the increment. Near zero is zero."""
    cell, of_s, of_t = values.item, assignment.item(s), assignment.item(t)
    plain_s = sign * (cell(s, of_t) - cell(s, of_s))
    plain_t = sign * (cell(t, of_s) - cell(t, of_t))
    shift = sign * (offsets.item(of_t) - offsets.item(of_s))
    # Column offsets cancel in an increment, so it is read from the original matrix.
    d_s, d_t, increment = plain_s - shift, plain_t + shift, plain_s + plain_t
    return (
        0.0 if abs(d_s) <= tolerance else d_s,
        0.0 if abs(d_t) <= tolerance else d_t,
        0.0 if abs(increment) <= tolerance else increment,
    )


def added(running: float, error: float, value: float) -> tuple[float, float]:
    """A running sum plus a value, with the rounding error carried apart (Knuth's two-sum)."""
    result = running + value
    part = result - running
    return result, error + ((running - (result - part)) + (value - part))
