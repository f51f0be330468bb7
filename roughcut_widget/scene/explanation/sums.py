"""Numbers and small sums, written so that a reader can check them."""

from ...model.wording import number

_DIGITS = 4
_OPERATIONS = {"+": float.__add__, "−": float.__sub__, "×": float.__mul__}


def figure(value: float, digits: int = _DIGITS) -> str:
    """A number with a real minus sign.

    >>> figure(-0.123456)
    '−0.1235'
    """
    text = number(value, digits)
    return f"−{text[1:]}" if text.startswith("-") else text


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
