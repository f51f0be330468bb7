from functools import partial

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import State, balance, cell_steps, examples, hungarian, steps
from roughcut_widget.scene.drawing import Hit

# The totals of its run are 8, 13, 16 and 16.
WORKED = [[1, 7, 2], [3, 4, 5], [4, 0, 3]]
JOBS = pd.DataFrame([[4, 5, 1], [3, -np.inf, 2]], ["Crane", "Digger"], ["Lift", "Dig", "Haul"])


@pytest.fixture
def opened(unfolding):
    return partial(unfolding("edit"), views=["matrix"])


def do(panel, action, **fields):
    panel.act(action, **fields)
    assert panel.error == ""


def cells(widget):
    return np.asarray(widget.matrix).tolist()


def test_an_edit_restarts_keeps_the_old_curve_and_can_be_undone(opened):
    widget, panel = opened(WORKED)
    widget.run()
    do(panel, "pick", row=2, column=1)
    do(panel, "set", text="9")
    assert (cells(widget)[2], widget.position) == ([4, 9, 3], 0)
    assert panel.data["said"] == "The cell in row 2, column 1 is now 9."
    do(panel, "set", text="8")
    assert widget.session.current.ghost == [8, 13, 16, 16]
    do(panel, "undo")
    do(panel, "undo")
    assert (cells(widget), widget.position) == (WORKED, 3)
    assert (panel.data["value"], panel.data["said"], panel.data["canUndo"]) == ("0", "", False)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2,5", 2.5),
        (" −3 ", -3),
        ("1e-3", 0.001),
        ("1.234,5", 1234.5),
        ("1 000", 1000),
        ("5%", 0.05),
    ],
)
def test_a_cell_is_read_as_a_file_would_be(opened, text, value):
    widget, panel = opened(WORKED)
    do(panel, "set", text=text)
    assert cells(widget)[0][0] == value


def test_a_number_with_two_readings_says_which_was_taken(opened):
    widget, panel = opened(WORKED)
    do(panel, "set", text="1,234")
    assert cells(widget)[0][0] == 1.234
    assert "If it means 1234, write it" in panel.data["said"]


@pytest.mark.parametrize("value", [1 / 3, 1.234, -2e-20, 123.456, 3e22, 7])
def test_applying_the_value_on_show_changes_no_digit(opened, value):
    widget, panel = opened([[value]])
    do(panel, "set", text=panel.data["value"])
    assert cells(widget) == [[value]]


def test_the_mirror_cell_can_be_set_too(opened):
    widget, panel = opened(WORKED)
    do(panel, "pick", row=0, column=2)
    do(panel, "set", text="6", mirror=True)
    assert cells(widget) == [[1, 7, 6], [3, 4, 5], [6, 0, 3]]


def test_a_click_picks_a_cell_only_while_the_panel_is_open(opened):
    widget, panel = opened(WORKED)
    widget.matrix_view._clicks(Hit("", 1, 2))
    assert (widget.matrix_view.cell, panel.data["value"]) == ((1, 2), "5")
    widget.open_panels = []
    widget.matrix_view._clicks(Hit("", 0, 1))
    assert widget.matrix_view.cell is None
    widget.open_panels = ["edit"]
    assert widget.matrix_view.cell == (1, 2)
    widget.load([[7]])
    assert (widget.matrix_view.cell, panel.data["value"]) == ((0, 0), "7")


@pytest.mark.parametrize(
    ("text", "corner"),
    [
        ("8\t9\r\n6\t7\r\n", [[8, 9], [6, 7]]),
        ("8,5\t9\n6\t7,5", [[8.5, 9], [6, 7.5]]),
        ("8,5;9\n6;7", [[8.5, 9], [6, 7]]),
        ("8, 9\n6, 7", [[8, 9], [6, 7]]),
        ("8 9\n6 7", [[8, 9], [6, 7]]),
        ("8,5\n6,5\n", [[8.5, 5], [6.5, 3]]),
        ("1\n9", [[1, 5], [9, 3]]),
        ("8\t9", [[8, 9], [0, 3]]),
        ("8,5", [[8.5, 5], [0, 3]]),
    ],
)
def test_a_block_is_pasted_from_the_picked_cell(opened, text, corner):
    widget, panel = opened(WORKED)
    do(panel, "pick", row=1, column=1)
    do(panel, "paste", text=text)
    assert cells(widget) == [[1, 7, 2], [3, *corner[0]], [4, *corner[1]]]


def test_a_whole_matrix_brings_its_names_and_is_balanced(opened):
    widget, panel = opened(WORKED)
    do(panel, "replace", text="\tLift\tDig\tHaul\nCrane\t4\t5\t1\nDigger\t3\t-inf\t2\n")
    pd.testing.assert_frame_equal(widget.matrix, JOBS.astype(float))
    assert panel.data["said"] == "Pasted a 2 × 3 matrix. It is padded with 1 dummy row."


def test_a_doubtful_first_row_is_reported_and_can_be_settled(opened):
    widget, panel = opened(WORKED)
    text = "1\t2\t3\n4\t5\t6\n7\t8\t9"
    do(panel, "replace", text=text)
    assert "under Names" in panel.data["said"]
    do(panel, "replace", text=text, names="row")
    assert list(widget.matrix.columns) == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("action", "fields", "reason"),
    [
        *(
            ("set", {"text": text}, "is not a number")
            for text in ("abc", "nan", "1\t2", "1 2", "true", "?", "=1+1", "1e999", "# 1", '"')
        ),
        ("set", {"text": " "}, "is empty"),
        ("set", {"text": "inf"}, "Write -inf"),
        ("set", {"text": "1e308"}, "overflow"),
        ("set", {"text": "9007199254740993"}, "float64"),
        ("paste", {"text": "\n"}, "is empty"),
        ("paste", {"text": "1\t2\t3\t4"}, "room for 3 × 3"),
        (
            "paste",
            {"text": "1\tx\n3\t4"},
            "Row 1, column 2 of the pasted values (from 1) holds 'x'",
        ),
        ("paste", {"text": "1\t\n3\t4"}, "Row 1, column 2 of the pasted values (from 1) has no"),
        ("paste", {"text": "1\n\n3"}, "Row 2, column 1"),
        ("paste", {"text": "1\t2\nfoo"}, "holds 'foo'"),
        ("replace", {"text": "5\t2\n3"}, "ragged"),
        ("replace", {"text": "\ta\tb\nx\t1\toops\ny\t3\t4"}, "holds 'oops'"),
        ("remove", {"index": 3}, "There is no row 3"),
        ("random", {"size": "2001"}, "from 1 to 2,000"),
        ("random", {"size": "4", "seed": " "}, "seed is empty"),
        *(("subtraction", {"text": text}, "from 0 to 2") for text in ("3", "-1", "", "x", "inf")),
    ],
)
def test_a_bad_entry_changes_nothing_and_says_why(opened, action, fields, reason):
    widget, panel = opened(WORKED)
    widget.step()
    panel.act(action, **fields)
    assert reason in panel.error
    assert (cells(widget), widget.position, widget.session.can_undo) == (WORKED, 1, False)


def test_a_huge_value_is_taken_with_a_warning(opened):
    _, panel = opened(WORKED)
    do(panel, "set", text="1e20")
    assert "drown" in panel.data["said"]


def test_objects_are_added_and_removed_with_their_names(opened):
    widget, panel = opened([[1, 2], [3, 4]], names=["a", "b"], start=[1, 0])
    do(panel, "add", name=" <b>c</b> ")
    assert cells(widget) == [[1, 2, 0], [3, 4, 0], [0, 0, 0]]
    assert widget.matrix_view.cell == (2, 0)
    do(panel, "remove", index=0)
    assert cells(widget) == [[4, 0], [0, 0]]
    assert widget.state.names == widget.state.column_names == ("b", "<b>c</b>")
    do(panel, "remove", index=1)
    panel.act("remove", index=0)
    assert "only object" in panel.error


def test_unnamed_objects_get_names_only_when_a_new_one_has_one(opened):
    widget, panel = opened([[7]])
    do(panel, "add")
    assert widget.state.names is None
    do(panel, "add", name="Crane")
    assert widget.state.names == widget.state.column_names == ("object 0", "object 1", "Crane")


def test_a_balanced_problem_gets_the_dummies_that_each_edit_needs(opened):
    widget, panel = opened(balance(JOBS))
    panel.act("pick", row=2, column=0)
    assert "dummy" in panel.error
    do(panel, "add", part="row", name="Truck")
    assert (widget.state.names, widget.state.problem.dummy_rows) == ((*JOBS.index, "Truck"), ())
    do(panel, "remove", part="column", index=0)
    assert widget.state.problem.dummy_columns == (2,)
    assert cells(widget) == [[5, 1], [-np.inf, 2], [0, 0]]


def test_the_penalty_keeps_up_with_the_values_and_the_aim(opened):
    widget, panel = opened([[1, 1], [1, 1]], finish=True)
    do(panel, "forbid")
    do(panel, "pick", row=1, column=1)
    do(panel, "set", text="1000")
    widget.run()
    assert (widget.state.objective, widget.state.feasible) == (2, True)
    do(panel, "aim", maximize=False)
    do(panel, "set", text="-1000")
    widget.run()
    assert (cells(widget), widget.state.objective) == ([[np.inf, 1], [1, -1000]], 2)
    do(panel, "pick", row=0, column=0)
    assert panel.data["value"] == "inf"
    do(panel, "set", text="3")
    assert widget.state.problem.forbidden is None


def test_a_random_matrix_is_the_one_that_python_makes(opened):
    widget, panel = opened(WORKED)
    do(panel, "random", size="5", seed="7")
    assert cells(widget) == examples.random_matrix(5, seed=7).tolist()


def test_the_aim_and_the_subtraction_outlast_other_edits(opened):
    widget, panel = opened(WORKED)
    do(panel, "aim", maximize=False)
    do(panel, "subtraction", text="0,5")
    do(panel, "replace", text="9\t3\n4\t5")
    widget.step()
    assert (widget.state.objective, widget.state.amount) == (7, 3)
    assert (panel.data["maximize"], panel.data["subtraction"]) == (False, "0.5")


def test_an_option_that_the_solver_lacks_is_off(opened):
    _, panel = opened(WORKED, solver=hungarian)
    assert (panel.data["whyNotAim"], bool(panel.data["whyNotSubtraction"])) == ("", True)
    panel.act("subtraction", text="1")
    assert panel.error == "This solver has no subtraction= option."


def test_an_edit_that_the_users_solver_rejects_changes_nothing(opened):
    def fussy(matrix):
        yield State(matrix, [0, 1, 2])

    widget, panel = opened(WORKED, solver=fussy)
    panel.act("add")
    assert "yield State(matrix, [0, 1, 2])" in panel.error
    assert cells(widget) == WORKED
    panel.act("aim", maximize=False)
    assert panel.error == "This solver has no maximize= option."


@pytest.mark.parametrize("maker", [lambda: steps(WORKED), lambda: cell_steps(np.eye(3))])
def test_an_iterator_turns_editing_off(opened, maker):
    widget, panel = opened(maker())
    assert "can't be restarted" in panel.data["off"]
    assert widget.matrix_view.cell is None
    for action, fields in [("set", {"text": "1"}), ("random", {"size": 3}), ("add", {})]:
        panel.act(action, **fields)
        assert panel.error == panel.data["off"]
