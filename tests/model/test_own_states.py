"""The states that users' own solvers make."""

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import InputError, State
from roughcut_widget.model.checks import as_problem

MATRIX = [[1, 2, 3], [4, 5, 6], [7, 8, 10]]


@pytest.mark.parametrize("none", [-1, None])
def test_the_objective_counts_the_assigned_rows(none):
    state = State(MATRIX, [2, none, 0])
    assert (state.objective, state.assignment.tolist()) == (10, [2, -1, 0])
    assert state.to_frame()["value"].isna().tolist() == [False, True, False]


def test_offsets_make_the_working_matrix():
    state = State([[1, 2], [3, 4]], [0, 1], offsets=[1, 0], row_offsets=[0, 2])
    assert state.matrix.tolist() == [[0, 2], [0, 2]]


def test_changing_the_arrays_in_place_leaves_earlier_states_alone():
    matrix, assignment, offsets = np.array(MATRIX, dtype=float), np.arange(3), np.zeros(3)
    before = State(matrix, assignment, offsets=offsets)
    matrix += 1
    assignment[:] = [1, 0, 2]
    offsets += 5
    after = State(matrix, assignment, offsets=offsets)
    assert (before.matrix.tolist(), before.assignment.tolist()) == (MATRIX, [0, 1, 2])
    assert (before.objective, after.objective) == (16, 19)


@pytest.mark.parametrize("wrap", [list, np.array, pd.DataFrame, lambda m: np.array(m, float)])
def test_states_from_one_unchanged_matrix_share_one_copy(wrap):
    matrix = wrap(MATRIX)
    states = [State(matrix, np.roll(range(3), shift)) for shift in range(3)]
    assert len({id(state.problem) for state in states}) == 1


def test_a_lent_array_keeps_its_names_and_an_equal_one_gains_none():
    problem = as_problem(pd.DataFrame(MATRIX, index=list("abc")))
    assert State(problem.lend(), range(3)).names == ("a", "b", "c")
    named = State(problem.to_frame(), range(3))
    assert (named.names, State(MATRIX, range(3)).names) == (("a", "b", "c"), None)


@pytest.mark.parametrize(
    ("fields", "says"),
    [
        ({"assignment": [0, 1]}, "2 entries, and the matrix has 3 rows"),
        ({"assignment": [0, 1, 1]}, "column 1 to both row 1 and row 2"),
        ({"assignment": np.array([0, 1, 3])}, r"assignment\[2\] is 3"),
        ({"assignment": [0, -2, 1]}, r"assignment\[1\] is -2"),
        ({"assignment": [0, 1.5, 2]}, r"assignment\[1\] is 1.5"),
        ({"assignment": [0, np.nan, 2]}, r"assignment\[1\] is nan"),
        ({"assignment": ["0", "1", "2"]}, r"assignment\[0\] is '0'"),
        ({"assignment": [True, False, False]}, r"assignment\[0\] is True"),
        ({"assignment": {0: 1, 1: 0, 2: 2}}, "type dict"),
        ({"assignment": None}, "type NoneType"),
        ({"pair": (0, 3)}, "two rows from 0 to 2"),
        ({"pair": (0, 1, 2)}, "two rows"),
        ({"pair": 1}, "two rows"),
        ({"pair": (1, 1)}, "row 1 twice"),
        ({"message": 3}, "must be text"),
        ({"offsets": [1, 2]}, "each column, 3 in all"),
        ({"offsets": ["a", "b", "c"]}, "not a list of numbers"),
        ({"row_offsets": [0, np.inf, 0]}, r"row_offsets\[1\] is inf"),
    ],
)
def test_nonsense_is_refused_with_its_place(fields, says):
    with pytest.raises(InputError, match=says):
        State(MATRIX, **({"assignment": [0, 1, 2]} | fields))
