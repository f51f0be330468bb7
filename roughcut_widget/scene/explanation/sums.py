"""Numbers and small sums, written so that a reader can check them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.options import ROUNDING
from ...model.state import State
from ...model.wording import number
from .. import figures

#: What is worked out, and the sum.
Line = tuple[str, str]

_DIGITS = 4
_OPERATIONS = {"+": float.__add__, "−": float.__sub__, "×": float.__mul__}


class Working(NamedTuple):
    """Some sums, and a sentence on where their numbers come from."""

    lines: list[Line]
    caption: str = ""


def figure(value: float, digits: int = _DIGITS) -> str:
    """A number with a digit more than a picture gives it.

    >>> figure(-0.123456)
    '−0.1235'
    """
    return figures.figure(float(value), digits)


def signed(value: float) -> str:
    """A gain or a loss.

    >>> signed(2.0), signed(0.0), signed(-2.0)
    ('+2', '0', '−2')
    """
    return f"+{figure(value)}" if value > 0 else figure(value)


def term(value: float, digits: int = _DIGITS) -> str:
    """A number that follows an operator."""
    return f"({figure(value, digits)})" if value < 0 else figure(value, digits)


def equation(left: float, operator: str, right: float, result: float) -> str:
    """One operation, with enough digits that no term is lost in the rounding of another.

    >>> equation(0.5, "−", -0.25, 0.75), equation(1000.004, "−", 1000.001, 0.003)
    ('0.5 − (−0.25) = 0.75', '1000.004 − 1000.001 = 0.003')
    """
    sizes = [abs(value) for value in (left, right, result) if value]
    slack = 0.01 * min(sizes, default=0.0)

    def adds_up(digits: int) -> bool:
        a, b, c = (float(number(value, digits).replace(",", "")) for value in (left, right, result))
        return abs(_OPERATIONS[operator](a, b) - c) <= slack

    digits = next(filter(adds_up, range(_DIGITS, 16)), _DIGITS)
    return f"{figure(left, digits)} {operator} {term(right, digits)} = {figure(result, digits)}"


def long_sum(terms: Sequence[float], total: float, most: int) -> str:
    """A sum, cut short after ``most`` terms.

    >>> long_sum([4, -1, 2], 5, most=2)
    '4 + (−1) + … = 5'
    """
    if len(terms) < 2:
        return figure(total)
    shown = [figure(terms[0]), *map(term, terms[1:most]), *["…"] * (len(terms) > most)]
    return f"{' + '.join(shown)} = {figure(total)}"


def sum_of_cells(state: State, most: int) -> str:
    assignment = state.assignment
    rows = np.flatnonzero(assignment >= 0)[: most + 1]
    cells = [tidy(state, state.problem.values[row, assignment[row]]) for row in rows]
    return long_sum(cells, tidy(state, state.objective), most)


def tidy(state: State, value: float) -> float:
    """Zero in place of the rounding that a sum which cancels leaves, such as 1.1e-16."""
    return 0.0 if abs(value) <= min(ROUNDING * state.problem.scale, 1e-9) else float(value)
