"""Documents as LaTeX that needs only the packages of a basic installation."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from ...model.checks import warn
from .document import Document, Entry, Section, Tableau
from .latex_text import latex_text, stand_ins

_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=18mm,bottom=20mm,footskip=9mm]{geometry}
\usepackage{amssymb,array,color,graphicx,iftex,longtable}
\ifPDFTeX
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
STAND_INS
\else
\usepackage{fontspec}
% Name a font here that has the letters of your names.
\IfFontExistsTF{DejaVu Serif}{\setmainfont{DejaVu Serif}[Scale=0.88]}{}
\fi
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6ex}
\setlength{\fboxsep}{1.5pt}
\raggedright
\definecolor{line}{rgb}{0.98,0.78,0.48}
\definecolor{shade}{rgb}{0.87,0.90,0.95}
\newlength{\cellwidth}
\newlength{\trial}
\newsavebox{\tableau}
% Make the cells at least as wide as some text.
\newcommand{\fit}[1]{\settowidth{\trial}{#1\enspace}\ifdim\trial>\cellwidth\cellwidth=\trial\fi}
% A cell: what lies behind it, and its text.
\newcommand{\cell}[2][]{\rule[-5pt]{0pt}{17pt}#1\makebox[\cellwidth]{#2}}
\newcommand{\behind}[2]{\rlap{\makebox[\cellwidth]{\smash{\color{#1}#2}}}}
\newcommand{\across}{\behind{line}{\rule[1.5pt]{\cellwidth}{4pt}}}
\newcommand{\down}{\behind{line}{\rule[-5pt]{4pt}{17pt}}}
\newcommand{\shaded}{\behind{shade}{\rule[-5pt]{\cellwidth}{17pt}}}
\newcommand{\note}[1]{\rlap{\makebox[\cellwidth][r]{\raisebox{7pt}[0pt]{\tiny#1\,}}}}
\newcommand{\stress}[1]{\underline{\textbf{#1}}}
\newcommand{\side}[1]{\multicolumn{1}{c}{\,\,#1\,\,}}
\newcommand{\name}[1]{\multicolumn{1}{r|}{\small#1\enspace}}
\newcommand{\grid}[1]{{\setlength{\tabcolsep}{0pt}\setlength{\cellwidth}{22pt}#1}}
% A heading, a tableau and the reason: side by side if there is room, and never parted.
\newcommand{\step}[3]{\par\sbox{\tableau}{#2}%
  \begin{minipage}{\linewidth}\rule{\linewidth}{0.2pt}\par\textbf{#1}\par\smallskip
  \ifdim\wd\tableau>0.52\linewidth
    \ifdim\wd\tableau>\linewidth\resizebox{\linewidth}{!}{\usebox{\tableau}}%
    \else\usebox{\tableau}\fi\par\medskip\raggedright#3%
  \else
    \usebox{\tableau}\hfill\parbox[t]{\dimexpr\linewidth-\wd\tableau-2em}{\raggedright#3}%
  \fi\end{minipage}\par}
\newcommand{\working}[2]{\par\hangindent1em{\small\textit{#1} #2}\par}
\begin{document}
"""
_LONGEST_LEVEL_NAME = 8
_LONGEST_WORD = 12
_MOST_LETTERS = 72
_LONGEST_NAME = 40


def as_latex(documents: Sequence[Document]) -> str:
    body = "\n\n\\clearpage\n".join("\n\n".join(_blocks(document)) for document in documents)
    declarations, foreign = stand_ins(body)
    if foreign:
        warn(
            "Some names have letters that pdflatex lacks, and shows by their codes. Compile with "
            "xelatex, and name a font that has them at the top of the file."
        )
    return f"{_PREAMBLE.replace('STAND_INS', declarations or '%')}{body}\n\n\\end{{document}}\n"


def _blocks(document: Document) -> Iterator[str]:
    yield f"\\section*{{{latex_text(document.title)}}}"
    yield from map(latex_text, document.paragraphs)
    yield from map(_section, document.sections)
    if document.listing:
        head, *rows = (_row(map(latex_text, row)) for row in document.listing)
        shares = _shares(document.listing)
        columns = "".join(
            rf">{{\raggedright\arraybackslash}}p{{{s:.2f}\linewidth}}" for s in shares
        )
        start = f"\\begin{{longtable}}{{@{{}}{columns}@{{}}}}"
        yield "\n".join([start, head, r"\hline\endhead", *rows, r"\end{longtable}"])
    if document.blanks:
        grids = "\\hspace{1.5em}\n".join(map(_tableau, document.blanks))
        yield f"{{\\lineskip=1.2em\n{grids}\\par}}"


def _shares(listing: Sequence[Sequence[str]]) -> list[float]:
    lengths = [2 + min(max(map(len, texts)), _LONGEST_NAME) for texts in zip(*listing, strict=True)]
    return [0.9 * length / sum(lengths) for length in lengths]


def _section(section: Section) -> str:
    reason = [rf"{latex_text(section.text)}\par\smallskip"]
    reason += (
        f"\\working{{{latex_text(a)}}}{{{latex_text(b)}}}" for a, b in section.labelled_sums()
    )
    if section.caption:
        reason.append(rf"\smallskip{{\footnotesize {latex_text(section.caption)}\par}}")
    parts = (latex_text(section.heading), _tableau(section.tableau), "\n".join(reason))
    return "\\step" + "\n".join(f"{{{part}}}" for part in parts)


def _tableau(tableau: Tableau) -> str:
    count = len(tableau.column_names)
    names = [rf"{{\small {_name(name)}}}" for name in tableau.column_names]
    stacks = [
        textwrap.wrap(name, _LONGEST_LEVEL_NAME, break_long_words=False)
        for name in tableau.column_names
    ]
    letters = max((len(line) for stack in stacks for line in stack), default=0)
    texts = [entry.text for entries in tableau.entries for entry in entries]
    texts += (text for side in tableau.below for text in side.texts)
    widest = [rf"\fbox{{\textbf{{{latex_text(max(texts, key=len))}}}}}"]
    if letters > _LONGEST_WORD or letters * count > _MOST_LETTERS or max(map(len, stacks)) > 3:
        names = [rf"\rotatebox{{90}}{{{name}\,}}" for name in names]
    else:
        lines = ("\\\\".join(rf"\strut {latex_text(line)}" for line in stack) for stack in stacks)
        names = [rf"{{\small\shortstack{{{stack}}}}}" for stack in lines]
        widest += names
    rule = f"\\cline{{2-{count + 1}}}"
    rows = [_sides(["", *names, *(_aside(side.heading) for side in tableau.right)]) + rule]
    for row, (name, entries) in enumerate(zip(tableau.row_names, tableau.entries, strict=True)):
        cells = [
            _entry(entry, row in tableau.row_lines, column in tableau.column_lines)
            for column, entry in enumerate(entries)
        ]
        sides = (f"\\side{{{_aside(side.texts[row])}}}" for side in tableau.right)
        rows.append(_row([f"\\name{{{_name(name)}}}", *cells, *sides]) + rule)
    for side in tableau.below:
        rows.append(
            _sides([rf"\rule{{0pt}}{{10pt}}{_aside(t)}" for t in (side.heading, *side.texts)])
        )
    fits = "".join(f"\\fit{{{text}}}" for text in widest)
    start = f"\\grid{{{fits}\\begin{{tabular}}[t]{{r|{'c|' * count}{'c' * len(tableau.right)}}}"
    return "\n".join([start, *rows, r"\end{tabular}}"])


def _entry(entry: Entry, across: bool, down: bool) -> str:
    text = latex_text(entry.text)
    if entry.stressed:
        text = f"\\textbf{{{text}}}" if entry.boxed else f"\\stress{{{text}}}"
    text = f"\\fbox{{{text}}}" if entry.boxed else text
    marks = r"\shaded" * entry.shaded + r"\across" * across + r"\down" * down
    marks += f"\\note{{{latex_text(entry.note)}}}" if entry.note else ""
    return f"\\cell[{marks}]{{{text}}}" if marks else f"\\cell{{{text}}}"


def _name(name: str) -> str:
    """A heading can't be broken, so a very long one is cut. The sentences have it whole."""
    return latex_text(name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…")


def _aside(text: str) -> str:
    return f"\\textit{{{latex_text(text)}}}" if text else ""


def _sides(texts: Iterable[str]) -> str:
    return _row(f"\\side{{{text}}}" for text in texts)


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"
