import numpy as np
import pandas as pd
import pytest

from roughcut_widget import InputError, SolverWidget, State, steps

MATRIX = pd.DataFrame([[1, 5, 2], [7, 2, 3], [4, 4, 9]], list("abc"), list("abc"), float)


def greedy(matrix):
    assignment = np.full(len(matrix), -1)
    for row in range(len(matrix)):
        free = [column for column in range(len(matrix)) if column not in assignment]
        assignment[row] = max(free, key=lambda column: matrix[row, column])
        yield State(matrix=matrix, assignment=assignment)


def test_all_that_a_state_leaves_out_is_derived(make):
    widget = make(MATRIX, solver=greedy)
    widget.run()
    assert [state.assignment.tolist() for state in widget.history] == [
        [1, -1, -1],
        [1, 0, -1],
        [1, 0, 2],
    ]
    assert [(state.iteration, state.objective) for state in widget.history] == [
        (0, 5),
        (1, 12),
        (2, 21),
    ]
    assert widget.history[0].clusters == ((0, 1), (2,))
    assert widget.history[1].message == "b takes column a. The total so far is 12."
    assert "yield State" in widget.state.method.pseudocode[widget.state.line]


def test_earlier_states_outlast_changes_in_place(make):
    def meddling(matrix):
        assignment, offsets = np.arange(3), np.zeros(3)
        for _ in range(2):
            yield State(matrix=matrix, assignment=assignment, offsets=offsets)
            assignment[:] = assignment[::-1].copy()
            offsets += 1
            matrix *= 10

    widget = make(MATRIX, solver=meddling)
    widget.run()
    first, second = widget.history
    assert (first.assignment.tolist(), first.matrix.tolist()) == ([0, 1, 2], MATRIX.values.tolist())
    assert second.matrix.tolist() == (MATRIX.values * 10 - 1).tolist()
    assert second.objective == 2 + 2 + 4
    assert widget.matrix.equals(MATRIX)


def test_states_share_one_copy_of_the_matrix(make):
    widget = make(MATRIX, solver=greedy)
    widget.run()
    assert len({id(state.problem.values) for state in widget.history}) == 1


def test_an_error_keeps_the_earlier_states_and_shows_the_users_line(make):
    def failing(matrix):
        yield from greedy(matrix)
        yield State(matrix=matrix, assignment=[0, 1, 2][7])

    widget = make(MATRIX, solver=failing)
    for _ in range(2):
        with pytest.raises(IndexError):
            widget.run()
        assert (widget.position, len(widget.history)) == (2, 3)
        assert widget.session.notice.text.startswith(
            "IndexError: list index out of range. In failing"
        )
        assert widget.session.notice.text.endswith("assignment=[0, 1, 2][7])")
    widget.back()
    assert widget.state.objective == 12


@pytest.mark.parametrize(
    ("nonsense", "words"),
    [
        (lambda matrix: None, "yielded None"),
        (lambda matrix: [0, 1, 2], "type list"),
        (lambda matrix: State([[1]], [0]), "1 rows"),
        (lambda matrix: State(matrix, [0, 0, 1]), "column"),
    ],
)
def test_nonsense_is_refused_with_the_line_that_made_it(make, nonsense, words):
    def solver(matrix):
        yield State(matrix, [0, 1, 2])
        yield nonsense(matrix)

    widget = make(MATRIX, solver=solver)
    with pytest.raises(InputError, match=words):
        widget.step()
    assert (
        "nonsense(matrix)" in widget.session.notice.text
        or "[0, 0, 1]" in widget.session.notice.text
    )


def test_a_solver_that_returns_is_told_to_yield():
    with pytest.raises(InputError, match="yield State"):
        SolverWidget(MATRIX, solver=lambda matrix: State(matrix, [0, 1, 2]))


def test_options_reach_the_solver_and_unknown_ones_raise(make):
    def shifted(matrix, by):
        yield State(matrix, np.roll(range(3), by))

    assert make(MATRIX, solver=shifted, by=1).state.assignment.tolist() == [2, 0, 1]
    with pytest.raises(TypeError, match="bye"):
        SolverWidget(MATRIX, solver=shifted, by=1, bye=2)


@pytest.mark.parametrize(("maximize", "flagged"), [(True, [2]), (False, [1])])
def test_a_worse_objective_is_flagged(make, maximize, flagged):
    def wandering(matrix):
        for assignment in ([0, 1, 2], [1, 0, 2], [2, 1, 0]):
            yield State(matrix, assignment)

    widget = make(MATRIX, solver=wandering, maximize=maximize)
    widget.run()
    assert widget.history.setbacks == flagged


def test_placing_one_more_row_is_no_setback_when_minimising(make):
    widget = make(MATRIX, solver=greedy, maximize=False)
    widget.run()
    assert widget.history.setbacks == []


@pytest.mark.parametrize("pair", [(0, 1), None])
def test_a_swap_of_two_rows_gets_its_differences(make, pair):
    def swapping(matrix):
        yield State(matrix, [0, 1, 2])
        yield State(matrix, [1, 0, 2], pair=pair)

    widget = make(MATRIX, solver=swapping)
    widget.step()
    assert (widget.state.differences, widget.state.increment) == ((4, 5), 9)


def test_a_wrapper_around_steps_keeps_the_names_and_may_go_on_past_the_stop(make):
    def then_reverse(matrix):
        yield from steps(matrix)
        yield State(matrix, [2, 1, 0])

    widget = make(MATRIX, solver=then_reverse)
    widget.run()
    assert widget.history[1].names == ("a", "b", "c")
    assert widget.state.assignment.tolist() == [2, 1, 0]


def test_a_solver_with_a_start_option_goes_on_from_a_forced_exchange(make):
    def rolling(matrix, start=(0, 1, 2)):
        yield State(matrix, start)
        yield State(matrix, np.roll(start, 1))

    widget = make(MATRIX, solver=rolling)
    widget.force(0, 1)
    widget.run()
    assert widget.state.assignment.tolist() == [2, 1, 0]
    with pytest.raises(InputError, match="no start="):
        make(MATRIX, solver=greedy).force(0, 1)
