"""The sentences, and the table of a result."""

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import balance, examples, optimum, similarity, solve, steps

MACHINES = pd.DataFrame([[1, 5], [3, 2]], index=["Crane", "Digger"], columns=["Lift", "Dig"])
NEEDS_ROTATION = [[3, 5, 0], [0, 3, 5], [5, 0, 3]]


def test_an_exchange_is_told_with_names_and_numbers():
    assert list(steps(MACHINES))[1].message == (
        "Exchange Crane and Digger: Crane gains 4, Digger gains 1, so the total rises by 5 to 8; "
        "column Dig drops by 4."
    )


def test_minimising_speaks_of_saving_and_paying():
    assert list(steps([[5, 1], [3, 2]], maximize=False))[1].message == (
        "Exchange row 0 and row 1: row 0 saves 4, row 1 pays 1 more, so the total falls by 3 to 4; "
        "column 1 goes up by 4."
    )


def test_each_phase_has_its_own_sentence():
    _, select, assign, subtract, _ = steps(MACHINES, phases=True, subtraction=0.5)
    assert "Crane would gain 4, Digger would gain 1, an increment of 5" in select.message
    assert "Crane takes column Dig and Digger takes column Lift" in assign.message
    assert "Subtract 2 from column Dig: 0.5 times the larger difference" in subtract.message


def test_repeated_names_are_told_apart_by_position():
    frame = pd.DataFrame([[0, 1], [1, 0]], index=["frog"] * 2, columns=["frog"] * 2)
    assert "frog (row 0) and frog (row 1)" in list(steps(frame))[1].message


@pytest.mark.parametrize(
    ("matrix", "options", "says"),
    [
        ([[7]], {}, "no other to exchange with"),
        (NEEDS_ROTATION, {}, "row 0 and row 1, would lose 1"),
        ([[1, 6], [1, 2]], {"maximize": False}, "row 0 and row 1, would cost 4 more"),
        ([[4, 5], [4, 5]], {}, "nothing would be subtracted"),
        (np.ones((3, 3)), {}, "nothing would be subtracted"),
        ([[4, 5], [4, 5]], {"subtraction": 0, "max_steps": 4}, "limit of 4 exchanges"),
        (MACHINES, {"max_steps": 0}, "could still gain 5; raise max_steps"),
        (NEEDS_ROTATION, {"finish": True}, "total of 15, the exact optimum"),
    ],
)
def test_each_stop_gives_its_reason(matrix, options, says):
    assert says in solve(matrix, **options).message


def test_a_rotation_names_its_rows_and_gain():
    message = list(steps(NEEDS_ROTATION, finish=True))[1].message
    assert "Rotate row 0, row 1 and row 2" in message
    assert "rises by 6 to 15" in message


@pytest.mark.parametrize("finish", [False, True])
def test_a_correlation_matrix_stops_at_once_and_says_what_to_do(finish):
    last = solve(np.corrcoef(np.random.default_rng(0).random((6, 9))), finish=finish)
    assert last.iteration == 0
    assert "diagonal dominates" in last.message
    assert "set it to 0" in last.message


def test_twins_covariances_and_distances_have_the_same_trap():
    points = np.arange(4.0)
    assert "diagonal dominates" in solve([[1, 1, 0], [1, 1, 0], [0, 0, 1]]).message
    assert "diagonal dominates" in solve([[1, 2], [2, 9]]).message
    assert "diagonal=False" in solve(abs(points - points[:, None]), maximize=False).message


@pytest.mark.parametrize("run", [solve, optimum])
def test_the_result_names_who_is_left_out(run):
    rows = run(balance(MACHINES[["Dig"]]))
    assert "Left out, on a dummy: Digger." in rows.message
    assert rows.to_frame()["note"].to_dict() == {"Crane": "", "Digger": "left out"}
    columns = run(balance(MACHINES.loc[["Crane"]]))
    assert "Left out, on a dummy: column Lift." in columns.message
    assert columns.to_frame()[["column", "note"]].iloc[1].tolist() == ["Lift", "column left out"]


def test_a_stop_on_a_forbidden_cell_points_to_finish():
    no = -np.inf
    problem = balance([[no, 1, no], [no, 9, 1], [1, no, 9]])
    last = solve(problem)
    assert not last.feasible
    assert "row 0 on a forbidden cell." in last.message
    assert last.message.endswith("pass finish=True.")
    assert last.to_frame()["note"].tolist() == ["forbidden", "", ""]
    assert "forbidden" not in solve(problem, finish=True).message


def test_an_optimum_on_a_forbidden_cell_says_that_nothing_is_feasible():
    message = solve(balance([[1, -np.inf], [2, -np.inf]]), finish=True).message
    assert "No assignment is feasible" in message
    assert "finish=True" not in message


def test_sentences_on_real_data_stay_short():
    states = steps(similarity(examples.southern_women()), phases=True, finish=True)
    assert max(len(state.message) for state in states) < 170


def test_the_table_has_a_row_for_each_object():
    assert solve(MACHINES).to_frame().to_dict("index") == {
        "Crane": {"column": "Dig", "value": 5, "cluster": 0},
        "Digger": {"column": "Lift", "value": 3, "cluster": 0},
    }
