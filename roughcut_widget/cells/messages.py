"""The sentence for each step of cell formation."""

from __future__ import annotations

import numpy as np

from ..model.arrays import Ints
from ..model.wording import counted, listed
from .state import Cells


def start(cells: Cells) -> str:
    return (
        "Start from the rough cut's groups of machines, with each part in its best cell: "
        f"{_summary(cells)}."
    )


def improvement(before: Cells, after: Cells, kind: str) -> str:
    machines = _moved(before.machine_cells, after.machine_cells, after.names, "machine")
    parts = _moved(before.part_cells, after.part_cells, after.column_names, "part")
    moved = machines + parts
    if len(moved) <= 4:
        who = listed(moved)
    else:
        kinds = ((machines, "machine"), (parts, "part"))
        who = listed([counted(len(names), noun) for names, noun in kinds if names])
    verbs = {"shake": "Shake the cells and regroup", "join": "Join cells, which moves"}
    action = f"{verbs.get(kind, 'Move')} {who}"
    if after.n_cells != before.n_cells:
        action += f", leaving {counted(after.n_cells, 'cell')}"
    digits = 4
    while f"{before.efficacy:.{digits}f}" == f"{after.efficacy:.{digits}f}" and digits < 17:
        digits += 1
    return (
        f"{action}: efficacy rises from {before.efficacy:.{digits}f} to "
        f"{after.efficacy:.{digits}f}."
    )


def stop(cells: Cells, rounds: int) -> str:
    if not cells.table.any():
        return "Stop: no part visits any machine, so every grouping has efficacy 0."
    why = "at a perfect grouping" if cells.efficacy == 1 else f"after {counted(rounds, 'round')}"
    return f"Stop {why}: {_summary(cells)}."


def _summary(cells: Cells) -> str:
    return (
        f"efficacy is {cells.efficacy:.4f} with {counted(cells.n_cells, 'cell')}, "
        f"{counted(cells.exceptions, 'one')} outside and {counted(cells.voids, 'zero')} inside"
    )


def _moved(before: Ints, after: Ints, names: tuple[str, ...] | None, noun: str) -> list[str]:
    moved = np.flatnonzero(before != after).tolist()
    labels = [str(at) if names is None else names[at] for at in moved]
    # A bare number would not say whether it is a machine or a part.
    return [f"{noun} {label}" if label.isdigit() else label for label in labels]
