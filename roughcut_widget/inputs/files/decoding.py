"""From bytes to text."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from ...model.errors import InputError, Mend, Note
from .cell_text import quoted

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_SAMPLE = 2**20
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x1a\x1c-\x1f]")
_STRAY_NUL = re.compile(r"\0[^\0\s,;|\"]")
_ESCAPED = re.compile("[\udc80-\udcff]")
_FIELD = re.compile(rb"[^,;\t\r\n\"]+")


class Decoded(NamedTuple):
    text: str
    encoding: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """The text of a file. A byte-order mark settles the encoding; a guess comes with a note.

    >>> decode("Zoë".encode("utf-16"))[:2]
    ('Zoë', 'UTF-16')
    """
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding := marked or encoding or _unmarked_utf16(data[:4096]):
        return Decoded(_checked(_strictly(data, encoding)), encoding)
    try:
        return Decoded(_checked(data.decode()), "UTF-8")
    except UnicodeDecodeError:
        _checked(data[:_SAMPLE].decode("latin-1"))
    words = _foreign_words(data)
    if _mostly_utf8(b"\n".join(words)):
        return _patched(data)
    encoding = _code_page(words)
    note = Note(
        f"The file is not UTF-8, so it was read as {encoding}, which gives "
        f"{quoted(words[0].decode(encoding, 'replace'))}. If that is wrong, save it as UTF-8.",
        Mend("Or, if it is in another code page such as cp1250", "encoding", "cp1250"),
    )
    return Decoded(_checked(_strictly(data, encoding)), encoding, (note,))


def _mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="surrogateescape")
    strays = len(_ESCAPED.findall(text))
    return sum(not letter.isascii() for letter in text) > 3 * strays


def _patched(data: bytes) -> Decoded:
    """UTF-8 that was later edited by a program that writes cp1252."""
    text = data.decode(errors="surrogateescape")
    line = _ESCAPED.split(text, maxsplit=1)[0].count("\n") + 1
    text = _ESCAPED.sub(
        lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )
    note = f"Line {line:,} has a letter that is not UTF-8. It was read as cp1252: check the name."
    return Decoded(_checked(text), "UTF-8", (note,))


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"Line {line:,} is not valid {encoding}. Save the file as UTF-8.",
            Mend("Or, if it is in a code page such as cp1252", "encoding", "cp1252"),
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{encoding!r} is not a text encoding.", Mend("To name one", "encoding", "cp1252")
        ) from None


def _checked(text: str) -> str:
    # Old programs end a file with Ctrl-Z or pad it with NULs.
    text = text.rstrip("\x1a\0").lstrip("\ufeff")
    if _STRAY_NUL.search(text, 0, 4096) or _CONTROL.search(text, 0, 4096):
        raise InputError(
            "The file is not text, nor in a known format. Save the table as CSV or as .xlsx."
        )
    # Fixed-width exports pad their names with NULs, and printouts have page breaks.
    return text.replace("\0", " ").replace("\f", " ")


def _unmarked_utf16(start: bytes) -> str | None:
    """Separators and digits are ASCII, so every other byte of theirs is zero."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) // 16, 4 * min(even, odd)):
        return "UTF-16BE" if even > odd else "UTF-16LE"
    return None


def _foreign_words(data: bytes) -> list[bytes]:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 40) if first else 0
    fields = _FIELD.findall(data, start, start + _SAMPLE)
    return list(dict.fromkeys(field for field in fields if not field.isascii()))[:500]


def _code_page(words: list[bytes]) -> str:
    sample = b"\n".join(words)
    high = len(re.findall(rb"[\x80-\xff]", sample))
    # Latin scripts have the odd accent among ASCII letters. Only for other scripts do a few
    # names give a statistical detector enough to go on.
    if high >= 4 and high > len(re.findall(rb"[A-Za-z]", sample)):
        from charset_normalizer import from_bytes

        matches = list(from_bytes(sample, cp_isolation=_OTHER_SCRIPTS))
        # Words that are capitalised like names are hardly ever two-byte characters misread.
        for encoding in [*(match.encoding for match in matches), "cp1251"]:
            text = sample.decode(encoding, "replace")
            if encoding in ("cp1251", "cp1253") and text.istitle() and not _oddities(text):
                return encoding
        if matches:
            return min(matches, key=lambda match: _oddities(str(match))).encoding
    return min(_LATIN, key=lambda encoding: _oddities(sample.decode(encoding, "replace")))


def _oddities(text: str) -> int:
    """How often the text does what names don't: a symbol in a word, a capital after a small."""
    count = 100 * text.count("\ufffd")
    for before, letter, after in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if letter.isascii() or letter in "’–—“”°\u00a0":
            continue
        # Almost any bytes are valid as half-width katakana, which few files really hold.
        if letter.isalpha() and letter not in "ˆƒªº" and not "\uff61" <= letter <= "\uff9f":
            count += letter.isupper() and before.islower()
        else:
            count += before.isalpha() or after.isalpha()
    return count
