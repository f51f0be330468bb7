"""``missing``, ``diagonal`` and ``capacity``, and what a result says of them."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import coo_matrix, csr_matrix

from roughcut_widget import InputError, InputWarning, balance, optimum, solve
from roughcut_widget.inputs.balance import unbalanced
from roughcut_widget.model.outcome import choices_met, outcome
from roughcut_widget.playback.editing import Draft

pytestmark = pytest.mark.filterwarnings("error")

RANKS = pd.DataFrame([[1, 2], [1, 3], [1, 2]], ["Ida", "Jon", "Kit"], ["Bees", "Moss"])


def least(matrix, **options):
    return solve(balance(matrix, maximize=False, **options), maximize=False, finish=True)


def said(state):
    return outcome(state.problem, state.assignment, maximize=state.maximize, optimal=True)


@pytest.mark.parametrize("blank", [None, np.nan, pd.NA, "-", "M", "x", " "])
def test_blanks_are_refused_forbidden_or_counted(blank):
    table = [[1, 2, blank], [blank, 1, 2], [2, blank, 1]]
    with pytest.raises(InputError, match=r"\(0, 2\).*missing='forbid'"):
        solve(table)
    assert least(table, missing="forbid").objective == 3
    assert least(table, missing=0).objective == 0


def test_a_slip_of_the_keys_is_not_a_blank():
    with pytest.raises(InputError, match="'1O'"):
        balance([[1, "1O"]], missing="forbid")


def test_a_sparse_matrix_warns_of_its_absent_cells_and_keeps_its_stored_zeros():
    sparse = csr_matrix([[6, 0, 2], [0, 4, 7], [3, 9, 0]])
    with pytest.warns(InputWarning, match="3 cells.*missing='forbid'"):
        assert solve(sparse, maximize=False, finish=True).objective == 0
    assert least(sparse, missing="forbid").objective == 9
    stored = coo_matrix(([0, 5, 5, 1], ([0, 0, 1, 1], [0, 1, 0, 1])))
    assert least(stored, missing="forbid").objective == 1


def test_the_diagonal_is_found_by_name_or_else_by_position():
    assert least([[None, 4, 7], [4, "-", 2], [7, 2, 0]], diagonal=False).objective == 13
    some = pd.DataFrame([[5, 0, 9], [0, 6, 8]], ["Elm", "Ash"], ["Ash", "Elm", "Oak"])
    assert least(some, diagonal=False).objective == 11
    with pytest.raises(InputError, match="no diagonal"):
        balance([[1, 2]], diagonal=False)


def test_a_result_speaks_of_the_real_column():
    last = least(RANKS, capacity=2)
    assert last.objective == 4
    assert sorted(last.to_frame()["column"]) == ["Bees", "Bees", "Moss"]
    assert [last.problem.column_name(at) for at in range(4)] == ["Bees", "Bees", "Moss", "Moss"]
    assert said(last) == (
        "Of 3, 2 got their first choice and 1 their second. Nobody went without. "
        "Free places: 1 in Moss."
    )
    pd.testing.assert_frame_equal(unbalanced(last.problem), RANKS, check_dtype=False)


def test_an_edit_changes_every_place_of_a_column():
    draft = Draft.of(balance(RANKS, capacity=2)).with_block(0, 3, np.array([[7.0]]))
    assert draft.problem(maximize=True).values[0].tolist() == [1, 1, 7, 7]
    assert draft.without("column", 1).problem(maximize=True).column_names[:2] == ("Moss", "Moss")


@pytest.mark.parametrize("capacity", [-1, 1.5, "2", True, [2, 2], {"Owls": 2}, {"Bees": None}, 0])
def test_a_bad_capacity_is_refused(capacity):
    with pytest.raises(InputError, match="capacit"):
        balance(RANKS, capacity=capacity)


def test_capacities_and_forbidden_cells_give_what_trying_everything_gives():
    rng = np.random.default_rng(0)
    for _ in range(60):
        costs = np.where(rng.random((4, 3)) < 0.35, np.nan, rng.integers(-5, 9, (4, 3)))
        places = rng.permutation([rng.integers(3), 2, rng.integers(2, 9)])
        totals = [
            costs[range(4), columns].sum()
            for columns in itertools.product(range(3), repeat=4)
            if (np.bincount(columns, minlength=3) <= places).all()
        ]
        problem = balance(costs, maximize=False, missing="forbid", capacity=dict(enumerate(places)))
        best = optimum(problem, maximize=False)
        assert best.feasible == (not np.isnan(totals).all())
        assert not best.feasible or best.objective == np.nanmin(totals)


@pytest.mark.parametrize(
    ("rows", "capacity", "reason"),
    [
        ("1-- 1-- 123", None, "A and B compete for column P: 2 rows for 1 place."),
        ("1-- 1-- 1-- 123", 2, "A, B and C compete for column P: 3 rows for 2 places."),
        ("12-- 12-- 21-- 1234", None, "A, B and C compete for columns P and Q: 3 rows for 2"),
        ("--- 123 ---", None, "A and C may take no column."),
        ("1- 1- 1-", None, "No row may take column Q."),
        ("123 1-- 1-- 1--", None, "Only A may take columns Q and R, with 2 places to fill."),
    ],
)
def test_those_who_compete_for_too_little_are_named(rows, capacity, reason):
    cells = [[int(cell) if cell != "-" else None for cell in row] for row in rows.split()]
    table = pd.DataFrame(cells, list("ABCD")[: len(cells)], list("PQRS")[: len(cells[0])])
    assert reason in said(least(table, missing="forbid", capacity=capacity))


def test_a_number_for_the_blanks_is_no_choice_and_costs_are_no_ranks():
    table = pd.DataFrame([[1, 2, None, None]] * 3, list("ABC"), list("PQRS"))
    last = least(table, missing=3)
    met = choices_met(last.problem, last.assignment)
    assert (met.counts, len(met.unplaced)) == ((1, 1), 1)
    last = least(pd.DataFrame([[1, 5, 9], [7, 1, 4], [3, 2, 8]], columns=list("PQR")))
    assert choices_met(last.problem, last.assignment) is None


def test_a_rectangle_is_not_padded_until_its_square_is_asked_for():
    problem = balance(np.ones((2, 5)))
    assert (len(problem), problem.scale, "values" in vars(problem)) == (5, 1, False)
    assert problem.values.sum(axis=1).tolist() == [5, 5, 0, 0, 0]
