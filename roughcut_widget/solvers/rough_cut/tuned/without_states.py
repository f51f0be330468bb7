"""A run taken straight to its end, with no states on the way."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from ....model.arrays import Floats, Versioned, frozen
from ....model.checks import checked_problem, largest_size
from ....model.grids import Grid, read_grid
from ....model.problem import Problem, recall
from ....model.state import State, Stop
from ...acceleration import row_blocks
from ..pair_search import PairSearch
from ..run import Pair, Run
from . import compiled


class PlainSurvey:
    """What ``CompiledSurvey`` offers, in NumPy alone."""

    def __init__(self, values: Floats) -> None:
        self._values = values

    @property
    def scale(self) -> float:
        """The largest absolute value, or NaN if a cell is missing."""
        return largest_size(self._values)

    def search(self, run: Run, columns: Floats | None) -> tuple[PairSearch, Floats | None]:
        """The search for this run, and the transpose that it made if it was given none."""
        if columns is not None:
            return PairSearch(run, columns), None
        if row_blocks.is_symmetric(self._values):
            return PairSearch(run, self._values), None
        columns = row_blocks.transposed(self._values)
        return PairSearch(run, columns), columns


def run_through(
    matrix: Any, maximize: bool, begin: Callable[[Problem], State], progress: bool
) -> tuple[State, Stop, Pair | None]:
    """Where the exchanges end, why, and the pair that was turned down.

    ``begin`` makes the start state, once the matrix has passed its checks.
    """
    known = recall(matrix)
    grid = read_grid(matrix, square=True) if known is None else Grid(known.values)
    grid, columns = row_blocks.scannable(grid)
    values = grid.values
    is_compiled = compiled.PATH.is_chosen(values.size)
    survey = compiled.CompiledSurvey(values, maximize) if is_compiled else PlainSurvey(values)
    problem = checked_problem(grid, survey.scale) if known is None else known
    first = begin(problem)
    run = Run(first)
    pairs, spare = survey.search(run, columns)

    # The run reads the caller's own array. The copy that the state keeps takes over the memory
    # of the transpose afterwards or, where there is none, is made in the meantime.
    if not grid.is_shared:
        best, reason = _exchange(run, pairs, progress)
    elif spare is not None:
        best, reason = _exchange(run, pairs, progress)
        row_blocks.copy(values, spare)
        problem = _holding(problem, spare)
    else:
        kept = np.empty_like(values)
        with row_blocks.copying(values, kept):
            best, reason = _exchange(run, pairs, progress)
        problem = _holding(problem, kept)
    last = first.replace(
        problem=problem,
        iteration=run.iteration,
        objective=run.objective,
        _assignment=Versioned(run.assignment),
        _offsets=Versioned(run.offsets),
    )
    return last, reason, best


def _holding(problem: Problem, values: Floats) -> Problem:
    return replace(problem, values=frozen(values)).with_scale(problem.scale)


def _exchange(run: Run, pairs: PairSearch, progress: bool) -> tuple[Pair | None, Stop]:
    if len(run.values) == 1:
        return None, Stop.NO_PAIR
    with compiled.PATH.timing(run.values.size), _progress_bar(len(run.values), progress) as show:
        while True:
            while isinstance(pairs, compiled.CompiledSearch) and pairs.advance(run):
                show(run.iteration)
            show(run.iteration)
            best, reason = run.judge(*pairs.best())
            if reason:
                return best, reason
            run.assign(best)
            run.subtract(best)
            pairs.exchanged(*best.pair)


@contextmanager
def _progress_bar(size: int, is_shown: bool) -> Iterator[Callable[[int], None]]:
    if not is_shown:
        yield lambda count: None
        return
    from tqdm.auto import tqdm

    # A run's length is not known, but is mostly near one exchange a row.
    with tqdm(total=size, desc="Rough cut", unit=" exchanges") as bar:

        def show(count: int) -> None:
            bar.total = max(bar.total, count + size // 10)
            bar.update(count - bar.n)

        yield show
        bar.total = bar.n
