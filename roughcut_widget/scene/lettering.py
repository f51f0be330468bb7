"""Fitting text without a font at hand."""

import re
import unicodedata
from functools import lru_cache

from ..model.wording import number

_NARROW, _WIDE = "iIjlft.,:;'!|()[] -", "mwMW@%…"


@lru_cache(maxsize=4096)
def ems(text: str) -> float:
    """About how wide a text is in a sans-serif face, in font sizes. It errs on the wide side."""
    return sum(map(_em, text))


def _em(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in _NARROW:
        return 0.3
    return 0.9 if letter in _WIDE else 0.7 if letter.isupper() else 0.57


@lru_cache(maxsize=4096)
def shortened(text: str, most: float) -> str:
    """One line of at most ``most`` font sizes. A number at the end, which tells names apart, stays.

    >>> shortened("Evelyn Jefferson", 4.2), shortened("Machine 12", 3.6)
    ('Evelyn…', 'Ma…12')
    """
    text = " ".join(text[:200].split())
    if ems(text) <= most:
        return text
    ending = re.search(r"\(\d{1,5}\)$|\d{1,4}$", text)
    stem, tail = (text[: ending.start()], ending.group()) if ending else (text, "")
    while stem and ems(f"{stem}…{tail}") > most:
        stem = stem[:-1].rstrip()
    return f"{stem}…{tail}" if stem or tail else text[0]


def signed(value: float) -> str:
    """A gain or a loss, with its sign."""
    return f"{'+' if value > 0 else '−' if value < 0 else ''}{number(abs(value))}"


def in_cell(value: float, letters: int) -> str:
    """A number in at most about ``letters`` characters.

    >>> in_cell(-0.4167, 4), in_cell(-0.4167, 6), in_cell(12.0, 4), in_cell(1234567, 4)
    ('−.42', '−0.42', '12', '1e6')
    """
    size = abs(value)
    if size == int(size) and size < 10**letters:
        text = f"{size:.0f}"
    elif 0.005 <= size < 10**letters:
        decimals = max(2 * (size < 10), min(2, letters - 1 - len(f"{size:.0f}")))
        text = f"{size:.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
        text = text.removeprefix("0") if letters < 5 else text
    else:
        mantissa, exponent = f"{size:.{0 if letters < 7 else 1}e}".split("e")
        text = f"{mantissa}e{int(exponent)}"
    return f"−{text}" if value < 0 else text
