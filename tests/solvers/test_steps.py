import inspect
import json
import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from roughcut_widget import InputError, State, similarity, solve, steps
from roughcut_widget.solvers.rough_cut.phases import split, whole
from roughcut_widget.solvers.rough_cut.pseudocode import ROUGH_CUT
from roughcut_widget.solvers.steps import resume
from tests.solvers.matrices import FAMILIES, fields, make
from tests.solvers.oracle import exact_run, exact_similarity

GOLDEN = json.loads(Path(__file__).with_name("golden.json").read_text())


def assert_follows_the_oracle(matrix, exact, **options):
    exchanges, stop, assignment = exact_run(exact, **options)
    _, *made, last = steps(matrix, **options)
    assert [(s.pair, s.column) for s in made] == [(e[0], e[2]) for e in exchanges]
    for state, (_, differences, _, amount) in zip(made, exchanges, strict=True):
        expected = [*map(float, differences), float(amount)]
        assert [*state.differences, state.amount] == pytest.approx(expected, abs=1e-12)
    assert (last.stop, last.assignment.tolist()) == (stop, assignment)


@pytest.mark.parametrize("case", GOLDEN, ids=lambda case: case["name"])
def test_runs_match_the_traces_worked_in_exact_arithmetic(case):
    first, *made, last = steps(case["matrix"], **case["options"])
    assert (first.phase, first.objective) == ("start", pytest.approx(case["start_objective"]))
    for count, (state, expected) in enumerate(zip(made, case["exchanges"], strict=True), 1):
        assert (state.phase, state.iteration) == ("subtract", count)
        for name, value in expected.items():
            assert np.asarray(getattr(state, name)).tolist() == pytest.approx(value), name
    for state in (last, solve(case["matrix"], **case["options"])):
        assert (state.stop, state.assignment.tolist()) == (case["stop"], case["assignment"])
        assert state.objective == pytest.approx(case["objective"])
        assert list(map(list, state.clusters)) == case["clusters"]
    if "optimum" in case:
        finished = solve(case["matrix"], finish=True, **case["options"])
        assert finished.objective == pytest.approx(case["optimum"])


@pytest.mark.parametrize("seed", range(6))
def test_tie_heavy_matrices_follow_the_exact_oracle(seed):
    rng = np.random.default_rng(seed)
    for _ in range(60):
        size = int(rng.integers(1, 10))
        matrix = rng.integers(-1, rng.integers(1, 5), size=(size, size)).tolist()
        options = {
            "maximize": bool(rng.integers(2)),
            "subtraction": float(rng.choice([1, 1, 1, 0, 0.5, 2])),
            "start": rng.permutation(size).tolist() if rng.integers(2) else None,
            "max_steps": int(rng.choice([25, 25, 25, 2, 0])),
        }
        assert_follows_the_oracle(matrix, matrix, **options)


@pytest.mark.parametrize("seed", range(4))
def test_similarity_matrices_follow_the_exact_oracle_despite_rounding(seed):
    rng = np.random.default_rng(seed)
    for _ in range(20):
        table = (rng.random((rng.integers(2, 20), rng.integers(2, 7))) < 0.45).astype(int)
        assert_follows_the_oracle(similarity(table), exact_similarity(table.tolist()))


@pytest.mark.parametrize("seed", range(4))
def test_near_ties_go_to_the_first_pair_within_the_tolerance_of_the_largest(seed):
    rng = np.random.default_rng(seed)
    for _ in range(50):
        size = int(rng.integers(2, 9))
        # Whole numbers, whose small parts fall on both sides of the tolerance.
        matrix = rng.integers(2, size=(size, size)) * 10**7 + rng.integers(6, size=(size, size))
        matrix[0, 0] = 10**7
        assert_follows_the_oracle(matrix, matrix.tolist(), tolerance=3, max_steps=30)


@pytest.mark.parametrize("maximize", [True, False])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_objective_never_worsens_and_never_passes_the_optimum(family, maximize):
    sign = 1 if maximize else -1
    for seed in range(5):
        matrix = make(family, 30, seed)
        states = list(steps(matrix, maximize=maximize))
        assert all(sign * a.objective <= sign * b.objective for a, b in pairwise(states))
        for state in states:
            cells = matrix[range(30), state.assignment]
            assert state.objective == pytest.approx(math.fsum(cells), abs=1e-12)
        best = matrix[linear_sum_assignment(matrix, maximize=maximize)].sum()
        assert sign * states[-1].objective <= sign * best + 1e-12


def test_an_increment_that_is_only_rounding_is_reported_as_zero():
    first, exchange, _ = steps([[0.1, 0.2], [0.7, 0.8]])
    assert (0.2 - 0.1) + (0.7 - 0.8) != 0
    assert (exchange.increment, exchange.objective) == (0, first.objective)


def test_leaving_a_huge_cell_leaves_no_trace_of_it_in_the_objective():
    assert solve([[1e9, 0.1], [0.2, 0.3]], maximize=False, tolerance=0).objective == 0.1 + 0.2


@pytest.mark.parametrize("factor", [1e-12, 1e12])
@pytest.mark.parametrize("family", ["similarity", "similarity of duplicates", "four tenths"])
def test_scaling_the_matrix_changes_no_exchange(family, factor, recwarn):
    matrix = make(family, 40)
    assert [s.pair for s in steps(matrix * factor)] == [s.pair for s in steps(matrix)]
    assert not recwarn


def test_minimising_reports_in_the_matrix_own_sign():
    _, exchange, _ = steps([[5, 1], [2, 4]], maximize=False)
    assert (exchange.objective, exchange.differences, exchange.increment) == (3, (4, 2), 6)
    assert (exchange.column, exchange.amount) == (1, 4)
    assert exchange.matrix.tolist() == [[5, 5], [2, 8]]


def test_subtraction_ends_the_two_object_cycle():
    last = solve([[4, 5], [4, 5]])
    assert (last.iteration, last.stop) == (1, "zero_difference")
    assert last.matrix.tolist() == [[4, 4], [4, 4]]


def test_without_subtraction_the_default_limit_cuts_the_cycle_off():
    last = solve([[4, 5], [4, 5]], subtraction=0)
    assert (last.iteration, last.stop) == (140, "step_limit")


def test_a_stop_state_holds_the_pair_that_was_turned_down():
    last = solve([[3, 5, 0], [0, 3, 5], [5, 0, 3]])
    assert (last.pair, last.differences, last.increment) == ((0, 1), (2, -3), -1)
    assert (last.column, last.amount) == (None, None)


def test_steps_checks_at_the_call_and_returns_a_generator():
    with pytest.raises(InputError):
        steps([[1, 2]])
    assert inspect.isgenerator(steps([[1]]))


@pytest.mark.parametrize("call", [lambda: steps([[1]], progress=True), lambda: solve([[1]], x=1)])
def test_unknown_keywords_are_type_errors(call):
    with pytest.raises(TypeError):
        call()


def test_the_select_phase_shows_the_position_before_the_exchange():
    _, select, assign, subtract, _ = steps([[1, 5], [7, 2]], phases=True)
    seen = [
        (s.phase, s.iteration, s.objective, s.assignment.tolist(), s.offsets.tolist(), s.column)
        for s in (select, assign, subtract)
    ]
    assert seen == [
        ("select", 0, 3, [0, 1], [0, 0], None),
        ("assign", 1, 12, [1, 0], [0, 0], None),
        ("subtract", 1, 12, [1, 0], [5, 0], 0),
    ]


def test_whole_exchanges_and_their_phases_convert_both_ways():
    matrix = make("four tenths", 60)
    wholes, phases = list(steps(matrix))[:-1], list(steps(matrix, phases=True))[1:-1]
    parts = [part for before, after in pairwise(wholes) for part in split(before, after)]
    assert list(map(fields, parts)) == list(map(fields, phases))
    assert [fields(whole(state)) for state in phases[2::3]] == list(map(fields, wholes[1:]))


def test_each_state_lights_its_own_line_of_pseudocode():
    states = [*steps([[1, 5], [7, 2]], phases=True), solve([[1, 1], [1, 1]])]
    words = ["start", "select", "assign", "subtract", "below zero", "difference is zero"]
    for state, word in zip(states, words, strict=True):
        assert word in ROUGH_CUT.pseudocode[state.line]


@pytest.mark.parametrize("options", [{}, {"phases": True}, {"finish": True}, {"max_steps": 3}])
@pytest.mark.parametrize("family", ["uniform", "four tenths"])
def test_resuming_any_state_gives_the_rest_of_the_run(family, options):
    states = list(steps(make(family, 12, seed=1), maximize=False, **options))
    for index, state in enumerate(states):
        assert list(map(fields, resume(state))) == list(map(fields, states[index + 1 :]))


def test_another_solvers_state_cannot_be_resumed():
    with pytest.raises(InputError, match=r"start=state\.assignment"):
        resume(State([[1]], [0]))


def test_states_share_one_copy_of_the_matrix():
    assert len({id(state.problem) for state in steps(make("uniform", 20), phases=True)}) == 1


def test_progress_shows_a_bar_that_ends_on_the_number_of_exchanges(capsys):
    matrix = make("uniform", 50)
    count = solve(matrix).iteration
    assert capsys.readouterr().err == ""
    solve(matrix, progress=True)
    assert f"| {count}/{count} " in capsys.readouterr().err
