"""One name that is typed in several ways, which would otherwise become several columns."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from ..cell_text import quoted

#: In a code, such as a or xK7, a capital may be all that tells two things apart.
_CODE = re.compile(r"\S\S?|\S*\d\S*")


def key_of(name: str) -> str:
    """What the spellings of one name have in common.

    >>> key_of("Night  Owls."), key_of("A")
    ('night owls', 'A')
    """
    plain = " ".join(unicodedata.normalize("NFKC", name).split())
    return plain if _CODE.fullmatch(plain) else plain.casefold().rstrip(".")


def usual_spellings(names: Iterable[str], notes: list[str]) -> dict[str, str]:
    """The commonest spelling of each name, in order of first appearance."""
    counts = Counter(names)
    keys = {name: key_of(name) for name in counts}
    usual = {keys[name]: name for name, _ in reversed(counts.most_common())}
    spellings = {name: usual[key] for name, key in keys.items()}
    if odd := [name for name, spelling in spellings.items() if name != spelling]:
        more = f", and {len(odd) - 1:,} more likewise" if len(odd) > 1 else ""
        notes.append(
            f"{quoted(odd[0])} was read as {quoted(spellings[odd[0]])}{more}. Capitals, spaces and "
            "a last full stop don't tell names apart."
        )
    return spellings
