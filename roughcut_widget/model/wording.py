"""Numbers and lists as sentences and labels write them."""

from collections.abc import Sequence

ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


def number(value: float, digits: int = 3) -> str:
    """A number to ``digits`` significant figures, but never with its whole part rounded off.

    One that has just two decimals, as sums of money do, is written in full.

    >>> number(0.41666), number(1234.567), number(-2.0), number(3e-12), number(-0.0)
    ('0.417', '1,235', '-2', '3e-12', '0')
    >>> number(2700.75), number(14.25)
    ('2,700.75', '14.25')
    """
    if 1 <= abs(value) < 1e12 and abs(value - round(value, 2)) < 1e-13 * abs(value) < 1e-4:
        return f"{value:,.2f}".rstrip("0").rstrip(".")
    if 10**digits - 0.5 <= abs(value) < 1e15:
        return f"{value:,.0f}"
    return f"{value + 0.0:.{digits}g}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun.

    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 4) -> str:
    """Names joined as in a sentence, cut short after ``most``.

    >>> listed(["a", "b", "c"]), listed(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    shown = list(names) if len(names) <= most else [*names[:most], f"{len(names) - most:,} more"]
    return "".join(shown) if len(shown) < 2 else f"{', '.join(shown[:-1])} and {shown[-1]}"
