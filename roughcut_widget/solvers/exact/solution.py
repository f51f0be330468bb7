"""From a matrix to its optimal assignment: which solver runs, and whether it can be believed."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...model.arrays import Floats, Ints, frozen
from ...model.checks import check_direction, checked_problem, largest_size
from ...model.grids import read_grid
from ...model.problem import Problem, recall
from ..acceleration import row_blocks
from ..acceleration.loading import CompiledPath
from .compiled.market import Market, new_market
from .duals import Duals
from .huge_cells import by_scaling, drowned_size
from .plain import plain_assignment
from .rotations import gaining

PATH = CompiledPath(f"{__package__}.compiled.stages", compiling_seconds=8, seconds_per_cell=1e-7)

#: Up to this many rows SciPy solves the padded square, so ties fall alike on every install. The
#: compiled path needs at least 32 columns.
SMALL_ROWS = 200
#: Prices may be this many times the largest chosen cell before their rounding could matter.
TRUSTED_PRICES = 2.0**16


class Solution(NamedTuple):
    problem: Problem
    assignment: Ints
    duals: Duals


def solution(matrix: Any, maximize: bool, *, may_compile: bool = True) -> Solution:
    """The checked problem, an optimal assignment of it, and the proof."""
    problem, market = _checked(matrix, maximize, may_compile)
    check_direction(problem, maximize)
    size = len(problem)
    block = problem.values if size <= SMALL_ROWS else problem.block
    is_tall = block.shape[0] > block.shape[1]
    wide = row_blocks.transposed(block) if is_tall else block
    found = None
    if _is_compiled(block, may_compile):
        found = _compiled(wide, maximize, market)
    with PATH.timing(block.size):
        columns, prices = found or (plain_assignment(wide, maximize), None)

    # The dummies take what is left over.
    is_left = np.ones(size, bool)
    is_left[columns] = False
    assignment = np.concatenate([columns, np.flatnonzero(is_left)])
    if is_tall:
        assignment = np.argsort(assignment)
    chosen = wide[np.arange(len(wide)), columns]
    if is_tall and prices is not None:
        paid = (-chosen if maximize else chosen) + prices[columns]
        prices = np.concatenate([-paid, np.zeros(size - len(paid))])

    if ordinary := drowned_size(wide, chosen):
        values, prices = problem.values, None
        costs = -values if maximize else values
        best = by_scaling(costs, ordinary, partial(plain_assignment, maximize=False))
        for rows, _ in gaining(values, assignment, best, maximize):
            assignment[list(rows)] = best[list(rows)]
    return Solution(problem, assignment, Duals(problem, assignment, maximize, prices))


def _is_compiled(values: Floats, may_compile: bool) -> bool:
    return max(values.shape) > SMALL_ROWS and PATH.is_chosen(values.size, may_compile=may_compile)


def _checked(matrix: Any, maximize: bool, may_compile: bool) -> tuple[Problem, Market | None]:
    """The problem, and its scanned market if one pass could copy, check and scan the matrix."""
    if (known := recall(matrix)) is not None:
        return known, None
    grid = row_blocks.scannable(read_grid(matrix, square=True))[0]
    if grid.is_shared and _is_compiled(grid.values, may_compile):
        from .compiled.stages import begin

        market, copy = new_market(grid.values, maximize), row_blocks.empty_like(grid.values)
        scale = begin(market, copy)
        problem = checked_problem(grid._replace(values=copy), scale)
        return problem, market._replace(values=problem.values)
    values = grid.values.copy() if grid.is_shared else grid.values
    return checked_problem(grid._replace(values=values), largest_size(values)), None


def _compiled(values: Floats, maximize: bool, market: Market | None) -> tuple[Ints, Floats] | None:
    """The columns and their prices, or ``None`` if the prices have grown too large to trust."""
    from .compiled.stages import begin, clear

    if market is None:
        market = new_market(frozen(np.ascontiguousarray(values).view()), maximize)
        begin(market)
    clear(market)
    if market.prices.max() <= TRUSTED_PRICES * np.abs(market.own).max():
        return market.assignment, market.prices
    # Where the chosen cells are all zero, say, each may simply be the best of its row.
    best = -values.max(axis=1) if maximize else values.min(axis=1)
    is_plain = np.array_equal(market.own, best)
    return (market.assignment, np.zeros_like(market.prices)) if is_plain else None
