"""Any text in LaTeX: it stays text, and it compiles."""

from __future__ import annotations

import re
import unicodedata

_ESCAPES = str.maketrans(
    {mark: f"\\{mark}" for mark in "#$%&_{}"}
    | {mark: f"{{{mark}}}" for mark in "[]*"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "`": r"\textasciigrave{}",
        '"': r"\textquotedbl{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "−": "$-$",
        "×": r"$\times$",
        "→": r"$\to$",
        "≥": r"$\geq$",
        "≤": r"$\leq$",
        "ε": r"$\varepsilon$",
        "✓": r"$\checkmark$",
        "†": r"$\dagger$",
    }
)
_LIGATURE = re.compile(r"([-',])(?=\1)")
_KNOWN_TO_PDFLATEX = set("ßæÆøØœŒłŁđĐðÐþÞıŋŊ«»‘’“”„–—…£€°·§¿¡©®µ±²³½")
# Combining marks, and the commands that set them.
_ACCENTS = {
    chr(0x300 + at): command
    for at, command in zip(
        (0, 1, 2, 3, 4, 6, 7, 8, 10, 11, 12, 35, 38, 39, 40), "`'^~=u.\"rHvdcck", strict=True
    )
}


def latex_text(text: str) -> str:
    r"""Text with LaTeX's own characters escaped. Other scripts stay as they are.

    >>> print(latex_text("50% of \\x_1 -- [é]"))
    50\% of \textbackslash{}x\_1 -{}- {[}é{]}
    """
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    return _LIGATURE.sub(r"\1{}", "".join(filter(str.isprintable, text)).translate(_ESCAPES))


def stand_ins(source: str) -> tuple[str, bool]:
    r"""What pdflatex should print for the letters that it may lack, and whether any is foreign.

    A Latin letter is built from its accents. Any other is shown by its code.

    >>> print(stand_ins("ǎ中")[0])
    \DeclareUnicodeCharacter{01CE}{\v{a}}
    \DeclareUnicodeCharacter{4E2D}{{\tiny[U+4E2D]}}
    """
    lines, foreign = [], False
    for letter in sorted(set(source) - _KNOWN_TO_PDFLATEX):
        if letter.isascii():
            continue
        built, *marks = list(unicodedata.normalize("NFD", letter))
        if built.isascii() and built.isalpha():
            for command in filter(None, map(_ACCENTS.get, marks)):
                built = f"\\{command}{{{built}}}"
        else:
            built, foreign = f"{{\\tiny[U+{ord(letter):04X}]}}", True
        lines.append(f"\\DeclareUnicodeCharacter{{{ord(letter):04X}}}{{{built}}}")
    return "\n".join(lines), foreign
