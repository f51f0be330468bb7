"""Numbers and lists as sentences and labels write them."""

from collections.abc import Sequence


def number(value: float, digits: int = 3) -> str:
    """A number to ``digits`` significant figures, but never with its whole part rounded off.

    >>> number(0.41666), number(1234.6), number(-2.0), number(3e-12), number(-0.0)
    ('0.417', '1,235', '-2', '3e-12', '0')
    """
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
