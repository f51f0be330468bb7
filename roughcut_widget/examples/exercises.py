"""Matrices made to order, so that each student can have a different one with the same lesson."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..model.arrays import Ints
from ..model.errors import InputError
from ..model.state import State, Stop
from ..solvers.classics.hungarian import hungarian
from ..solvers.exact.optimum import optimum
from ..solvers.rough_cut.moves import top_pairs
from ..solvers.steps import steps
from .draws import Draws, whole_number

_LARGEST = 12
_MOST_TRIES = 50_000


class _Feature(NamedTuple):
    smallest: int
    #: Given the start and the state after each exchange, and then the stop.
    is_in: Callable[[list[State], State], bool]
    solver: Callable[[Ints], Iterator[State]] = steps


def _tie(run: list[State], _: State) -> bool:
    rivals = (top_pairs(state, 2) for state in run[:-1])
    return any(first.increment == second.increment > 0 for first, second in rivals)


def _split(run: list[State], _: State) -> bool:
    return any(len(after.clusters) > len(before.clusters) for before, after in pairwise(run))


def _by_lines(costs: Ints) -> Iterator[State]:
    return hungarian(costs, maximize=False, form="lines")


def _has_crossing(run: list[State], _: State) -> bool:
    return any(state.covered_rows and state.covered_columns for state in run)


_FEATURES = {
    "zero_increment": _Feature(2, lambda run, _: any(state.increment == 0 for state in run)),
    "tie": _Feature(3, _tie),
    "split": _Feature(3, _split),
    "below_optimum": _Feature(3, lambda _, last: last.objective < optimum(last.problem).objective),
    "reaches_optimum": _Feature(
        2, lambda run, last: run[0].objective < last.objective == optimum(last.problem).objective
    ),
    "zero_difference": _Feature(2, lambda _, last: last.stop == Stop.ZERO_DIFFERENCE),
    "covering_lines": _Feature(3, _has_crossing, _by_lines),
}


def exercise(feature: str, *, size: int = 5, seed: int | str = 0) -> Ints:
    """A matrix of whole numbers from 1 to 9 whose run, with the default options, has a feature.

    Parameters
    ----------
    feature
        The run makes at least one exchange, and:

        - ``"zero_increment"``: one of the exchanges gains nothing.
        - ``"tie"``: at some step, two pairs share the best increment, which is above zero.
        - ``"split"``: one of the exchanges splits a cluster.
        - ``"below_optimum"``: it stops short of the optimum. With 3 rows only a run that stops
          at once can do that, so there it makes no exchange.
        - ``"reaches_optimum"``: it rises to the optimum.
        - ``"zero_difference"``: it stops for that reason.

        Or ``"covering_lines"``: as costs, by the Hungarian method's lines, it needs adjusting, and
        two lines cross.
    size
        The number of rows, up to 12. At 2 or 3 there are few matrices, so seeds may share one.
    seed
        A whole number, or text such as a student's name. The same seed gives the same matrix on
        every machine.

    Raises
    ------
    InputError
        If the feature is unknown, or can't occur at this size.

    Examples
    --------
    >>> from roughcut_widget import optimum, solve
    >>> matrix = exercise("below_optimum", size=4, seed="Student 7")
    >>> solve(matrix).objective < optimum(matrix).objective
    True
    """
    if not isinstance(feature, str) or feature not in _FEATURES:
        raise InputError(f"feature is {feature!r}. Pass one of {', '.join(map(repr, _FEATURES))}.")
    smallest, is_in, solver = _FEATURES[feature]
    why = f": {feature!r} needs {smallest} rows, and an exercise is for working by hand"
    size = whole_number("size", size, smallest, _LARGEST, why)
    draws = Draws(seed, feature)
    # With three rows, the best first exchange leads to the optimum or to a neighbour of it.
    fewest = 0 if (feature, size) == ("below_optimum", 3) else 1
    for _ in range(_MOST_TRIES):
        matrix = draws.integers(1, 9, size, size)
        *run, last = solver(matrix)
        if last.iteration >= fewest and is_in(run, last):
            return matrix
    raise InputError(f"No {size} × {size} matrix with {feature!r} turned up. Try another seed.")
