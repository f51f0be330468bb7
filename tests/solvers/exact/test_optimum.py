import _thread
import threading
from contextlib import suppress
from itertools import pairwise, permutations

import numpy as np
import pytest
from scipy.linalg import block_diag

from roughcut_widget import InputError, InputWarning, State, optimum, solve, steps
from roughcut_widget.solvers.exact.optimum import finish_steps, rotations
from tests.solvers.matrices import make

NEEDS_ROTATION = np.array([[3, 5, 0], [0, 3, 5], [5, 0, 3]])


@pytest.mark.parametrize("maximize", [True, False])
def test_optimum_and_finish_match_trying_every_assignment(maximize):
    rng = np.random.default_rng(0)
    for size in rng.integers(1, 7, size=40):
        matrix = rng.integers(-9, 10, size=(size, size))
        totals = [matrix[range(size), order].sum() for order in permutations(range(size))]
        best = max(totals) if maximize else min(totals)
        for last in (
            optimum(matrix, maximize=maximize),
            solve(matrix, maximize=maximize, finish=True),
            solve(matrix, maximize=maximize, finish=True, max_steps=0),
        ):
            assert (last.phase, last.stop, last.objective) == ("stop", "optimal", best)
            assert matrix[range(size), last.assignment].sum() == best


@pytest.mark.parametrize(("size", "least"), [(100, 305), (200, 475), (400, 804), (800, 1552)])
def test_finish_reaches_the_published_least_costs(data, size, least):
    numbers = (data / "assignment" / f"assign{size}.txt").read_text().split()
    costs = np.array(numbers[1:], dtype=int).reshape(size, size)
    assert solve(costs, maximize=False).objective > least
    assert solve(costs, maximize=False, finish=True).objective == least


def test_rotations_come_largest_first_and_are_not_counted_as_exchanges():
    states = list(steps(block_diag(NEEDS_ROTATION, 2 * NEEDS_ROTATION), finish=True))
    assert [(s.phase, s.iteration, s.objective, s.rows) for s in states] == [
        ("start", 0, 27, ()),
        ("rotate", 0, 39, (3, 4, 5)),
        ("rotate", 0, 45, (0, 1, 2)),
        ("stop", 0, 45, ()),
    ]


def test_each_row_of_a_rotation_takes_the_next_ones_column():
    states = list(steps(make("uniform", 60), finish=True))
    turns = [(before, after) for before, after in pairwise(states) if after.phase == "rotate"]
    assert turns
    assert [state.phase for state in states].count("stop") == 1
    for before, after in turns:
        expected = before.assignment.copy()
        expected[list(after.rows)] = expected[np.roll(after.rows, -1)]
        assert after.assignment.tolist() == expected.tolist()
        assert len(after.rows) >= 3


def test_a_rotation_that_gains_nothing_is_left_out():
    state = State(make("row plus column", 8), range(8))
    assert rotations(state, np.roll(range(8), 1)) == []


def test_finish_finds_the_gains_that_a_huge_cell_drowns():
    matrix = block_diag(NEEDS_ROTATION, 1.0)
    matrix[0, 3] = -1e20
    with pytest.warns(InputWarning):
        assert solve(matrix, finish=True).objective == 16


def test_a_partial_assignment_cannot_be_finished():
    with pytest.raises(InputError, match="row 1 has none"):
        list(finish_steps(State(np.eye(2), [0, -1])))


def test_an_interrupt_does_not_wait_for_scipy(monkeypatch):
    monkeypatch.setenv("ROUGHCUT_NUMBA", "0")
    released, finished = threading.Event(), threading.Event()

    def deaf_solver(*_, **__):
        _thread.interrupt_main()
        with suppress(KeyboardInterrupt):
            released.wait(60)
        finished.set()

    monkeypatch.setattr("scipy.optimize.linear_sum_assignment", deaf_solver)
    with pytest.raises(KeyboardInterrupt):
        optimum(np.eye(1000))
    assert not finished.is_set()
    released.set()
