import inspect
import itertools
import random

import numpy as np
import pytest

from roughcut_widget import InputError, State, find_counterexample, trace
from roughcut_widget.debugging import counterexample, watch
from roughcut_widget.debugging.gains import smallest_move
from roughcut_widget.playback.findings import findings, gravest
from tests import faulty_solvers as faulty
from tests.debugging.sessions import played, session_on

# Rows 0 and 1 gain nothing by exchanging at the start, and rows 0 and 2 gain 9.
MATRIX = [[4, 5, 9], [4, 5, 1], [7, 2, 3]]
TIE = [[4, 5], [4, 5]]


def marked_line(function):
    lines, first = inspect.getsourcelines(function)
    return next(at for at, line in enumerate(lines, first) if "# <-" in line)


@pytest.mark.parametrize(
    ("solver", "matrix", "words", "rows"),
    [
        (faulty.skips_the_last_row, MATRIX, "exchanging row 0 and row 2 still gains 9", 2),
        (faulty.runs_off_the_end, MATRIX, "IndexError: list index out of range", 1),
        (faulty.stale_maximum, MATRIX, "gives column 2 twice: to row 0 and row 1", 2),
        (faulty.swaps_on_a_tie, TIE, "will go round for ever", 2),
        (faulty.shared_list, MATRIX, "gains[0] and gains[1] are one and the same list", 3),
        (faulty.wrong_sign, MATRIX, "The solver stops, but exchanging", 2),
        (faulty.half_a_swap, MATRIX, "gives column 0 twice: to row 0 and row 2", 2),
        (faulty.strikes_out_with_zero, MATRIX, "in place: cell [0, 2] goes from 9 to 0", 2),
        (faulty.counts_from_one, MATRIX, "gives row 2 column 3, but the columns run from 0", 1),
        (faulty.never_moves_on, MATRIX, "will go round for ever", 1),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_each_faulty_solver_is_pointed_at(solver, matrix, words, rows, monkeypatch):
    monkeypatch.setattr(counterexample, "_HASTY_LINES", 5_000)
    monkeypatch.setattr(counterexample, "LINE_LIMIT", 10_000)
    session = played(matrix, trace(solver))
    finding = findings(session.history)[0]
    state = session.history[finding.step]
    assert words in finding.text
    assert finding.text.startswith(f"Step {finding.step}")
    assert f"line {marked_line(solver)}:" in finding.text
    assert state.method.numbers[state.line] == marked_line(solver)
    assert len(find_counterexample(solver, expect="no_gaining_exchange").matrix) == rows


def test_a_sound_solver_has_no_fault_on_any_matrix_of_ties():
    for matrix in np.random.default_rng(0).integers(0, 2, (30, 4, 4)):
        assert findings(played(matrix, trace(faulty.swapping)).history) == []


def test_a_generators_cycle_pauses_at_its_first_return_and_only_there():
    def flipping(matrix):
        assignment = [0, 1]
        while True:
            for _ in range(1):
                yield State(matrix, assignment)
            assignment.reverse()

    session = played(TIE, flipping)
    assert (session.position, session.notice.kind) == (2, "fault")
    assert session.notice.text.startswith("Step 2 repeats step 0.")
    assert session.advance(20)


TICKETS = []


def over_equal_values(matrix):
    for value in [1, 1, 1]:
        while value:
            yield State(matrix, [0, 1])
            break


def by_an_iterator(matrix):
    left = iter(range(5))
    while next(left, None) is not None:
        yield State(matrix, [0, 1])


def by_a_global(matrix):
    TICKETS[:] = range(5)
    while TICKETS:
        TICKETS.pop()
        yield State(matrix, [0, 1])


def by_chance(matrix):
    random.seed(1)
    while random.random() < 0.99:
        yield State(matrix, [0, 1])


def by_equal_hashes(matrix):
    level = -1
    while level > -3:
        yield State(matrix, [0, 1])
        level -= 1


@pytest.mark.parametrize("wrap", [trace, lambda solver: solver], ids=["traced", "bare"])
@pytest.mark.parametrize(
    "solver", [over_equal_values, by_an_iterator, by_a_global, by_chance, by_equal_hashes]
)
def test_a_run_that_only_looks_like_a_cycle_is_not_paused(solver, wrap):
    session = played(TIE, wrap(solver))
    assert (session.at_end, findings(session.history)) == (True, [])


@pytest.mark.parametrize("wrap", [trace, lambda solver: solver], ids=["traced", "bare"])
def test_a_loop_that_never_yields_is_stopped_even_if_it_catches_everything(wrap, monkeypatch):
    def stuck(matrix):
        yield State(matrix, [0, 1])
        turns = 0
        while True:  # <-
            try:
                turns += 1
                turns += 1
            except:  # noqa: E722
                pass

    monkeypatch.setattr(watch.Watch.__init__, "__defaults__", (5_000,))
    session = session_on(TIE, wrap(stuck))
    with pytest.raises(InputError, match="ran 5,000 lines with no yield"):
        session.advance(np.inf)
    assert f"loop that begins at line {marked_line(stuck)}. In stuck, line" in session.notice.text
    assert (session.history.epilogue or session.state).variables["turns"] > 1000


@pytest.mark.parametrize("wrap", [trace, lambda solver: solver], ids=["traced", "bare"])
def test_an_empty_loop_on_one_line_is_stopped(wrap, monkeypatch):
    def spinning(matrix):
        yield State(matrix, [0, 1])
        while True: pass  # <-  # noqa: E701  # fmt: skip

    monkeypatch.setattr(watch.Watch.__init__, "__defaults__", (5_000,))
    assert f"In spinning, line {marked_line(spinning)}:" in played(TIE, wrap(spinning)).notice.text


def test_a_generator_that_writes_in_its_input_is_told_the_line_but_not_paused():
    def meddling(matrix):
        yield State(matrix, [0, 1])
        matrix[1, 0] = 3  # <-
        columns = [0, 1]
        yield State(matrix, columns)
        yield State(matrix, columns)

    session = played(TIE, meddling)
    finding = gravest(session.history, 1)
    assert session.at_end
    assert "cell [1, 0] goes from 4 to 3" in finding.text
    assert f"line {marked_line(meddling)}:" in finding.text


def test_a_generator_that_gives_a_column_twice_keeps_its_variables_and_output_of_that_moment():
    def doubling(matrix):
        yield State(matrix, [0, -1])
        choice = 0
        print("choosing", choice)
        yield State(matrix, [0, choice])  # <-

    session = played(TIE, doubling)
    (finding,) = findings(session.history)
    assert "column 0 to both row 0 and row 1" in finding.text
    assert f"line {marked_line(doubling)}:" in finding.text
    epilogue = session.history.epilogue
    assert (epilogue.variables["choice"], epilogue.output) == (0, "choosing 0\n")


@pytest.mark.parametrize("maximize", [True, False])
def test_the_smallest_move_is_that_of_a_search_of_every_assignment(maximize):
    orders = np.array(list(itertools.permutations(range(5))))
    moved, sign, lengths = (orders != range(5)).sum(axis=1), 1 if maximize else -1, set()
    for matrix in np.random.default_rng(1).choice([-9, -9, -9, -4, 1, 2], (150, 5, 5)) * sign:
        np.fill_diagonal(matrix, 0)
        gains = sign * matrix[range(5), orders].sum(axis=1)
        move = smallest_move(State(matrix, range(5)).replace(maximize=maximize), 5)
        fewest = moved[gains > 0].min(initial=9)
        assert (len(move.rows) if move else 9) == fewest
        if move:
            lengths.add(fewest)
            assert move.gain == gains[moved == fewest].max()
            assert move.gain == sign * matrix[move.rows, np.roll(move.rows, -1)].sum()
    assert {2, 3, 4} <= lengths
