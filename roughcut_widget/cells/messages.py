"""The sentence for each step of cell formation. Each count in it can be made on the picture."""

from __future__ import annotations

import numpy as np

from ..model.arrays import Ints
from ..model.wording import counted, listed
from .state import Cells


def start(cells: Cells, *, dealt: bool) -> str:
    parts = "the parts dealt out in turn" if dealt else "each part in its best cell"
    return f"Start from the rough cut's groups of machines, with {parts}: {_summary(cells)}."


def improvement(before: Cells, after: Cells, kind: str) -> str:
    machines = np.flatnonzero(before.machine_cells != after.machine_cells)
    parts = np.flatnonzero(before.part_cells != after.part_cells)
    if kind != "shake" and after.n_cells == before.n_cells and len(machines) + len(parts) == 1:
        action = _one_move(before, after, machines, parts)
    elif kind == "join" and after.n_cells == before.n_cells - 1:
        action = _one_join(before, after)
    else:
        action = _many_moves(after, kind, machines, parts)
    if after.n_cells != before.n_cells:
        action += f", leaving {counted(after.n_cells, 'cell')}"
    digits = 4
    while f"{before.efficacy:.{digits}f}" == f"{after.efficacy:.{digits}f}" and digits < 17:
        digits += 1
    return f"{action}: efficacy rises from {_share(before, digits)} to {_share(after, digits)}."


def stop(cells: Cells) -> str:
    if not cells.table.any():
        return "Stop: no part visits any machine, so every grouping has efficacy 0."
    why = " at a perfect grouping" if cells.efficacy == 1 else " when shaking finds nothing better"
    return f"Stop{why}: {_summary(cells)}."


def _one_move(before: Cells, after: Cells, machines: Ints, parts: Ints) -> str:
    if len(parts):
        line, others = after.table[:, parts[0]], after.machine_cells
        old, new = before.part_cells[parts[0]], after.part_cells[parts[0]]
    else:
        line, others = after.table[machines[0]], after.part_cells
        old, new = before.machine_cells[machines[0]], after.machine_cells[machines[0]]
    now, then = (
        _marks(int(inside.sum()), int((~inside).sum()))
        for inside in (line[others == new], line[others == old])
    )
    (who,) = _names(after, machines, parts)
    return f"Move {who} from {_cell(after, old)} ({then}) to {_cell(before, new)} ({now})"


def _one_join(before: Cells, after: Cells) -> str:
    old = np.concatenate([before.machine_cells, before.part_cells])
    new = np.concatenate([after.machine_cells, after.part_cells])
    heirs = np.zeros(before.n_cells, dtype=np.intp)
    heirs[old] = new
    pair = np.flatnonzero(heirs == np.bincount(heirs).argmax()).tolist()
    taken = _marks(before.exceptions - after.exceptions, after.voids - before.voids)
    return f"Join {' and '.join(_cell(before, cell) for cell in pair)}, which takes in {taken}"


def _many_moves(after: Cells, kind: str, machines: Ints, parts: Ints) -> str:
    if len(machines) + len(parts) <= 4:
        who = listed(_names(after, machines, parts))
    else:
        kinds = ((machines, "machine"), (parts, "part"))
        who = listed([counted(len(moved), noun) for moved, noun in kinds if len(moved)])
    verbs = {"shake": "Shake the cells and regroup", "join": "Join cells, which moves"}
    return f"{verbs.get(kind, 'Move')} {who}"


def _cell(cells: Cells, cell: int) -> str:
    """A cell goes by its first member, since the picture shows no cell numbers."""
    members = (np.flatnonzero(of == cell)[:1] for of in (cells.machine_cells, cells.part_cells))
    return f"the cell of {_names(cells, *members)[0]}"


def _marks(ones: int, zeros: int) -> str:
    return f"{counted(ones, 'one')} and {counted(zeros, 'zero')}"


def _share(cells: Cells, digits: int = 4) -> str:
    ones = int(np.count_nonzero(cells.table))
    return f"{ones - cells.exceptions:,}/{ones + cells.voids:,} = {cells.efficacy:.{digits}f}"


def _summary(cells: Cells) -> str:
    return (
        f"efficacy is {_share(cells)} with {counted(cells.n_cells, 'cell')}, "
        f"{counted(cells.exceptions, 'one')} outside and {counted(cells.voids, 'zero')} inside"
    )


def _names(cells: Cells, machines: Ints, parts: Ints) -> list[str]:
    found = []
    for noun, names, members in (
        ("machine", cells.names, machines),
        ("part", cells.column_names, parts),
    ):
        labels = [str(at) if names is None else names[at] for at in members.tolist()]
        # A bare number would not say whether it is a machine or a part.
        found += [f"{noun} {label}" if label.isdigit() else label for label in labels]
    return found
