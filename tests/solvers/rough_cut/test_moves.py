from itertools import combinations

import numpy as np
import pytest

from roughcut_widget import InputError, State, solve, steps
from roughcut_widget.solvers.rough_cut.moves import exchange_gain, force, increments, top_pairs
from roughcut_widget.solvers.steps import resume
from tests.solvers.matrices import make


def by_trying_each_exchange(matrix, assignment, sign=1):
    gains = {}
    for s, t in combinations(np.flatnonzero(assignment >= 0).tolist(), 2):
        a, b = assignment[s], assignment[t]
        gains[s, t] = sign * (matrix[s, b] + matrix[t, a] - matrix[s, a] - matrix[t, b])
    return gains


@pytest.mark.parametrize("maximize", [True, False])
def test_the_debugger_agrees_with_the_solver_on_the_next_exchange(maximize):
    for state in steps(make("similarity of duplicates", 25), maximize=maximize, phases=True):
        if state.phase in ("select", "stop"):
            numbers = (*state.differences, state.increment)
            assert exchange_gain(state, *state.pair) == numbers
            assert top_pairs(state, 1) == [(state.pair, state.differences, state.increment)]


@pytest.mark.parametrize(("size", "count"), [(1, 3), (2, 3), (9, 100), (300, 40)])
def test_top_pairs_come_best_first_and_ties_in_order(size, count):
    rng = np.random.default_rng(size)
    matrix, assignment = rng.integers(5, size=(size, size)), rng.permutation(size)
    assignment[2::5] = -1
    gains = by_trying_each_exchange(matrix, assignment)
    expected = sorted(gains.items(), key=lambda item: (-item[1], item[0]))[:count]
    found = top_pairs(State(matrix, assignment), count)
    assert [(pair.pair, pair.increment) for pair in found] == expected


def test_a_block_of_increments_is_nan_where_there_is_no_exchange():
    matrix, assignment = np.arange(25).reshape(5, 5) ** 2, np.array([3, -1, 0, 4, 1])
    expected = np.full((5, 5), np.nan)
    for (s, t), gain in by_trying_each_exchange(matrix, assignment, sign=-1).items():
        expected[s, t] = expected[t, s] = gain
    state = State(matrix, assignment).replace(maximize=False)
    np.testing.assert_array_equal(increments(state, [4, 1, 0], range(5)), expected[[4, 1, 0]])
    assert np.isnan(exchange_gain(state, 0, 1)).all()


def test_no_assigned_rows_give_no_pairs():
    assert top_pairs(State(np.eye(3), [-1, -1, -1]), 5) == []


def test_a_forced_loss_is_the_users_and_the_solver_undoes_it():
    last = solve([[1, 5], [7, 2]])
    forced = force(last, 1, 0)
    assert (forced.phase, forced.forced, forced.iteration, forced.stop) == ("assign", True, 2, None)
    assert (forced.pair, forced.increment, forced.objective) == ((0, 1), -9, 3)
    assert (forced.column, forced.offsets.tolist()) == (None, last.offsets.tolist())
    assert "You exchanged" in forced.message
    assert "loss is yours" in forced.message
    after = [(s.phase, s.iteration, s.objective, s.forced) for s in resume(forced)]
    assert after == [("subtract", 3, 12, False), ("stop", 3, 12, False)]


def test_a_forced_gain_blames_nobody():
    assert "loss" not in force(next(steps([[1, 5], [7, 2]])), 0, 1).message


@pytest.mark.parametrize(
    ("rows", "says"), [((0, 1), "unassigned"), ((0, 0), "twice"), ((0, 5), "0 to 2")]
)
def test_an_impossible_exchange_cannot_be_forced(rows, says):
    with pytest.raises(InputError, match=says):
        force(State(np.eye(3), [0, -1, 2]), *rows)
