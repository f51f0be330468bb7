"""From a problem to its optimal assignment: which solver runs, and on what part of the matrix."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.problem import Problem
from .duals import Duals
from .huge_cells import by_scaling, drowned_size
from .plain import plain_assignment
from .rotations import gaining


class Solution(NamedTuple):
    assignment: Ints
    duals: Duals


def solution(problem: Problem, maximize: bool) -> Solution:
    values = problem.values
    assignment = plain_assignment(values, maximize)
    chosen: Floats = values[np.arange(len(values)), assignment]
    if ordinary := drowned_size(values, chosen):
        costs = -values if maximize else values
        best = by_scaling(costs, ordinary, partial(plain_assignment, maximize=False))
        for rows, _ in gaining(values, assignment, best, maximize):
            assignment[list(rows)] = best[list(rows)]
    return Solution(assignment, Duals(problem, assignment, maximize))
