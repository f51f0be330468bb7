"""Text in rows and columns: find its separator, and split it."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from ...model.errors import InputError
from ..yes_no import TICKS
from .cell_text import Kind, kind, quoted
from .limits import MAX_COLUMNS, MAX_LINES, check_shape, too_many_rows
from .rows import JOIN, Sheet, packed

_ALIGNED = "  "
_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_COMMENT = re.compile(r" *(#+|//|%)( |$)")
_RULE = re.compile(r"[-=+|: ]+")
_WORD = re.compile(r'"([^"]*(?:""[^"]*)*)"(?![^ \t])|([^ \t]+)')
_FILLED = re.compile(r'[^\s,;|"=+:\-\0\x1a\ufeff\u200b\u2060]')
_NO_ROW = re.compile(r"#|```")
_SENTENCE = re.compile(
    r"^(Table|Figure|Matrix|Example|Problem) \d+\.?( [^\W\d]|$)|\w[,:] [^\W\d]|:$"
    r"| (of|the|for|in|and|per|by|from) \w"
)
_MOST_BREAKS = 10
_SAMPLE_LINES = 60
_SAMPLE_CELLS = 40
_SAMPLE_LENGTH = 1000


def split_lines(text: str) -> list[str]:
    """The lines, whichever way they end. ``splitlines`` would also break at U+2028 and its kin."""
    if text.count("\n") > MAX_LINES or text.count("\r") > 2 * MAX_LINES:
        raise too_many_rows()
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n")


def read_delimited(lines: list[str]) -> Sheet:
    """The rows of CSV and its kin.

    >>> read_delimited(["1,5;2", "3;4,5"]).format
    'text with semicolons'
    """
    declared = _DECLARATION.fullmatch(lines[0])
    if declared:
        lines = ["", *lines[1:]]
    separator = declared[1] if declared else _separator(_head(lines))
    sheet = Sheet(
        f"text with {_NAMES.get(separator[0], repr(separator))}", "line", separator=separator[0]
    )
    comments: list[tuple[int, str]] = []
    for line, cells, width in _records(lines, separator, comments):
        sheet.add(line, cells, width)
    _note_comments(sheet, comments)
    if sheet.rows:
        model = lines[sheet.rows[len(sheet.rows) // 2].line - 1]
        for row in sheet.rows[: min(len(sheet.rows) // 2, _SAMPLE_LINES)]:
            if _is_sentence(lines[row.line - 1], separator, model):
                sheet.sentences.add(row.line)
    return sheet


def _is_sentence(line: str, separator: str, model: str) -> bool:
    if '"' in line or len(line) > 300 or not line[:1].isalpha():
        return False
    if separator == ",":
        return line.count(", ") == line.count(",") > 0 and ", " not in model
    return separator == " " and _SENTENCE.search(line) is not None


def may_be_passed_over(line: str) -> bool:
    """Whether a line might be no row at all: an empty one, a comment or a rule.

    >>> [may_be_passed_over(line) for line in ('"";""', "# costs", "|--|--|", ",,x")]
    [True, True, True, False]
    """
    return not _FILLED.search(line) or bool(_COMMENT.match(line) or _NO_ROW.match(line))


def _records(
    lines: Sequence[str], separator: str, comments: list[tuple[int, str]]
) -> Iterator[tuple[int, str, int]]:
    """Each record's first line, packed cells and count of cells."""
    numbered = enumerate(lines, 1)
    for at, line in numbered:
        if not line and at > 1 and not lines[at - 2]:
            continue
        if len(line) > MAX_COLUMNS:
            spaced = separator.isspace() and separator != "\t"
            check_shape(
                1, len(line.split(None, MAX_COLUMNS + 1)) - 1 if spaced else line.count(separator)
            )
        if _COMMENT.match(line):
            comments.append((at, line))
        elif line.startswith("```") or (("---" in line or "===" in line) and _RULE.fullmatch(line)):
            continue
        elif '"' not in line and separator.strip(" ") and _is_tidy(line, separator):
            first, mark, rest = line.partition(separator)
            joined = packed([first]) + (mark + rest).replace(separator, JOIN)
            yield at, joined, line.count(separator) + 1
        else:
            cells = _split(at, line, separator, numbered)
            yield at, packed(cells), len(cells) or 1


def _is_tidy(line: str, separator: str) -> bool:
    """Whether no cell after the first can need trimming."""
    rest = line.partition(separator)[2]
    return rest.isascii() and not any(space in rest for space in " \t\f\v" if space != separator)


def _split(at: int, line: str, separator: str, following: Iterator[tuple[int, str]]) -> list[str]:
    if separator == _ALIGNED:
        return re.split(r"[ \t]{2,}|\t", line.strip())
    if separator == " ":
        if '"' not in line and line.isascii():
            return line.split()
        while _opens_quotation(line) and line.count("\n") < _MOST_BREAKS:
            line += "\n" + next(following, (0, ""))[1]
        if _opens_quotation(line):
            raise _not_closed(at, line)
        return [bare or inner.replace('""', '"') for inner, bare in _WORD.findall(line)]
    if '"' not in line:
        return line.split(separator)

    def needed_lines() -> Iterator[str]:
        yield line + "\n"
        yield from (text + "\n" for _, text in following)
        raise csv.Error

    try:
        return next(csv.reader(needed_lines(), delimiter=separator, skipinitialspace=True))
    except (csv.Error, ValueError):
        raise _not_closed(at, line) from None


def _opens_quotation(line: str) -> bool:
    return line.count('"') % 2 == 1 and any(bare[:1] == '"' for _, bare in _WORD.findall(line))


def _not_closed(at: int, line: str) -> InputError:
    return InputError(
        f"Line {at:,} opens a quotation mark that is not closed, or has a very long cell: "
        f"{quoted(line.rstrip())}. Close the mark, or remove it."
    )


def _head(lines: list[str]) -> list[str]:
    """The start of the first lines that hold anything, never cut within quotation marks."""
    head = []
    filled = (line for line in lines if line.strip() and not _COMMENT.match(line))
    for line in islice(filled, 2 * _SAMPLE_LINES):
        start = line[:_SAMPLE_LENGTH]
        cut_in_quotes = len(start) < len(line) and start.count('"') % 2
        head.append(start.rpartition('"')[0] if cut_in_quotes else start)
    return head


def _separator(lines: list[str]) -> str:
    samples = {separator: _sample(lines, separator) for separator in _NAMES}
    scores = {separator: _score(rows) for separator, rows in samples.items()}
    best = max("\t;|,", key=scores.__getitem__)
    # Names often hold spaces and numbers may hold commas, but neither holds the other three.
    mostly_split = 2 * sum(len(row) > 1 for row in samples[best]) >= len(samples[best])
    # Where numbers are parted by spaces, the other marks may merely stand in some of the names.
    is_stray = best in ";|" and any(len(row) == 1 for row in samples[best][1:])
    if is_stray and _is_even(samples[" "]) and scores[" "] > max(scores[best], 0.7):
        return " "
    if best == ";" and _holds_lists(samples[","], samples[";"]):
        return ","
    if best != "," and scores[best] > 0.3 and mostly_split:
        return " " if best == "\t" and _only_aligns(samples["\t"], samples[" "]) else best
    aligned = _sample(lines, _ALIGNED)
    if scores[best] >= max(scores[" "], _score(aligned)):
        return best if scores[best] else ","
    words = samples[" "]
    split_names = len(words) > 2 and len({row[0] for row in words[1:]}) == 1
    if _is_even(words) and not (split_names and kind(words[1][0]) is Kind.TEXT):
        return " "
    return _ALIGNED if _is_even(aligned) and _score(aligned) > 0.5 else " "


def _holds_lists(by_commas: list[list[str]], by_semicolons: list[list[str]]) -> bool:
    """Whether semicolons only part the items within a cell, as forms write them."""
    widths = {len(row) for row in by_commas}
    are_joined = all(_cell_score(row[0]) == 0 for row in by_semicolons)
    return len(widths) == 1 and widths != {1} and len(by_semicolons[0]) == 1 and are_joined


def _sample(lines: list[str], separator: str) -> list[list[str]]:
    rows = []
    try:
        records = (record for record in _records(lines, separator, []) if record[1].strip(JOIN))
        for _, cells, width in islice(records, _SAMPLE_LINES):
            shown = cells.split(JOIN, _SAMPLE_CELLS)[:_SAMPLE_CELLS]
            rows.append(shown + [""] * (width - len(shown)))
    except InputError:
        # If this is the separator, the full reading will meet the same fault and report it.
        return rows or [line.split(separator, _SAMPLE_CELLS) for line in lines[:_SAMPLE_LINES]]
    return rows


def _score(rows: list[list[str]]) -> float:
    """How much the rows look like a table: most of them split, and into values or plain words."""
    split = [row[:_SAMPLE_CELLS] for row in rows if len(row) > 1]
    if not split:
        return 0.0
    # A lone cell may be a title, so it counts against the separator only a little.
    lone = sum(1 if kind(row[0]) is Kind.NUMBER else 0.5 for row in rows if len(row) == 1)
    return sum(sum(map(_cell_score, row)) / len(row) for row in split) / (len(split) + lone)


def _cell_score(cell: str) -> float:
    if kind(cell) is not Kind.TEXT:
        return 1.0
    if re.search(r'[\t;|]|,(?! )|^"|"$', cell) or not any(map(str.isalpha, cell)):
        return 0.0
    return 0.6


def _is_even(rows: list[list[str]]) -> bool:
    """Whether the rows below any titles are of one width, but for a header one cell short."""
    widths = [len(row) for row in rows if len(row) > 1]
    if not widths:
        return False
    usual = Counter(reversed(widths)).most_common(1)[0][0]
    return widths[0] in (usual, usual - 1) and set(widths[1:]) <= {usual}


def _only_aligns(by_tabs: list[list[str]], by_spaces: list[list[str]]) -> bool:
    """Whether runs of tabs line the columns up, and so don't stand for empty cells."""
    words = {cell.lower() for row in by_spaces[1:] for cell in row[1:]}
    uneven = len({len(row) for row in by_tabs[1:]}) > 1
    filled = [sum(map(bool, row)) for row in by_tabs]
    same_cells = filled == [len(row) for row in by_spaces]
    return uneven and same_cells and _is_even(by_spaces) and not words <= TICKS | {"1"}


def _note_comments(sheet: Sheet, comments: list[tuple[int, str]]) -> None:
    if sheet.separator in (None, " ") or not sheet.rows or sheet.rows[-1].width < 2:
        return
    for at, line in comments:
        last_cell = line.rpartition(sheet.separator)[2]
        is_row = line.count(sheet.separator or ",") + 1 == sheet.rows[-1].width
        if is_row and last_cell and not last_cell.startswith(" "):
            sheet.notes.append(
                f"Line {at:,} was left out as a comment: {quoted(line)}. "
                "If it is part of the table, put its first cell in quotation marks."
            )
            return
