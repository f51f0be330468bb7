"""Checks of an optimum that share no code with the solver."""

from fractions import Fraction
from itertools import permutations

import numpy as np


def assert_proved(state):
    """The duals hold to the rounding of the chosen cells, however large the others are."""
    values, (u, v) = state.problem.values, state.duals
    rows, assignment = np.arange(len(values)), state.assignment
    assert sorted(assignment) == rows.tolist()
    rounding = 1e-11 * np.abs(values[rows, assignment]).max()
    excess = (values - u[:, None] - v) * (1 if state.maximize else -1)
    assert excess.max() <= rounding
    assert np.abs(excess[rows, assignment]).max() <= rounding


def exact_total(matrix, assignment):
    return sum(Fraction(float(matrix[row][column])) for row, column in enumerate(assignment))


def best_of_all(matrix, maximize):
    totals = [exact_total(matrix, order) for order in permutations(range(len(matrix)))]
    return max(totals) if maximize else min(totals)
