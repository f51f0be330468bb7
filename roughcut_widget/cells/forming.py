"""Grouping machines and parts into cells."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ..clustering.clusters import similarity_problem
from ..inputs.attributes import Attributes
from ..model.arrays import Ints, frozen
from ..model.checks import checked_flag
from ..model.errors import InputError
from ..model.state import Method, Stop
from ..solvers.steps import solve
from . import messages
from .moves import Groupings
from .search import CellSearch
from .shops import as_shop
from .state import Cells
from .walk import dealt, walk

__all__ = ["CELL_FORMATION", "cell_steps", "form_cells"]

CELL_FORMATION = Method(
    "Cell formation",
    (
        "start: the rough cut groups the machines, and the parts are shared out",
        "move parts to better cells while efficacy rises",
        "move machines to better cells while efficacy rises",
        "join cells that are better as one; repeat",
        "shake: start afresh, or open, close or copy a cell; settle; keep any gain",
        "stop after a fixed number of rounds, or at efficacy 1",
    ),
)

_LINES = {"start": 0, "parts": 1, "machines": 2, "join": 3, "shake": 4, "stop": 5}
# With more machines and parts than this, one move a step would be too long to watch.
_MOST_LINES_TO_WALK = 200


def cell_steps(table: Any, *, residual: bool = False, seed: int = 0) -> Iterator[Cells]:
    """Group machines and parts into cells lazily, one improvement for each ``next``.

    Parameters
    ----------
    table
        Machines × parts, with yes, x or any number but 0 where a part visits a machine. It is
        checked and copied at once.
    residual
        Whether a cell may have only machines or only parts.
    seed
        A whole number from 0. The same seed gives the same run.

    Returns
    -------
    Iterator[Cells]
        A ``start``, a ``move`` for each rise in the best efficacy, and one ``stop``. Up to 200
        machines and parts, it opens by moving one of them, or joining two cells, at each step.

    Raises
    ------
    InputError
        If the table or an option can't be used.

    Examples
    --------
    >>> [(cells.phase, cells.efficacy) for cells in cell_steps([[1, 0], [0, 1], [1, 0]])]
    [('start', 1.0), ('stop', 1.0)]
    """
    run = _run(*_checked(table, residual, seed))
    return (cells for cells, _ in run if cells is not None)


def form_cells(
    table: Any, *, residual: bool = False, seed: int = 0, progress: bool = False
) -> Cells:
    """Group machines and parts into cells with a high efficacy: the last of ``cell_steps``.

    Parameters
    ----------
    table, residual, seed
        As for ``cell_steps``.
    progress
        Whether to show a progress bar.

    Returns
    -------
    Cells
        The best grouping found.

    Raises
    ------
    InputError
        If the table or an option can't be used.

    Examples
    --------
    >>> cells = form_cells([[1, 0, 1], [0, 1, 0], [1, 0, 0]])
    >>> cells.machine_cells.tolist(), cells.part_cells.tolist(), cells.efficacy
    ([0, 1, 0], [0, 1, 0], 0.8)
    """
    progress = checked_flag("progress", progress)
    run = _run(*_checked(table, residual, seed))
    if progress:
        from tqdm.auto import tqdm

        with tqdm(desc="Forming cells", unit="round") as bar:
            for cells, search in run:  # noqa: B007
                bar.total = search.rounds or None
                bar.set_postfix_str(f"efficacy {float(search.efficacy):.4f}", refresh=False)
                bar.update(search.round - bar.n)
            bar.total = bar.n
    else:
        for cells, _ in run:  # noqa: B007
            pass
    assert cells is not None
    return cells


def _checked(table: Any, residual: Any, seed: Any) -> tuple[Attributes, bool, int]:
    residual = checked_flag("residual", residual)
    if isinstance(seed, bool) or not isinstance(seed, numbers.Integral) or int(seed) < 0:
        raise InputError(f"The seed is {seed!r}, and must be a whole number from 0.")
    return as_shop(table), residual, int(seed)


def _run(shop: Attributes, residual: bool, seed: int) -> Iterator[tuple[Cells | None, CellSearch]]:
    """Each step, and ``None`` for each round that brings none, so that a bar can follow."""
    table = shop.dense()
    rough_cut = solve(similarity_problem(shop))
    search = CellSearch(table, rough_cut.labels, residual=residual, seed=seed)
    is_small = sum(table.shape) <= _MOST_LINES_TO_WALK
    first = dealt(table, rough_cut.labels, residual=residual) if is_small else search.best
    cells = Cells(
        table,
        frozen(first.rows[0].copy()),
        frozen(first.columns[0].copy()),
        float(first.efficacy()),
        shop.names,
        shop.column_names,
        phase="start",
        method=CELL_FORMATION,
        line=_LINES["start"],
    )
    yield replace(cells, message=messages.start(cells, dealt=is_small)), search
    for kind, grouping in walk(first) if is_small else ():
        cells = _improved(cells, kind, grouping)
        yield cells, search
    # The wider search has a start of its own, and is shown once it is ahead.
    is_shown = not is_small
    for step in chain([None], search.run()):
        if float(search.efficacy) > cells.efficacy:
            cells = _improved(cells, step if step and is_shown else "shake", search.best)
            is_shown = True
            yield cells, search
        else:
            yield None, search
    cells = replace(cells, phase="stop", stop=Stop.CONVERGED, line=_LINES["stop"])
    yield replace(cells, message=messages.stop(cells)), search


def _improved(before: Cells, kind: str, grouping: Groupings) -> Cells:
    machine_cells, part_cells = _numbered_like(before, grouping.rows[0], grouping.columns[0])
    cells = replace(
        before,
        machine_cells=machine_cells,
        part_cells=part_cells,
        efficacy=float(grouping.efficacy()),
        phase="move",
        iteration=before.iteration + 1,
        line=_LINES[kind],
    )
    return replace(cells, message=messages.improvement(before, cells, kind))


def _numbered_like(before: Cells, machine_cells: Ints, part_cells: Ints) -> tuple[Ints, Ints]:
    """Renumber cells from 0 with no gaps, so that as many members as can keep their number."""
    old = np.concatenate([before.machine_cells, before.part_cells])
    new = np.concatenate([machine_cells, part_cells])
    count = int(new.max()) + 1
    pairs, shared = np.unique((new * count + old)[old < count], return_counts=True)
    numbers, free = np.full(count, -1), np.ones(count, dtype=bool)
    for pair in pairs[np.argsort(-shared, kind="stable")].tolist():
        cell, number = divmod(pair, count)
        if numbers[cell] < 0 and free[number]:
            numbers[cell], free[number] = number, False
    numbers[numbers < 0] = np.flatnonzero(free)
    return frozen(numbers[machine_cells]), frozen(numbers[part_cells])
