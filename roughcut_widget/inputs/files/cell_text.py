"""What one cell's text means."""

from __future__ import annotations

import math
import re
from enum import Enum, auto
from functools import lru_cache

from ..yes_no import MARKS, UNKNOWN

#: Ends a number that the file stored as a number, so that no decimal mark is guessed for it.
#: ``float`` and ``str.strip`` both pass over it.
STORED = "\f"

Number = float | int

_TYPOGRAPHY = str.maketrans("−–‐‑－＋．，％\u00a0\u202f\u2009’", "-----+.,%   '")
_CURRENCY = "$€£¥₹"
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?) ?(?:[{_CURRENCY}] ?(?P<late_sign>[+-]?))?"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)(?P<exponent>[eE][+-]?\d+)?"
    rf" ?(?P<unit>[%{_CURRENCY}]?)(?P<last_sign>-?)"
)
_PLAIN = re.compile(rf"-?\d{{1,30}}([.,]\d+)?{STORED}?")
_WITH_POINT = re.compile(r"(\d*|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?")
_WITH_COMMA = re.compile(r"(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?")
_INFINITY = re.compile(r"'?([+-]?)(inf|infinity|∞)", re.IGNORECASE)
_GUARDED = re.compile(r"'(?=['\s]*[=+\-@＝＋－＠])")
_AS_FORMULA = re.compile(r'="([^"]*)"')
_DASHES = ("-", "–", "—")


class Kind(Enum):
    BLANK = auto()
    NUMBER = auto()
    MARK = auto()
    UNKNOWN = auto()
    TEXT = auto()


@lru_cache(maxsize=4096)
def kind(cell: str) -> Kind:
    """Which sort of thing a cell holds.

    >>> [kind(cell).name for cell in ("1.234,5", "Yes", "?", "Crane")]
    ['NUMBER', 'MARK', 'UNKNOWN', 'TEXT']
    """
    if not cell:
        return Kind.BLANK
    if _PLAIN.fullmatch(cell) or readings(cell) != (None, None):
        return Kind.NUMBER
    word = cell.lower()
    if word in UNKNOWN or word in _DASHES:
        return Kind.UNKNOWN
    return Kind.MARK if word in MARKS else Kind.TEXT


def readings(cell: str) -> tuple[Number | None, Number | None]:
    """A cell's value if the decimal mark is a point, and if it is a comma.

    >>> readings("1,234"), readings("−2,5"), readings("$(3)")
    ((1234.0, 1.234), (None, -2.5), (-3.0, -3.0))
    """
    if cell.endswith(STORED):
        return float(cell), float(cell)
    if len(cell) > 400:
        return None, None
    text = cell.translate(_TYPOGRAPHY)
    if infinity := _INFINITY.fullmatch(text):
        return float(f"{infinity[1]}inf"), float(f"{infinity[1]}inf")
    if text.endswith(")") and text.lstrip(f"{_CURRENCY} ").startswith("("):
        text = "-" + text[:-1].replace("(", "", 1)
    parts = _DRESSED.fullmatch(text)
    if parts is None or len(sign := "".join(filter(None, parts.group(1, 2, 6)))) > 1:
        return None, None
    digits, exponent = parts["digits"], parts["exponent"] or ""
    if parts["unit"] == "%":
        exponent = f"e{int(exponent[1:] or 0) - 2}"

    def value(pattern: re.Pattern[str], mark: str) -> Number | None:
        if not pattern.fullmatch(digits):
            return None
        plain = sign + re.sub(rf"[^\d{mark}]", "", digits).replace(mark, ".") + exponent
        result = float(plain)
        if math.isinf(result):
            return None
        # An integer that a float would round is kept whole, for the checks to refuse.
        is_whole = mark not in digits and not exponent
        return int(plain) if is_whole and int(plain) != result else result

    return value(_WITH_POINT, "."), value(_WITH_COMMA, ",")


def number(cell: str, decimal: str | None = None) -> Number | None:
    """A cell's value, or ``None``. ``decimal`` matters only where both readings are possible."""
    with_point, with_comma = readings(cell)
    if with_point is None or (decimal == "," and with_comma is not None):
        return with_comma
    return with_point


def name(cell: str) -> str:
    """A cell as a name, less the guards that keep a spreadsheet from evaluating it.

    >>> name("'=1+1"), name('="007"'), name("'t Hooft")
    ('=1+1', '007', "'t Hooft")
    """
    if formula := _AS_FORMULA.fullmatch(cell):
        return formula[1]
    return cell[1:] if _GUARDED.match(cell) else cell.removesuffix(STORED)


def quoted(text: str) -> str:
    """Text from a file, short enough for a message."""
    text = text.replace(STORED, "")
    return repr(text if len(text) <= 50 else f"{text[:49]}…")
