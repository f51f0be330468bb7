"""The two formats of the public benchmarks, which start with their size."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...model.errors import InputError
from ...model.wording import counted
from .limits import check_shape

_SIZE = re.compile(r"\s*([1-9]\d{0,8})(?:\s+([1-9]\d{0,8}))?\s*", re.ASCII)
_WHOLE_NUMBERS = re.compile(r"[\d \t]*", re.ASCII)
_NUMBERS = re.compile(r"[\d \t.eE+-]*", re.ASCII)

Lines = list[tuple[int, str]]


def read_benchmark(lines: list[str], notes: list[str]) -> tuple[pd.DataFrame, str] | None:
    """The table and a few words on its format, or ``None`` if the text is in neither format.

    >>> read_benchmark(["2", "4 5 6", "7"], [])[0].to_numpy().tolist()
    [[4, 5], [6, 7]]
    """
    filled = _filled(lines)
    at, first = next(filled, (0, ""))
    size = _SIZE.fullmatch(first)
    if size is None:
        return None
    if size[2] is None:
        costs = _costs(int(size[1]), list(filled), notes)
        return None if costs is None else (costs, "OR-Library costs")
    commented = any(line.strip() for line in lines[: at - 1])
    parts = _machines_and_parts(int(size[1]), int(size[2]), list(filled), commented)
    return None if parts is None else (parts, "machines and their parts")


def starts_with_size(lines: list[str]) -> bool:
    """Whether text may be in either format, to judge by its first lines."""
    return _SIZE.fullmatch(next(_filled(lines), (0, ""))[1]) is not None


def _filled(lines: list[str]) -> Iterator[tuple[int, str]]:
    return (
        (at, line) for at, line in enumerate(lines, 1) if line.strip() and line.lstrip()[0] != "#"
    )


def _costs(size: int, lines: Lines, notes: list[str]) -> pd.DataFrame | None:
    if not lines or not _NUMBERS.fullmatch(lines[0][1]):
        return None
    one_column = all(len(line.split()) == 1 for _, line in lines)
    if one_column and len(lines) != size**2:
        return None
    check_shape(size, size)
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
    if len(costs) != size**2:
        raise InputError(
            f"The file starts with the size {size:,}, so {counted(size**2, 'cost')} must follow, "
            f"but {len(costs):,} do. Mend the size, or remove it if it is a title."
        )
    if one_column:
        notes.append(
            f"Read the one column as the size {size:,} and the costs of a {size:,} × {size:,} "
            "matrix. If it is a column of a table, put a name above it."
        )
    whole = np.isfinite(costs).all() and (costs == np.rint(costs)).all()
    return pd.DataFrame((costs.astype(np.int64) if whole else costs).reshape(size, size))


def _machines_and_parts(
    machines: int, parts: int, lines: Lines, commented: bool
) -> pd.DataFrame | None:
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
    table = np.zeros((machines, parts), dtype=np.int8)
    for _, (machine, *visitors) in rows:
        table[machine - 1, [part - 1 for part in visitors]] = 1
    return pd.DataFrame(
        table,
        index=[f"M{machine + 1}" for machine in range(machines)],
        columns=[f"P{part + 1}" for part in range(parts)],
    )
