from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from roughcut_widget import InputError, InputWarning, balance, optimum, solve
from roughcut_widget.inputs.balance import unbalanced

pytestmark = pytest.mark.filterwarnings("error")

COSTS = pd.DataFrame(
    [[4, np.inf], [2, 3], [np.inf, 9]], index=["Crane", "Digger", "Lorry"], columns=["Lift", "Dig"]
)


def test_dummies_are_zeros_come_last_and_have_names():
    problem = balance(COSTS, maximize=False)
    assert problem.column_names == ("Lift", "Dig", "dummy 1")
    assert (problem.dummy_rows, problem.dummy_columns) == ((), (2,))
    assert not problem.values[:, 2].any()
    assert np.argwhere(problem.forbidden).tolist() == [[0, 1], [2, 0]]
    assert balance(COSTS.T, maximize=False).dummy_rows == (2,)


def test_the_result_names_who_is_left_out():
    last = solve(balance(COSTS, maximize=False), maximize=False, finish=True)
    assert (last.assignment.tolist(), last.objective, last.feasible) == ([0, 1, 2], 7, True)
    assert "Lorry" in last.message


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(
    arrays(
        float,
        array_shapes(min_dims=2, max_dims=2, max_side=4),
        elements=st.sampled_from([-np.inf, -7, 0, 1, 9]),
        fill=st.nothing(),
    ),
    st.sampled_from([(1, 0), (1e-12, 0), (1e12, 0), (1, 1e9)]),
    st.booleans(),
)
def test_an_optimum_takes_the_fewest_forbidden_cells_then_the_best_total(gains, change, maximize):
    def worth(assignment):
        cells = [gains[at] for at in enumerate(assignment) if np.all(np.less(at, gains.shape))]
        return -cells.count(-np.inf), sum(cell for cell in cells if cell != -np.inf)

    matrix = (gains * change[0] + change[1]) * (1 if maximize else -1)
    last = optimum(balance(matrix, maximize=maximize), maximize=maximize)
    assert worth(last.assignment) == max(map(worth, permutations(range(max(gains.shape)))))


def test_the_penalty_does_not_drown_small_differences():
    matrix = np.zeros((500, 500))
    matrix[0, 1], matrix[2, 3], matrix[4, 5] = 1e-6, -np.inf, -1
    assert solve(balance(matrix)).objective == 1e-6


def test_unbalanced_gives_the_rectangle_back():
    pd.testing.assert_frame_equal(unbalanced(balance(COSTS, maximize=False)), COSTS)
    assert unbalanced(balance([[-np.inf, -np.inf]])).tolist() == [[-np.inf, -np.inf]]


def test_a_balanced_problem_can_be_balanced_again_either_way():
    problem = balance(COSTS, maximize=False)
    assert np.array_equal(balance(problem, maximize=False).values, problem.values)
    pd.testing.assert_frame_equal(unbalanced(balance(problem)), COSTS.replace(np.inf, -np.inf))


@pytest.mark.parametrize(
    ("matrix", "maximize", "cause"),
    [
        (COSTS, True, "row 'Crane', column 'Dig' is inf.*maximize=False"),
        (-COSTS, False, "is -inf.*Write inf"),
        ([[1, np.nan]], True, r"\(0, 1\) is missing"),
        ([[1e308, -np.inf]], True, "overflow"),
        (np.zeros((1, 20_001)), True, "limit is 20,000"),
        ([[1]], "False", "maximize"),
    ],
)
def test_bad_input_is_refused_with_its_cause(matrix, maximize, cause):
    with pytest.raises(InputError, match=cause):
        balance(matrix, maximize=maximize)


def test_a_huge_stand_in_for_forbidden_is_still_warned_of():
    with pytest.warns(InputWarning, match="drown"):
        balance([[1, 2, 1e20], [3, 4, 5]])
