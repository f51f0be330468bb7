import itertools

import numpy as np
import pytest

from roughcut_widget import InputError, State, find_counterexample, steps, trace
from roughcut_widget.debugging import counterexample, trial_matrices
from roughcut_widget.teaching import check
from tests import faulty_solvers as faulty


@pytest.fixture
def few_rows(monkeypatch):
    monkeypatch.setattr(trial_matrices, "MOST_ROWS", 3)


def exhaustive(matrix, maximize=True):
    rows = range(len(matrix))
    orders = itertools.permutations(rows)
    return (max if maximize else min)(orders, key=lambda order: matrix[rows, order].sum())


def yielding(matrix):
    yield State(matrix, faulty.greedy(matrix))


@pytest.mark.parametrize("solver", [faulty.greedy, trace(faulty.greedy), yielding])
def test_greedy_fails_on_the_smallest_matrix_there_is(solver):
    found = find_counterexample(solver)
    assert found.matrix.tolist() == [[0, 0], [1, 0]]
    assert found.reason == "Its answer, [0, 1], totals 0, but the optimum, [1, 0], totals 1."


@pytest.mark.slow
def test_each_expectation_asks_what_it_says(few_rows):
    assert find_counterexample(faulty.greedy, expect="valid") is None
    assert find_counterexample(faulty.swapping, expect="no_gaining_exchange") is None
    assert len(find_counterexample(faulty.swapping).matrix) == 3
    assert find_counterexample(exhaustive, maximize=False) is None
    assert len(find_counterexample(lambda matrix: exhaustive(matrix), maximize=False).matrix) == 2
    assert len(find_counterexample(steps).matrix) == 3


@pytest.mark.parametrize(
    ("misread", "largest", "total"),
    [
        (lambda matrix: np.maximum(matrix, 0), 1, 1),
        (lambda matrix: np.minimum(matrix, 999), 1000, 1999),
        (np.trunc, 0.9, 1.8),
    ],
    ids=["negatives", "large", "fractions"],
)
def test_a_fault_that_needs_odd_values_is_found_and_shrunk(misread, largest, total):
    matrix = find_counterexample(lambda matrix: exhaustive(misread(matrix))).matrix
    assert len(matrix) == 2
    assert np.abs(matrix).max() <= largest
    assert np.abs(matrix).sum() <= total


def test_a_hang_is_a_failure_but_a_slow_solver_is_not(few_rows, monkeypatch):
    def slow(matrix):
        for _ in range(3_000 * (matrix.tolist() == [[0, 1], [1, 0]])):
            pass
        return exhaustive(matrix)

    monkeypatch.setattr(counterexample, "_HASTY_LINES", 2_000)
    monkeypatch.setattr(counterexample, "LINE_LIMIT", 20_000)
    found = find_counterexample(faulty.swaps_on_a_tie, expect="valid")
    assert found.matrix.tolist() == [[0, 0], [0, 0]]
    assert found.reason.startswith("It never ends. The solver ran 20,000 lines")
    assert find_counterexample(slow) is None


@pytest.mark.parametrize("option", [{"expect": "best"}, {"seed": -1}, {"maximize": "no"}])
def test_a_bad_option_is_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        find_counterexample(faulty.greedy, **option)


def test_it_is_shown_ready_to_step():
    widget = find_counterexample(faulty.greedy).widget()
    assert (widget.matrix.tolist(), widget.open_panels) == ([[0, 0], [1, 0]], ("inspect",))
    widget.step()
    assert widget.state.variables["assignment"] == []
    widget.close()


def test_check_says_where_a_solver_fails(few_rows, capsys):
    check(faulty.greedy, "valid")
    check(faulty.greedy, "optimal", hint="Look ahead.")
    check(lambda matrix: ..., "valid")
    right, wrong, blank = capsys.readouterr().out.splitlines()
    assert (right, blank) == ("Right.", "Not answered yet.")
    assert wrong.startswith("Not quite. It fails on the 2 × 2 matrix [[0, 0], [1, 0]]. Its answer")
    assert wrong.endswith("Hint: Look ahead.")
