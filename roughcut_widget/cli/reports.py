"""What the commands print."""

from __future__ import annotations

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..model.errors import InputError, Mend, Note
from ..model.outcome import choices_met
from ..model.state import State
from ..model.wording import counted

if TYPE_CHECKING:
    from ..cells.state import Cells

#: The options whose flag has another name, and those that no flag stands for.
_FLAGS = {"n_clusters": "clusters", "maximize": "minimize", "python": None}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


class Report(NamedTuple):
    """One result, for programs and for people."""

    fields: dict[str, Any]
    lines: list[str]


def in_flags(message: str | InputError) -> str:
    """A note or an error, with its mends as flags.

    >>> in_flags(Note("It is odd.", Mend("To leave it out", "drop", ["shoe size"])))
    'It is odd. To leave it out, pass --drop "shoe size".'
    """
    return (message.note if isinstance(message, InputError) else Note(message)).worded(_as_flag)


def _as_flag(mend: Mend) -> str | None:
    flag, value = _FLAGS.get(mend.option, mend.option), mend.value
    if mend.option == "maximize":
        value = None if value else True
    if mend.option == "diagonal" and value:
        flag, value = "no-diagonal", None
    if flag is None or value is None:
        return flag and f"leave out --{flag}"
    if isinstance(value, bool):
        return f"pass --{'' if value else 'no-'}{flag}"
    words = [str(word) for word in (value if isinstance(value, list) else [value])]
    if any(word.startswith("-") for word in words):
        return "pass " + " ".join(f"--{flag}={_argument(word)}" for word in words)
    return f"pass --{flag} {' '.join(map(_argument, words))}"


def _argument(word: str) -> str:
    """Double quotation marks are the one kind that cmd.exe and POSIX shells both know."""
    if re.fullmatch(r"[\w=+-][\w.=+-]*(?<!\.)", word):
        return word
    if re.search(r'["$`\\!]', word) and os.name != "nt":
        return shlex.quote(word)
    quoted = subprocess.list2cmdline([f" {word}"])
    return quoted[0] + quoted[2:]


def printable(text: str) -> str:
    """Text with its control characters spelt out, so that a name can't steer the terminal."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def solve_report(state: State) -> Report:
    problem, frame = state.problem, state.to_frame()
    notes = frame["note"].tolist() if "note" in frame else [""] * len(frame)
    rows = [
        [str(name), str(column), "" if note else f"{value + 0.0:.12g}", str(cluster), note]
        for name, column, value, cluster, note in zip(
            frame.index, frame["column"], frame["value"], frame["cluster"], notes, strict=True
        )
    ]
    fields = _state_fields(state) | {
        "column_names": state.column_names,
        "iteration": state.iteration,
        "feasible": state.feasible,
        "dummy_rows": problem.dummy_rows,
        "dummy_columns": problem.dummy_columns,
    }
    if problem.capacities is not None:
        fields |= _real_columns(state)
    if not state.maximize and (met := choices_met(problem, state.assignment)):
        fields["choices"] = {"counts": met.counts, "none": met.unplaced}
    table = _table([["row", "column", "value", "cluster", "note" if any(notes) else ""], *rows])
    total = f"Total: {state.objective + 0.0:.12g}, after {counted(state.iteration, 'exchange')}."
    return Report(fields, [*table, "", total, in_flags(state.message)])


def _real_columns(state: State) -> dict[str, Any]:
    """The fields that would otherwise count a column's places. All dummy columns count as one."""
    problem = state.problem
    (rows, width), count = problem.block.shape, len(problem.first_places)
    names = [(problem.column_names or ())[at] for at in problem.first_places]
    return {
        "assignment": problem.real_columns[state.assignment[:rows]].clip(max=count).tolist(),
        "names": state.names and state.names[:rows],
        "column_names": names + ["dummy"] * (rows > width),
        "clusters": [real for each in state.clusters if (real := [r for r in each if r < rows])],
        "labels": state.labels[:rows].tolist(),
        "dummy_rows": [],
        "dummy_columns": [count] * (rows > width),
        "capacities": problem.capacities,
    }


def cluster_report(state: State) -> Report:
    lines = [
        f"Cluster {at} ({len(members):,}): {_members(members, state.names)}"
        for at, members in enumerate(state.clusters)
    ]
    return Report(_state_fields(state), [*lines, "", in_flags(state.message)])


def cells_report(cells: Cells) -> Report:
    machines, parts = cells.machine_cells.tolist(), cells.part_cells.tolist()
    lines = []
    for cell in sorted({*machines, *parts}):
        lines += [
            f"Cell {cell}",
            f"  machines: {_members(_positions(machines, cell), cells.names)}",
            f"  parts: {_members(_positions(parts, cell), cells.column_names)}",
        ]
    fields = {
        "machine_cells": machines,
        "part_cells": parts,
        "efficacy": cells.efficacy,
        "names": cells.names,
        "column_names": cells.column_names,
        "message": cells.message,
    }
    return Report(fields, [*lines, "", f"Grouping efficacy: {cells.efficacy:.4f}"])


def _state_fields(state: State) -> dict[str, Any]:
    return {
        "assignment": state.assignment.tolist(),
        "objective": state.objective,
        "clusters": state.clusters,
        "labels": state.labels.tolist(),
        "names": state.names,
        "stop": str(state.stop),
        "message": in_flags(state.message),
    }


def _positions(cells: list[int], wanted: int) -> list[int]:
    return [at for at, cell in enumerate(cells) if cell == wanted]


def _members(positions: Sequence[int], names: Sequence[str] | None) -> str:
    return ", ".join(str(at) if names is None else names[at] for at in positions) or "none"


def _table(rows: list[list[str]]) -> list[str]:
    """Two columns of names, two of numbers and a remark, lined up."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]

    def padded(at: int, cell: str) -> str:
        space = " " * (widths[at] - _width(cell))
        return space + cell if at in (2, 3) else cell + space

    return ["  ".join(padded(at, cell) for at, cell in enumerate(row)).rstrip() for row in rows]


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(bool(unicodedata.combining(letter)) for letter in text)


def print_report(report: Report, notes: Sequence[str], arguments: argparse.Namespace) -> int:
    tell_notes(notes)
    if arguments.json:
        print(json.dumps(report.fields | {"notes": [in_flags(note) for note in notes]}))
    else:
        print("\n".join(map(printable, report.lines)))
    return 0


def tell_notes(notes: Sequence[str]) -> None:
    for note in notes:
        tell(f"note: {in_flags(note)}")


def tell(message: str) -> None:
    print(f"roughcut: {printable(message)}", file=sys.stderr)
