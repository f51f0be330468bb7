"""Fitting text without a font at hand."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

_NARROW, _WIDE = "iIjlft.,:;'!|()[] -\N{NO-BREAK SPACE}", "mwMW@%…"


@lru_cache(maxsize=4096)
def ems(text: str) -> float:
    """About how wide a text is in a sans-serif face, in font sizes. It errs on the wide side."""
    return sum(map(_em, text))


@lru_cache(maxsize=1024)
def _em(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in _NARROW:
        return 0.3
    return 1.0 if letter in "→⇄" else 0.9 if letter in _WIDE else 0.7 if letter.isupper() else 0.57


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


def distinct(names: Sequence[str], most: float) -> list[str]:
    """Each name shortened, in its middle where the beginnings alone would read alike.

    >>> distinct(["Amsterdam depot north", "Amsterdam depot south", "Delft"], 6)
    ['Amst…north', 'Amst…south', 'Delft']
    """
    short = [shortened(name, most) for name in names]
    times = Counter(short)
    return [
        _without_middle(name, most) if times[text] > 1 and text.endswith("…") else text
        for name, text in zip(names, short, strict=True)
    ]


@lru_cache(maxsize=4096)
def _without_middle(text: str, most: float) -> str:
    tail = text.split()[-1][-40:]
    while len(tail) > 1 and ems(tail) > most / 2:
        tail = tail[1:]
    return shortened(text, most - ems(tail)).removesuffix("…") + "…" + tail


@lru_cache(maxsize=1024)
def wrapped(text: str, most: float, lines: int) -> tuple[str, ...] | None:
    """The text broken between words, if it then fits in that many lines of that width.

    >>> wrapped("one two three", 4, 2), wrapped("one two three", 4, 1)
    (('one two', 'three'), None)
    """
    done = [""]
    for word in text[:400].split(" "):
        if ems(longer := f"{done[-1]} {word}".strip()) <= most:
            done[-1] = longer
        elif ems(word) <= most:
            done.append(word)
        else:
            return None
    return tuple(done) if len(done) <= lines and len(text) <= 400 and "\n" not in text else None
