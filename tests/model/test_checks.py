import tracemalloc
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

from roughcut_widget import InputError, InputWarning, balance, optimum, solve, steps
from roughcut_widget.model.checks import MAX_ROWS, as_grid, as_problem

SWAP = np.array([[0, 200], [200, 0]])


@pytest.fixture(params=[solve, steps, optimum])
def door(request):
    return request.param


def read_only(array):
    array.flags.writeable = False
    return array


def as_np_matrix(array):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PendingDeprecationWarning)
        return np.matrix(array)


@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 2], [np.nan, np.nan]],
        [[1, 2], [None, 4]],
        [[1, 2], [pd.NA, 4]],
        [[1, 2], [np.ma.masked, 4]],
        [[np.inf, 2], [np.nan, 4]],
        np.ma.masked_array([[1, 2], [3, 4]], mask=[[0, 0], [1, 0]]),
        list(np.ma.masked_array([[1, 2], [3, 4]], mask=[[0, 0], [1, 0]])),
        np.asfortranarray([[1, 2], [np.nan, 4]]),
        pd.DataFrame([[1, 2], [None, 4]], dtype="Int64"),
        pd.DataFrame([[True, False], [None, True]], dtype="boolean"),
        pd.DataFrame([[1, 2], [None, 4]], dtype="float64[pyarrow]"),
        pl.DataFrame({"a": [1, None], "b": [2, 4]}),
        pl.DataFrame({"a": [True, None], "b": [False, True]}),
        pa.table({"a": [1, None], "b": [2, 4]}),
        pa.record_batch({"a": [1, None], "b": [2, 4]}),
        sparse.csr_array([[1, 2], [np.nan, 4]]),
    ],
)
def test_the_first_missing_cell_is_named(door, matrix):
    with pytest.raises(InputError, match=r"Cell \(1, 0\).* is missing"):
        door(matrix)


def test_a_bad_cell_is_named_by_its_row_and_column_too():
    frame = pd.DataFrame([[1, 2], [3, None]], index=["Crane", "Digger"], columns=["Dig", "Lift"])
    with pytest.raises(InputError, match="in row 'Digger' and column 'Lift'"):
        solve(frame)


@pytest.mark.parametrize("infinity", [np.inf, -np.inf])
def test_an_infinity_is_named_along_with_balance(door, infinity):
    with pytest.raises(InputError, match=r"Cell \(0, 1\) is -?inf.*balance"):
        door([[1, infinity], [3, 4]])


@pytest.mark.parametrize(
    ("matrix", "says"),
    [
        ([[1], [2]], "2 × 1.*similarity.*balance"),
        (np.ones((18, 14)), "18 × 14.*similarity.*balance"),
        (pd.DataFrame(np.ones((2, 3))), "2 × 3"),
        (sparse.eye(2, 3), "2 × 3"),
        ([], "empty"),
        ([[]], "empty"),
        (np.empty((0, 0)), "empty"),
        (pd.DataFrame(), "empty"),
        (pl.DataFrame(), "empty"),
        (pa.table({}), "empty"),
        ([[1, 2], [3]], "ragged: row 1 has 1 value"),
        ([[1, 2], 3], "ragged: row 1"),
        ([[1, 2], [3, [4]]], r"Cell \(1, 1\).*ragged"),
        (np.array([[1, 2], [3]], dtype=object), "ragged: row 1"),
        ([1, 2], "1-D"),
        (np.ones(4), "1-D"),
        (pd.Series([1, 2]), "1-D"),
        (np.ones((2, 2, 2)), "3-D"),
        ([[[1], [2]], [[3], [4]]], "3-D"),
        (np.float64(3), "single value"),
        ([[1, 2j], [3, 4]], r"Cell \(0, 1\) is complex"),
        (np.eye(2, dtype=complex), "complex"),
        ([[1, 2], [3, "four"]], r"Cell \(1, 1\) holds the text 'four'"),
        (np.array([["1", "2"], ["3", "4"]]), "text '1'"),
        (pd.DataFrame({"a": [1, 2], "b": ["w", "y"]}), "text 'w'"),
        (pd.DataFrame({"who": ["x", "y"], "a": [1, 2], "b": [3, 4]}), r"set_index\('who'\)"),
        (np.zeros((2, 2), dtype="timedelta64[ns]"), "duration"),
        (pd.DataFrame({"a": [1, 2], "b": pd.to_datetime(["2020-01-01"] * 2)}), "date"),
        ("costs.csv", "read_table"),
        (None, "NoneType"),
        ({"a": [1]}, "dict"),
        (pl.DataFrame({"a": [1]}).lazy(), "collect"),
        ([[2**53 + 1, 0], [0, 0]], r"Cell \(0, 0\).*can't hold"),
        ([[0.5, 2**53 + 1], [0, 0]], r"Cell \(0, 1\).*can't hold"),
        ([[10**400, 0], [0, 0]], "can't hold"),
        (np.array([[0, 0], [2**63 - 1, 0]]), r"Cell \(1, 0\).*can't hold"),
        (np.array([[0, 0], [2**64 - 1, 0]], dtype=np.uint64), "can't hold"),
        (pd.DataFrame({"a": [0.5, 1], "b": [0, 2**53 + 1]}), r"Cell \(1, 1\).*can't hold"),
        (pl.DataFrame({"a": [0.5, 1], "b": [0, 2**53 + 1]}), r"Cell \(1, 1\).*can't hold"),
        ([[1e308, 0], [0, 1e308]], "overflow"),
        (np.full((300, 300), -1e306), "overflow"),
    ],
)
def test_what_is_not_a_square_of_numbers_is_told_why(door, matrix, says):
    with pytest.raises(InputError, match=says):
        door(matrix)


@pytest.mark.parametrize(
    "make",
    [
        lambda size: np.broadcast_to(np.int8(1), (size, size)),
        lambda size: [[0] * size] * size,
        lambda size: sparse.eye(size),
    ],
)
def test_too_many_rows_are_refused_before_allocating(door, make):
    matrix = make(MAX_ROWS + 1)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="limit is 20,000 rows"):
            door(matrix)
        assert tracemalloc.get_traced_memory()[1] < 10**6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "matrix",
    [
        SWAP.astype(np.uint8),
        SWAP.astype(np.float16),
        SWAP.astype(np.float32),
        SWAP.astype(np.longdouble),
        SWAP.astype(object),
        np.asfortranarray(SWAP, dtype=float),
        np.kron(SWAP, np.ones((2, 2)))[::2, ::2],
        read_only(SWAP.astype(float)),
        as_np_matrix(SWAP),
        np.ma.masked_array(SWAP),
        sparse.csr_matrix(SWAP),
        sparse.coo_array(SWAP.astype(np.uint8)),
        list(SWAP.astype(np.uint8)),
        ((0, 200), (200, 0)),
        [[False, Fraction(200)], [Decimal(200), np.int8(0)]],
        pd.DataFrame(SWAP),
        pd.DataFrame(SWAP, dtype="UInt8"),
        pl.DataFrame(SWAP),
    ],
)
def test_any_container_is_read_as_the_same_floats(matrix):
    for last in (solve(matrix), list(steps(matrix))[-1]):
        assert (last.objective, last.names, last.column_names) == (400, None, None)
        assert last.problem.values.tolist() == SWAP.tolist()


def test_booleans_count_as_ones_and_zeros():
    assert solve(SWAP > 0).objective == 2


def test_large_values_that_are_exact_and_safe_are_accepted(recwarn):
    assert solve(np.array([[0, 2**60], [2**60, 0]])).objective == 2**61
    assert solve([[0, 1e300], [1e300, 0]]).objective == 2e300
    assert not recwarn


def test_one_cell_solves():
    last = solve([[7]])
    assert (last.objective, last.stop, last.clusters) == (7, "no_pair", ((0,),))


@pytest.mark.parametrize("value", [0, 3, -0.1])
def test_equal_cells_stay_on_the_diagonal(value):
    last = solve(np.full((4, 4), value))
    assert (last.assignment.tolist(), last.stop) == ([0, 1, 2, 3], "zero_difference")


@pytest.mark.parametrize("huge", [1e20, -1e20, 10**20, 2.0**63])
def test_a_huge_cell_among_small_ones_warns_at_the_callers_line(door, huge):
    with pytest.warns(InputWarning, match=r"Cell \(1, 2\).*balance") as caught:
        door([[1, 2, 3], [4, 5, huge], [7, huge, 9]])
    assert [warning.filename for warning in caught] == [__file__]


def test_a_matrix_that_is_mostly_huge_cells_warns_too():
    with pytest.warns(InputWarning, match="balance"):
        solve(np.where(np.eye(300), 0.5, 1e20))


def test_changing_the_array_after_the_call_changes_no_state():
    matrix = SWAP.astype(float)
    run = steps(matrix)
    matrix[:] = 1
    assert [state.objective for state in run] == [0, 400, 400]


@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame,
        lambda frame: pl.from_pandas(frame.reset_index()),
        lambda frame: pa.Table.from_pandas(frame.reset_index()),
        pa.Table.from_pandas,
    ],
)
class TestNames:
    def test_columns_in_another_order_are_aligned_by_name(self, convert):
        frame = pd.DataFrame(np.arange(9).reshape(3, 3), index=list("abc"), columns=list("cab"))
        problem = solve(convert(frame)).problem
        assert problem.names == problem.column_names == ("a", "b", "c")
        assert problem.values.tolist() == [[1, 2, 0], [4, 5, 3], [7, 8, 6]]

    def test_workers_and_jobs_keep_their_own_names(self, convert):
        frame = pd.DataFrame(SWAP, index=["<b>x</b>", "=1+1"], columns=["Zoë", "東京"])
        last = solve(convert(frame))
        assert (last.names, last.column_names) == (("<b>x</b>", "=1+1"), ("Zoë", "東京"))
        assert last.to_frame()["column"].to_dict() == {"<b>x</b>": "東京", "=1+1": "Zoë"}


def test_shuffled_rows_are_aligned_with_numbered_columns():
    problem = as_problem(pd.DataFrame([[1, 2], [3, 4]]).iloc[::-1])
    assert (problem.names, problem.values.tolist()) == (("1", "0"), [[4, 3], [2, 1]])


def test_repeated_names_are_kept_and_never_aligned():
    values = np.arange(9).reshape(3, 3)
    problem = as_problem(pd.DataFrame(values, index=list("aab"), columns=list("baa")))
    assert (problem.names, problem.column_names) == (tuple("aab"), tuple("baa"))
    assert problem.values.tolist() == values.tolist()


def test_a_grid_may_be_oblong_and_infinite_but_not_missing():
    given = np.array([[1, -np.inf, 3]])
    values, names, column_names = as_grid(given)
    assert (values.tolist(), names, column_names) == (given.tolist(), None, None)
    assert not np.shares_memory(values, given)
    with pytest.raises(InputError, match=r"Cell \(0, 1\) is missing"):
        as_grid([[np.inf, None, 3]])


@pytest.mark.parametrize("maximize", [True, False])
def test_a_problem_balanced_for_the_other_direction_is_refused(door, maximize):
    problem = balance([[1, np.inf if maximize else -np.inf], [3, 4]], maximize=not maximize)
    with pytest.raises(InputError, match=rf"balance\(matrix, maximize={maximize}\)"):
        door(problem, maximize=maximize)


@pytest.mark.parametrize("run", [solve, steps])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("subtraction", value) for value in (-0.1, 2.1, np.nan, "1", None, True)],
        *[("max_steps", value) for value in (-1, 1.5, np.inf, np.nan, "3", True)],
        *[("tolerance", value) for value in (-1e-9, 2.1e-4, np.nan, "0")],
        *[("start", value) for value in ([0], [0, 0], [0, 2], [-1, 0], [0.5, 1], "01", 1)],
        ("start", [None, 0]),
        ("start", np.eye(2, dtype=int)),
        ("maximize", "False"),
        ("finish", None),
    ],
)
def test_a_bad_option_is_named(run, name, value):
    with pytest.raises(InputError, match=name):
        run(SWAP, **{name: value})


def test_options_may_stand_at_their_limits():
    options = {"subtraction": np.int8(2), "tolerance": 200 / 1e6, "max_steps": 1e3}
    assert solve(SWAP, start=range(2), **options).objective == 400
