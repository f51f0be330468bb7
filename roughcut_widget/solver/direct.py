"""A run taken straight to its end, with no states on the way."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import numpy as np

from . import bands, compiled
from .arrays import Floats, Versioned, frozen
from .checks import checked_problem, largest_size
from .grids import read_grid
from .pairs import PairSearch
from .problem import Problem, recall
from .run import Pair, Run
from .state import State, Stop


def run_through(
    matrix: Any, maximize: bool, begin: Callable[[Problem], State], progress: bool
) -> tuple[State, Stop, Pair | None]:
    """Where the exchanges end, why, and the pair that was turned down.

    ``begin`` makes the start state, once the matrix has passed its checks.
    """
    known = recall(matrix)
    if known is not None:
        return _exchange(begin(known), _survey(known.values, maximize), progress)
    grid = read_grid(matrix, square=True)
    values = _scannable(grid.values)
    is_borrowed = grid.is_shared and np.may_share_memory(values, grid.values)
    grid = grid._replace(values=values)
    # The run reads the caller's own array, while another thread makes the copy that outlives it.
    with bands.copying(values) if is_borrowed else nullcontext(values) as kept:
        survey = _survey(values, maximize)
        problem = checked_problem(grid, largest_size(values) if survey is None else survey.scale)
        state, reason, best = _exchange(begin(problem), survey, progress)
    private = Problem(kept, problem.names, problem.column_names).with_scale(problem.scale)
    return state.replace(problem=private), reason, best


def _scannable(values: Floats) -> Floats:
    """The values in C order and read-only, copied only if their layout demands it."""
    if values.flags.f_contiguous and not values.flags.c_contiguous:
        return bands.transposed(values.T)
    return frozen(np.require(values, requirements="CA").view())


def _survey(values: Floats, maximize: bool) -> compiled.Survey | None:
    return compiled.Survey(values, maximize) if compiled.is_chosen(len(values)) else None


def _exchange(
    first: State, survey: compiled.Survey | None, progress: bool
) -> tuple[State, Stop, Pair | None]:
    values = first.problem.values
    if len(values) == 1:
        return first, Stop.NO_PAIR, None
    run = Run(first)
    with _progress_bar(len(values), progress) as show:
        if survey is None:
            columns = values if bands.is_symmetric(values) else bands.transposed(values)
            pairs = PairSearch(run, columns)
        else:
            pairs = compiled.CompiledSearch(run, survey)
        while True:
            while isinstance(pairs, compiled.CompiledSearch) and pairs.advance(run):
                show(run.iteration)
            show(run.iteration)
            best, reason = run.judge(*pairs.best())
            if reason:
                break
            run.assign(best)
            run.subtract(best)
            pairs.exchanged(*best.pair)
    last = first.replace(
        iteration=run.iteration,
        objective=run.objective,
        _assignment=Versioned(run.assignment),
        _offsets=Versioned(run.offsets),
    )
    return last, reason, best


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
