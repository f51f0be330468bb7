"""The optimum and its duals by SciPy, and by NumPy alone."""

import pickle
import sys

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from roughcut_widget import balance, optimum, solve
from tests.solvers.exact.proof import assert_proved, best_of_all, exact_total
from tests.solvers.matrices import FAMILIES, make

pytestmark = pytest.mark.filterwarnings("ignore:.*drown")


@pytest.fixture(params=["scipy", "numpy"], autouse=True)
def _engine(request, monkeypatch):
    if request.param == "numpy":
        monkeypatch.setitem(sys.modules, "scipy.optimize", None)


@pytest.mark.parametrize("maximize", [True, False])
def test_the_duals_prove_the_optimum_and_the_finish(maximize):
    for seed, family in enumerate(FAMILIES):
        matrix = make(family, 1 + 2 * seed, seed) * 10.0 ** (12 - 2 * seed)
        best = matrix[linear_sum_assignment(matrix, maximize=maximize)].sum()
        for last in (
            optimum(matrix, maximize=maximize),
            solve(matrix, maximize=maximize, finish=True),
        ):
            assert last.objective == pytest.approx(best, rel=1e-12, abs=0)
            assert_proved(last)


def test_the_duals_cover_dummies_and_survive_pickling():
    last = optimum(balance([[4, 5, 1], [3, -np.inf, 2]]))
    assert last.objective == 8
    assert_proved(pickle.loads(pickle.dumps(last)))


def test_only_an_optimum_has_duals():
    assert solve([[3, 5, 0], [0, 3, 5], [5, 0, 3]]).duals is None


def test_a_huge_cell_does_not_hide_the_least_cost():
    costs = [[9, 2, 1e18], [1, 7, 8], [6, 5, 3]]
    assert optimum(costs, maximize=False).objective == 6
    assert solve(costs, maximize=False, finish=True).objective == 6


@pytest.mark.parametrize("huge", [[1e12], [1e18], [1e300], [1e18, -1e18], [1e9, 3e17, 1e100]])
def test_the_optimum_is_exact_even_where_huge_cells_must_be_taken(huge):
    rng = np.random.default_rng(0)
    for trial in range(24):
        size, maximize = rng.integers(2, 6), bool(trial % 2)
        matrix = rng.integers(-9, 10, (size, size)) / (1, 8, 1024)[trial % 3]
        is_huge = rng.random((size, size)) < rng.uniform(0.2, 0.8)
        matrix[is_huge] = rng.choice(huge, is_huge.sum()) * (-1 if maximize else 1)
        best = best_of_all(matrix, maximize)
        for last in (
            optimum(matrix, maximize=maximize),
            solve(matrix, maximize=maximize, finish=True),
        ):
            assert exact_total(matrix, last.assignment) == best
            assert last.objective == pytest.approx(float(best), rel=1e-12, abs=0)
