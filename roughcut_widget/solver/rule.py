"""The arithmetic of one exchange, which every path shares so that all agree to the bit.

Numba compiles ``differences``, ``verdict`` and ``added`` as they stand, so keep them to plain
arithmetic. ``sign`` is 1 when maximising and -1 when minimising.
"""

import math

import numpy as np

from .arrays import Floats, Ints

GO_ON, NEGATIVE_INCREMENT, ZERO_DIFFERENCE, STEP_LIMIT = range(4)


def total(values: Floats, assignment: Ints) -> float:
    """The correctly rounded sum of the indicators, over the assigned rows."""
    rows = np.flatnonzero(assignment >= 0)
    return math.fsum(values[rows, assignment[rows]].tolist()) + 0.0


def differences(
    values: Floats, assignment: Ints, offsets: Floats, sign: float, tolerance: float, s: int, t: int
) -> tuple[float, float, float]:
    """What rows s and t each gain by an exchange, and the increment. Near zero is zero."""
    of_s, of_t = assignment[s], assignment[t]
    plain_s = sign * (values[s, of_t] - values[s, of_s])
    plain_t = sign * (values[t, of_s] - values[t, of_t])
    shift = sign * (offsets[of_t] - offsets[of_s])
    # Column offsets cancel in an increment, so it is read from the original matrix.
    d_s, d_t, increment = plain_s - shift, plain_t + shift, plain_s + plain_t
    return (
        0.0 if abs(d_s) <= tolerance else d_s,
        0.0 if abs(d_t) <= tolerance else d_t,
        0.0 if abs(increment) <= tolerance else increment,
    )


def verdict(is_candidate: bool, d_s: float, d_t: float, steps_left: int) -> int:
    """The first stop rule that applies to the best pair, or ``GO_ON``."""
    if not is_candidate:
        return NEGATIVE_INCREMENT
    if max(d_s, d_t) <= 0:
        return ZERO_DIFFERENCE
    return GO_ON if steps_left > 0 else STEP_LIMIT


def added(running: float, error: float, value: float) -> tuple[float, float]:
    """A running sum plus a value, with the rounding error carried apart (Knuth's two-sum)."""
    result = running + value
    part = result - running
    return result, error + ((running - (result - part)) + (value - part))
