import json
from functools import partial

import numpy as np
import pytest

from roughcut_widget import State, auction, hungarian, trace
from tests import faulty_solvers as faulty

MATRIX = [[4, 5, 9], [4, 5, 1], [7, 2, 3]]


@pytest.fixture
def opened(unfolding):
    return partial(unfolding("inspect"), views=[])


def line_with(panel, text):
    return next(at for at, line in enumerate(panel.data["code"]["lines"]) if text in line)


def test_a_click_on_a_line_sets_a_breakpoint_and_another_removes_it(opened):
    widget, panel = opened(MATRIX, solver=trace(faulty.swapping))
    line = line_with(panel, "assignment[s], assignment[t] =")
    panel.act("break", line=line)
    widget.run()
    assert (panel.data["breaks"], panel.data["code"]["lit"]) == ([line], [line])
    assert (widget.state.pair, panel.data["over"]) == ((0, 2), "loop")
    changed = [
        (it["name"], it["change"]) for it in panel.data["variables"]["items"] if it["change"]
    ]
    assert changed == [("assignment", "[0] was 0, [2] was 2")]
    panel.act("break", line=line)
    panel.act("break", line=panel.data["code"]["lines"].index(""))
    assert (panel.data["breaks"], panel.error[:12]) == ([], "Nothing runs")


def test_a_line_of_a_bare_generator_pauses_at_the_next_yield(opened):
    def mine(matrix):
        for turn in range(4):
            if turn == 2:
                print(
                    "rare",
                )
            yield State(matrix, [0, 1, 2])

    widget, panel = opened(MATRIX, solver=mine)
    number = panel.data["code"]["numbers"][line_with(panel, "rare")]
    widget._drawer.panel("breakpoints").act("add", kind="line", number=str(number))
    widget.run()
    assert (widget.position, panel.data["output"]["now"]) == (2, "rare\n")


def test_after_an_error_the_line_and_variables_are_those_at_which_it_was_raised(opened):
    def mine(matrix):
        for row in (0, 3):
            best = matrix[row].max()
            yield State(matrix, [0, 1, 2], message=str(best))

    widget, panel = opened(MATRIX, solver=mine)
    with pytest.raises(IndexError):
        widget.step()
    assert panel.data["code"]["lit"] == [line_with(panel, "best =")]
    assert panel.data["variables"]["title"] == "Variables of mine when it failed"
    assert panel.data["variables"]["items"][1]["text"] == "3"
    assert panel.data["faults"]["found"][0]["text"].startswith("Step 0: IndexError")


def test_the_search_loads_the_failing_matrix_and_undo_brings_the_old_one_back(opened):
    widget, panel = opened(MATRIX, solver=trace(faulty.stale_maximum))
    panel.act("search", expect="valid")
    assert (widget.matrix.tolist(), widget.position) == ([[0, 0], [0, 0]], 0)
    assert "gives column 0 twice" in panel.data["faults"]["outcome"]
    widget.run()
    panel.act("visit", step=panel.data["faults"]["found"][0]["step"])
    assert panel.data["code"]["lit"] == [line_with(panel, "append")]
    widget.undo()
    assert (widget.matrix.tolist(), panel.data["faults"]["outcome"]) == (MATRIX, "")


def test_a_swap_is_named_before_the_rotation_that_is_best(opened):
    matrix = np.roll(np.eye(6), 1, axis=1) * 5 + np.eye(6) * 3
    matrix[0, 3] = matrix[3, 0] = 4
    widget, panel = opened(matrix, solver=trace(lambda matrix: range(6)))
    widget.run()
    assert panel.data["missed"]["smallest"]["title"].endswith("Exchanging 2 rows gains 2:")
    assert panel.data["missed"]["rotations"][0]["title"] == "Rotating 6 rows gains 12:"
    assert "exchanging row 0 and row 3 still gains 2" in widget._controls.status["notice"]["text"]
    panel.act("finish")
    assert widget.state.objective == 30


def test_an_array_that_the_user_lent_is_watched_too(opened):
    def meddling(matrix):
        matrix[0, 0] = 0
        yield State(matrix, [0, 1, 2])

    _, panel = opened(meddling(np.array(MATRIX)))
    assert "cell [0, 0] goes from 4 to 0" in panel.data["faults"]["found"][0]["text"]


@pytest.mark.parametrize(
    "options", [{"solver": hungarian}, {"solver": hungarian, "form": "lines"}, {"solver": auction}]
)
def test_an_exact_method_lists_no_exchanges_and_no_variables(opened, options):
    widget, panel = opened(MATRIX, **options)
    while not widget.session.at_end:
        widget.step()
        assert [panel.data[key] for key in ("ranking", "variables", "faults")] == [None] * 3
        assert "Increment" not in json.dumps(panel.data["working"])
