"""What the Hungarian method and the auction promise alike."""

from fractions import Fraction
from functools import partial
from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from roughcut_widget import InputError, auction, balance, examples, hungarian, similarity

by_lines = partial(hungarian, form="lines")
pytestmark = pytest.mark.parametrize(
    "solver", [hungarian, by_lines, auction], ids=["paths", "lines", "auction"]
)
either_way = pytest.mark.parametrize("maximize", [True, False])
drowning = pytest.mark.filterwarnings("ignore::roughcut_widget.InputWarning")

KINDS = {
    "ties": lambda rng, m: rng.integers(0, 3, (m, m)),
    "negatives": lambda rng, m: rng.integers(-9, 5, (m, m)),
    "real": lambda rng, m: rng.normal(size=(m, m)),
    "tiny": lambda rng, m: rng.integers(-4, 5, (m, m)) * 1e-12,
    "huge": lambda rng, m: rng.random((m, m)) * 1e12,
    "near ties": lambda rng, m: rng.integers(0, 3, (m, m)) + rng.random((m, m)) * 1e-9,
    "near overflow": lambda rng, m: rng.uniform(-1, 1, (m, m)) * 1e307 / m,
    "near underflow": lambda rng, m: rng.integers(0, 9, (m, m)) * 1e-305,
    "products": lambda rng, m: np.outer(rng.random(m), rng.random(m)),
    "similarity": lambda rng, m: similarity(rng.integers(0, 2, (m, 5))),
}


def best_total(matrix, maximize):
    values = np.asarray(matrix, dtype=float)
    return values[linear_sum_assignment(values, maximize=maximize)].sum()


@either_way
@pytest.mark.parametrize("kind", KINDS)
def test_it_ends_at_scipys_optimum_with_duals_that_prove_it(solver, maximize, kind):
    rng = np.random.default_rng(1)
    for size in [1, 2, 3, 4, 5, 6, 8, 13]:
        matrix = np.asarray(KINDS[kind](rng, size), dtype=float)
        slack = 1e-12 * np.abs(matrix).max()
        *_, last = solver(matrix, maximize=maximize)
        assert last.stop == "optimal"
        assert sorted(last.assignment) == list(range(size))
        assert abs(last.objective - best_total(matrix, maximize)) <= size * slack
        net = last.matrix if maximize else -last.matrix
        assert (net.max(axis=1) - net[np.arange(size), last.assignment] <= slack).all()
        u, v = last.duals
        beyond = (matrix - u[:, None] - v) * (1 if maximize else -1)
        assert beyond.max() <= slack
        assert np.abs(beyond[np.arange(size), last.assignment]).max() <= slack


@either_way
def test_the_bound_closes_on_the_optimum_from_the_far_side(solver, maximize):
    for seed in range(10):
        matrix = examples.random_matrix(6, seed=seed)
        *states, last = solver(matrix, maximize=maximize)
        bounds = [state.bound for state in [*states[1:], last]]
        assert bounds == sorted(bounds, reverse=maximize)
        assert bounds[-1] == best_total(matrix, maximize)
        assert all(state.duals is None for state in states)


@drowning
def test_a_huge_cell_does_not_drown_the_others(solver):
    *_, last = solver([[9, 2, 1e18], [1, 7, 8], [6, 5, 3]], maximize=False)
    assert (last.objective, last.stop) == (6, "optimal")


@either_way
@pytest.mark.parametrize("huge", [1e7, 1e12, 1e15, 1e18, 1e40, 1e300])
@drowning
def test_optimal_is_true_however_large_a_cell_stands_for_forbidden(solver, maximize, huge):
    rng = np.random.default_rng(5)
    for share in [0.1, 0.3, 0.5, 0.7] * 2:
        matrix = rng.integers(0, 40, (4, 4)) / rng.choice([1, 8, 1024])
        matrix[rng.random((4, 4)) < share] = -huge if maximize else huge
        *_, last = solver(matrix, maximize=maximize)
        # Summed exactly, so that the small cells count even where a huge one can't be avoided.
        totals = {p: sum(map(Fraction, matrix[range(4), p])) for p in permutations(range(4))}
        assert last.stop == "optimal"
        assert totals[tuple(last.assignment)] == (max if maximize else min)(totals.values())


@either_way
def test_a_large_common_part_does_not_hide_the_optimum(solver, maximize):
    small = np.random.default_rng(2).integers(0, 20, (8, 8))
    *_, last = solver(small + 10**15, maximize=maximize)
    assert small[np.arange(8), last.assignment].sum() == best_total(small, maximize)


@either_way
def test_every_state_is_consistent_once_the_run_is_over(solver, maximize):
    for seed in range(20):
        matrix = examples.random_matrix(6, seed=seed)
        first, *middle, last = states = list(solver(matrix, maximize=maximize))
        assert (first.phase, last.phase) == ("start", "stop")
        assert first.assignment.tolist() == [-1] * 6
        assert {state.phase for state in middle} <= {"select", "assign", "subtract"}
        for state in states:
            held = [(row, column) for row, column in enumerate(state.assignment) if column >= 0]
            assert len({column for _, column in held}) == len(held)
            assert state.objective == sum(matrix[cell] for cell in held)
            assert (state.maximize, state.options) == (maximize, None)
            assert (state.stop is None) == (state is not last)
            assert 0 <= state.line < len(state.method.pseudocode)
            assert state.message.endswith(".")
            assert len(state.message) < 170


@either_way
def test_balanced_problems_avoid_forbidden_cells_whenever_scipy_can(solver, maximize):
    rng = np.random.default_rng(3)
    outcomes = set()
    for _ in range(60):
        matrix = rng.normal(size=rng.integers(1, 7, 2))
        matrix[rng.random(matrix.shape) < 0.4] = -np.inf if maximize else np.inf
        *_, last = solver(balance(matrix, maximize=maximize), maximize=maximize)
        outcomes.add(last.feasible)
        assert ("Left out" in last.message) == (matrix.shape[0] != matrix.shape[1])
        if last.feasible:
            assert last.objective == pytest.approx(best_total(matrix, maximize))
        else:
            assert "forbidden" in last.message
            with pytest.raises(ValueError, match="infeasible"):
                best_total(matrix, maximize)
    assert outcomes == {True, False}


def test_the_smallest_floats_end_and_are_called_optimal_only_when_they_are(solver):
    for seed in range(20):
        matrix = examples.random_matrix(6, seed=seed) * 5e-324
        *_, last = solver(matrix)
        assert (last.stop == "optimal") == (last.objective == best_total(matrix, True))


def test_southern_women_and_tied_matrices_are_short_enough_to_watch(solver):
    rng = np.random.default_rng(4)
    tied = [np.ones((18, 18)), *(rng.integers(0, 3, (18, 18)) for _ in range(10))]
    for matrix in [similarity(examples.southern_women()), *tied]:
        assert len(list(solver(matrix))) < (200 if solver is by_lines else 100)


def test_bad_input_is_refused_at_the_call(solver):
    with pytest.raises(InputError, match="square"):
        solver([[1, 2]])
    with pytest.raises(InputError, match="maximize"):
        solver([[1]], maximize="False")
    with pytest.raises(InputError, match="balanced for minimising"):
        solver(balance([[1, np.inf], [2, 3]], maximize=False))


def test_changing_the_callers_array_does_not_change_the_run(solver):
    matrix = np.array([[1.0, 5.0], [7.0, 2.0]])
    run = solver(matrix)
    matrix[:] = 0
    assert list(run)[-1].objective == 12


def test_it_finds_the_published_least_cost(solver, data):
    size, *costs = map(int, (data / "assignment" / "assign100.txt").read_text().split())
    *_, last = solver(np.reshape(costs, (size, size)), maximize=False)
    assert last.objective == 305
