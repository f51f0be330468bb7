"""The two formats of the public benchmarks, which start with their size."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ....model.errors import InputError, Note
from ....model.wording import counted
from ..file import File
from ..layouts.arranged import AS_IT_STANDS, AS_TRIANGLE
from ..limits import check_shape
from ..scattered import Scattered
from ..values import Values

_SIZE = re.compile(r"\s*([1-9]\d{0,8})(?:\s+([1-9]\d{0,8}))?\s*", re.ASCII)
_WHOLE_NUMBERS = re.compile(r"[\d \t]*", re.ASCII)
_NUMBERS = re.compile(r"[\d \t.eE+-]*", re.ASCII)

Lines = list[tuple[int, str]]


def read(file: File) -> Values | Scattered | None:
    filled = _filled(file.lines)
    at, first = next(filled, (0, ""))
    size = _SIZE.fullmatch(first)
    if size is None or file.options.header or file.options.layout not in (None, "table"):
        return None
    rows, lines = int(size[1]), list(filled)
    widths = [len(line.split()) for _, line in lines]
    if size[2] is None:
        second = _SIZE.fullmatch(lines[0][1]) if widths[:1] == [1] else None
        if second and len(lines) == rows + 1 and set(widths[1:]) == {int(second[1])} - {1}:
            file.notes.append("The first two lines were read as the size.")
            return _costs((rows, widths[1]), lines[1:], [])
        if set(widths) == {3} and len(lines) > rows and 3 * len(lines) > rows**2:
            return None  # A list of rows, columns and values.
        return _costs((rows, rows), lines, file.notes)
    commented = any(line.strip() for line in file.lines[: at - 1])
    columns = int(size[2])
    # Lines that are the matrix's rows are read as any other table is.
    is_wrapped = rows != len(lines) and sum(widths) == rows * columns and max(widths) > 2
    if is_wrapped and set(widths) != {rows} and (costs := _costs((rows, columns), lines, [])):
        file.notes.append(f"Line {at:,} ({first.strip()!r}) was read as the size.")
        return costs
    could_be_costs = set(widths) == {columns} and not commented
    if could_be_costs and file.options.layout:
        return None
    shop = _machines_and_parts(rows, columns, lines, commented)
    if shop and could_be_costs:
        file.notes.append(Note("Each line was read as a machine and its parts.", AS_IT_STANDS))
    return shop


def _filled(lines: list[str]) -> Iterator[tuple[int, str]]:
    return (
        (at, line) for at, line in enumerate(lines, 1) if line.strip() and line.lstrip()[0] != "#"
    )


def _costs(shape: tuple[int, int], lines: Lines, notes: list[str]) -> Values | None:
    size, count = shape[0], shape[0] * shape[1]
    if not lines or not _NUMBERS.fullmatch(lines[0][1]):
        return None
    one_column = all(len(line.split()) == 1 for _, line in lines)
    if one_column and len(lines) != count:
        return None
    check_shape(*shape)
    chunks = []
    for at, line in lines:
        try:
            chunk = np.array(line.split(), dtype=np.float64)
        except ValueError:
            return None
        if "_" in line or not (np.isinf(chunk) | (np.abs(chunk) < 2**53)).all():
            raise InputError(f"Line {at:,} has a cost that is missing or too large. Mend it.")
        chunks.append(chunk)
    costs = np.concatenate(chunks)
    if len(costs) != count:
        raise InputError(
            f"The file starts with the size {size:,}, so {counted(count, 'cost')} must follow, "
            f"but {len(costs):,} do. Mend the size, or remove it if it is a title.",
            AS_TRIANGLE if len(chunks[0]) == 2 and len(chunks[-1]) == len(chunks) + 1 else "",
        )
    if one_column:
        notes.append(
            f"Read the one column as the size {size:,} and the costs of a {size:,} × {size:,} "
            "matrix. If it is a column of a table, put a name above it."
        )
    return Values(costs.reshape(shape), format="OR-Library costs", is_parsed=True)


def _machines_and_parts(
    machines: int, parts: int, lines: Lines, commented: bool
) -> Scattered | None:
    if not lines or not all(_WHOLE_NUMBERS.fullmatch(line) for _, line in lines):
        return None
    if any(re.search(r"\d{10}", line) for _, line in lines):
        return None
    rows = [(at, [int(word) for word in line.split()]) for at, line in lines]
    widths = {len(row) for _, row in rows}
    if sorted(row[0] for _, row in rows) != list(range(1, len(rows) + 1)):
        return None
    faults = [(at, part) for at, row in rows for part in row[1:] if not 1 <= part <= parts]
    # Rows of one width may be a plain table, perhaps under a header that lacks its corner.
    if widths == {2} and not commented:
        return None
    if len(widths) == 1 and (faults or len(rows) != machines) and not commented:
        return None
    if len(rows) != machines:
        raise InputError(
            f"The file starts with {counted(machines, 'machine')}, but lists {len(rows):,}. "
            "Give each machine one line."
        )
    if faults:
        at, part = faults[0]
        raise InputError(f"Line {at:,} names part {part}, and parts go from 1 to {parts:,}.")
    check_shape(machines, parts)
    visits = {(machine - 1, part - 1) for _, (machine, *visitors) in rows for part in visitors}
    at_rows, at_columns = np.array(sorted(visits), dtype=np.intp).reshape(-1, 2).T
    return Scattered(
        (machines, parts),
        at_rows,
        at_columns,
        np.ones(len(visits), dtype=np.int8),
        [f"M{machine + 1}" for machine in range(machines)],
        [f"P{part + 1}" for part in range(parts)],
        absent=0,
        format="machines and their parts",
    )
