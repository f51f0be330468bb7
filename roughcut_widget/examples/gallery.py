"""The square matrices that the widget's menu offers."""

from collections.abc import Callable
from typing import Any

from ..inputs.similarity import similarity
from . import lessons
from .makers import planted, random_matrix
from .real import southern_women

#: A short title for each function that makes a square matrix.
GALLERY: dict[str, Callable[[], Any]] = {
    "Southern women": lambda: similarity(southern_women()),
    "Workers and jobs": lessons.workers_and_jobs,
    "Vans and calls": lessons.vans_and_calls,
    "Endless cycle": lessons.endless_cycle,
    "Zero increment opens a gain": lessons.zero_increment_opens_a_gain,
    "Stops below the optimum": lessons.stops_below_the_optimum,
    "Needs a rotation": lessons.needs_a_rotation,
    "Splits a cluster": lessons.splits_a_cluster,
    "Planted clusters": lambda: similarity(planted()),
    "Random 8 × 8": lambda: random_matrix(8),
}
#: Those of them that are to be minimised.
COSTS = frozenset({"Vans and calls"})
