"""The ways in which people write yes, no and "not known" in a table."""

from collections.abc import Set

TICKS = frozenset({"x", "×", "✓", "✔", "☑", "√", "•", "●"})
YES = TICKS | {"1", "true", "t", "yes", "y", "wahr", "vrai", "verdadero"}
NO = frozenset({"0", "false", "f", "no", "n", "falsch", "faux", "falso", "-", "–", "—", "✗", "✘"})
MARKS = YES | NO
UNKNOWN = frozenset({"?", "na", "n/a", "#n/a", "<na>", "nan", "null"})

_LETTER_SETS = ({"y", "n"}, {"t", "f"}, {"x"})


def are_marks(words: Set[str]) -> bool:
    """Whether these lower-case words all say yes or no.

    Letters from different pairs are the values of a category, not two ways to say yes.

    >>> are_marks({"yes", "n", "0"}), are_marks({"x", "y"})
    (True, False)
    """
    letters = {word for word in words if word in ("x", "y", "n", "t", "f")}
    return words <= MARKS and any(letters <= allowed for allowed in _LETTER_SETS)
