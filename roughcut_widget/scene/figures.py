"""Numbers as a picture writes them: short, and so that the sums can be done again by hand."""

import math
from collections.abc import Sequence
from functools import lru_cache

from ..model.wording import number


def figure(value: float, digits: int = 3) -> str:
    """A number as the sentences write it, with a real minus sign."""
    return f"{'−' * (value < 0)}{number(abs(value), digits)}"


def signed(value: float) -> str:
    """A gain or a loss, with its sign."""
    return f"{'+' * (value > 0)}{figure(value)}"


@lru_cache(maxsize=4096)
def in_cell(value: float, letters: int) -> str:
    """A number in at most about ``letters`` characters.

    >>> in_cell(-0.4167, 4), in_cell(-0.4167, 7), in_cell(12.0, 4), in_cell(1234567, 4)
    ('−.42', '−0.417', '12', '1e6')
    """
    size = abs(value)
    if size == int(size) and size < 10**letters:
        text = f"{size:.0f}"
    elif 0.0005 <= size < 10**letters:
        most = 3 if size < 1 and letters >= 7 else 2
        decimals = max(
            2 * (size < 10) + (size < 0.005), min(most, letters - 1 - len(f"{size:.0f}"))
        )
        text = _trimmed(f"{size:.{decimals}f}")
        text = text.removeprefix("0") if letters < 5 else text
    else:
        mantissa, exponent = f"{size:.{0 if letters < 7 else 1}e}".split("e")
        text = f"{mantissa}e{int(exponent)}"
    return f"−{text}" if value < 0 else text


def exact_decimals(values: Sequence[float]) -> int | None:
    """The fewest decimals, up to two, that write all these values in full."""
    for decimals in range(3):
        if all(abs(v - round(v, decimals)) <= 1e-12 * abs(v) < 1 for v in map(float, values)):
            return decimals
    return None


def equation(
    terms: Sequence[float], result: float, *, minus: bool = False, digits: int = 3
) -> tuple[list[str], str, str]:
    """The terms of a sum or a difference, ``=`` or ``≈``, and the result, all rounded alike.

    >>> equation([0.41019, -0.31722], 0.72741, minus=True)
    (['0.41', '−0.317'], '=', '0.727')
    >>> equation([1 / 3, 1 / 3], 2 / 3)
    (['0.333', '0.333'], '≈', '0.667')
    """
    values = [*map(float, terms), float(result)]
    decimals, largest = exact_decimals(values), max(map(abs, values))
    if decimals is None:
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(result) or largest)))
    if decimals > 9 or largest >= 1e12:
        *texts, last = (figure(value, digits + 2) for value in values)
        return texts, "≈", last
    first, *rest, outcome = (round(value * 10**decimals) for value in values)
    is_exact = first + sum(rest) * (-1 if minus else 1) == outcome
    *texts, last = (
        "−" * (units < 0) + _trimmed(f"{abs(units) / 10**decimals:,.{decimals}f}")
        for units in (first, *rest, outcome)
    )
    return texts, "=" if is_exact else "≈", last


def added(terms: Sequence[float], result: float, digits: int = 3) -> str:
    """A sum in writing.

    >>> added([5, -3, 2], 4)
    '5 − 3 + 2 = 4'
    """
    texts, equals, last = equation(terms, result, digits=digits)
    return f"{' + '.join(texts).replace('+ −', '− ')} {equals} {last}"


def subtracted(left: float, right: float, result: float) -> str:
    """A difference in writing.

    >>> subtracted(6, -3, 9)
    '6 − (−3) = 9'
    """
    (first, second), equals, last = equation([left, right], result, minus=True)
    return f"{first} − {f'({second})' if second[0] == '−' else second} {equals} {last}"


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
