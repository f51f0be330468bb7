import functools
import pickle
import statistics
import sys
import threading
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import InputError, State, hungarian, trace
from roughcut_widget.debugging import recording
from roughcut_widget.playback.findings import findings
from roughcut_widget.scene.explanation.step import explanation_of
from tests import faulty_solvers as faulty
from tests.debugging.sessions import line_of, played, session_on

MATRIX = [[1, 5], [7, 2]]


def best_free(values, taken):
    return max(
        (column for column in range(len(values)) if column not in taken),
        key=lambda column: values[column],
    )


def greedy(matrix):
    assignment = []
    for row in range(len(matrix)):
        column = best_free(matrix[row], assignment)
        print("row", row, "takes", column, statistics.mean([1]))
        assignment.append(column)
    return assignment


def test_each_line_gets_a_state_and_helpers_are_followed_but_not_libraries(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", pytest.fail)
    states = list(trace(greedy)(MATRIX))
    turn = ["for", "def", "return", "column", 'print("row",', "assignment.append(column)"]
    words = ["def", "assignment", *turn, *turn, "for", "return"]
    assert [line_of(state).split()[0] for state in states] == words
    assert [state.variables.function for state in states[2:6]] == [
        *("greedy", "best_free", "best_free", "greedy")
    ]
    assert states[3].callers == (states[5].line,)
    assert (states[0].phase, states[-1].stop, states[-1].objective) == ("start", "returned", 12)
    assert [states[at].message for at in (2, 4, 7)] == [
        f"Line {greedy.__code__.co_firstlineno + 2}: now row is 0.",
        "best_free returns 1.",
        "Row 0 takes column 1. The total so far is 5.",
    ]


def test_variables_and_output_are_those_of_the_step(capsys):
    states = list(trace(greedy)(MATRIX))
    assert [states[at].variables["assignment"] for at in (6, 7, 13)] == [[], [1], [1, 0]]
    assert (states[8].variables.changed, states[8].variables.change("row")) == (("row",), "was 0")
    assert [state.output for state in states if state.output] == [
        "row 0 takes 1 1\n",
        "row 1 takes 0 1\n",
    ]
    assert capsys.readouterr().out == ""
    states[7].variables["assignment"].clear()
    assert states[7].variables["assignment"] == [1]
    assert pickle.loads(pickle.dumps(states[7])).variables["matrix"].tolist() == MATRIX


def test_a_bare_generator_has_variables_output_and_the_lines_that_it_ran():
    def stepping(matrix):
        prices = np.zeros(2)
        for row in range(2):
            prices[row] += 1.5
            print("at", row)
            yield State(matrix, [0, 1])
        print("done")

    session = played(MATRIX, stepping)
    first, second = session.history
    assert [state.variables["prices"].tolist() for state in (first, second)] == [
        [1.5, 0],
        [1.5, 1.5],
    ]
    assert second.variables.change("prices") == "[1] was 0.0"
    assert (first.output, second.lines_run, second.line) == ("at 0\n", (2, 3, 4, 5), 5)
    shown = explanation_of(session.history, 1)["output"]
    assert shown == {"earlier": "at 0\n", "now": "at 1\ndone\n"}
    assert explanation_of(session.history, 0)["output"]["now"] == "at 0\n"


def test_large_awkward_and_failing_values_do_no_harm():
    class Hostile:
        def __repr__(self):
            raise RuntimeError

        def __eq__(self, other):
            raise RuntimeError

    class Plain:
        def __init__(self):
            self.price = 3

    def awkward(matrix):
        hostile, plain, huge, many = [Hostile()], Plain(), 10**9000, list(range(10**5))
        loop, text, frame = [], "<b>" * 10**5, pd.DataFrame(matrix)
        loop.append(loop)
        print(text, hostile and plain and huge and many and frame is None)
        return [0, 1]

    *_, printing, last = trace(awkward)(MATRIX)
    texts = {name: last.variables.text(name) for name in last.variables}
    assert max(map(len, texts.values())) <= 240
    assert texts["hostile"] == "[<Hostile, whose repr raised RuntimeError>]"
    assert (texts["plain"], texts["frame"]) == ("Plain(price=3)", "[[1.0, 5.0], [7.0, 2.0]]")
    assert texts["many"] == "list of 100,000: 0, 1, 2, 3, 4, …"
    assert printing.output.endswith("… and 295,007 more characters\n")


@pytest.mark.parametrize(
    "answer",
    [
        np.array([1.0, 0.0]),
        {1: 0, 0: 1},
        [(0, 1), (1, 0)],
        (np.array([0, 1]), np.array([1, 0])),
        ([1, 0], 12.0),
        State(MATRIX, [1, 0]),
    ],
)
def test_the_returned_assignment_is_read_in_any_usual_form(answer):
    *_, last = trace(lambda matrix: answer)(MATRIX)
    assert last.assignment.tolist() == [1, 0]


def test_the_variable_can_be_named_and_its_absence_is_said():
    def total(matrix, bonus):
        picks = [1, 0]
        return bonus + len(picks)

    solver = functools.partial(total, bonus=1)
    assert played(MATRIX, trace(solver, assignment="picks")).state.objective == 12
    assert "no variable named assignment" in findings(played(MATRIX, trace(solver)).history)[0].text
    with pytest.raises(InputError, match="without calling it"):
        trace(total(MATRIX, 1))
    with pytest.raises(TypeError, match="bonsu"):
        session_on(MATRIX, trace(total), bonsu=1)


@pytest.mark.parametrize(("maximize", "increment"), [(True, 9), (False, -9)])
def test_an_exchange_in_three_lines_is_one_exchange_and_no_fault(maximize, increment):
    def by_hand(matrix):
        assignment = [0, 1]
        kept = assignment[0]
        assignment[0] = assignment[1]
        assignment[1] = kept
        return assignment

    history = played(MATRIX, trace(by_hand), maximize=maximize).history
    assert [state.objective for state in history] == [0, 3, 3, 3, 12, 12]
    assert (history[4].increment, history[4].maximize) == (increment, maximize)
    assert [finding.kind for finding in findings(history)] == ["gain"] * (not maximize)


def test_a_traced_generator_keeps_what_it_yields():
    def talking(matrix):
        note = "Mine."
        yield State(matrix, [1, 0], message=note, offsets=[1, 2])
        note = "Over."

    states = list(trace(talking)(MATRIX))
    assert [state.objective for state in states] == [0, 0, 12, 12]
    assert (states[2].message, states[3].offsets.tolist()) == ("Mine.", [1, 2])


def test_a_function_with_no_source_still_steps():
    space = {}
    exec("def typed(matrix):\n    assignment = [1, 0]\n    return assignment", space)
    session = played(MATRIX, trace(space["typed"]))
    assert [state.objective for state in session.history] == [0, 12, 12]
    assert explanation_of(session.history, 1)["code"]["lines"] == []


@pytest.mark.parametrize("solver", [greedy, faulty.runs_off_the_end, faulty.never_moves_on])
def test_another_tools_tracing_is_left_as_it_was(solver):
    calls, before, stdout = [], sys.gettrace(), sys.stdout

    def theirs(frame, event, value):
        calls.append(frame.f_code.co_name)

    sys.settrace(theirs)
    try:
        played(MATRIX, trace(solver))
        after = sys.gettrace()
        best_free([1], [])
    finally:
        sys.settrace(before)
    assert (after, sys.stdout, calls.count("best_free")) == (theirs, stdout, 1)


def test_an_exit_is_an_error_of_the_solver_and_not_the_end_of_the_program():
    def leaving(matrix):
        sys.exit(3)

    assert played(MATRIX, trace(leaving)).notice.text.startswith("SystemExit: 3. In leaving, line")


def test_past_the_step_limit_the_function_runs_on_to_its_answer(monkeypatch):
    monkeypatch.setattr(recording, "STEP_LIMIT", 10)
    states = list(trace(faulty.swapping)(np.eye(6)[::-1]))
    assert (len(states), states[-1].objective, line_of(states[-1])) == (12, 6, "return assignment")
    assert "have no steps" in states[-1].message


@pytest.mark.slow
def test_a_steps_memory_does_not_grow_with_the_matrix():
    def reducing(matrix, turns):
        for turn in range(turns):
            matrix[turn % 7, turn % 5] -= 1

    def held(turns):
        tracemalloc.start()
        states = list(trace(reducing)(np.zeros((150, 150)), turns))
        size = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert states[-1].matrix.sum() == states[-1].variables["matrix"].sum() == -turns
        return size

    # One copy of the matrix is 180,000 bytes.
    assert (held(520) - held(20)) / 1000 < 3_000


def test_stepping_over_leaves_the_innermost_loop_or_call_but_heeds_breakpoints():
    session = session_on(np.eye(3), trace(faulty.swapping))
    while session.state.variables.function != "gain":
        session.advance(1)
    session.step_over()
    assert line_of(session.state).startswith("if gain(")
    session.step_over()
    assert (line_of(session.state), session.state.variables["s"]) == ("for s in range(m):", 1)
    handle = session.breakpoints.add_predicate(lambda state: state.variables.get("s") == 2)
    session.step_over()
    assert session.notice.kind == "breakpoint"
    handle.remove()
    session.step_over()
    assert line_of(session.state) == "while improved:"


def test_indices_point_at_their_rows_columns_and_cells():
    session = session_on([[1, 5, 2], [7, 2, 3], [0, 0, 0]], trace(faulty.stale_maximum))
    while session.state.variables.get("column") != 1:
        session.advance(1)
    session.advance(1)
    items = explanation_of(session.history, session.position)["variables"]["items"]
    assert {item["name"]: item["point"] for item in items if item["point"]} == {
        "row": {"rows": [0]},
        "column": {"cell": [None, 1]},
        "choice": {"cell": [None, 0]},
        "matrix[row][column]": {"cell": [0, 1]},
    }
    assert items[-1]["text"] == "5.0"


def test_two_runs_part_at_the_first_assignment_that_differs():
    matrix = [[4, 5, 9], [4, 5, 1], [7, 2, 3]]
    session = session_on(matrix, trace(faulty.swaps_on_a_tie))
    assert session.go_to_difference(faulty.swapping) == session.position
    assert (session.state.assignment.tolist(), session.state.increment) == ([1, 0, 2], 0)
    assert "In swapping, row 0 has column 2, row 1 has column 1 and" in session.notice.text

    session = session_on(matrix, trace(faulty.skips_the_last_row))
    assert session.go_to_difference(None) == len(session.history) - 1
    assert "the rough cut goes on: row 0 has column 2" in session.notice.text

    session = session_on(matrix, hungarian)
    assert (session.go_to_difference(hungarian), session.position) == (None, 0)
    assert "the same assignments, to the end" in session.notice.text
