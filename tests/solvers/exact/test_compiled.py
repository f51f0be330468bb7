"""The compiled solver against SciPy, with each stage forced to run on small matrices."""

import _thread
import threading
import time
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment

from roughcut_widget import InputError, balance, optimum, solve, steps
from roughcut_widget.solvers.exact import solution
from tests.solvers.exact.proof import assert_proved, exact_total
from tests.solvers.matrices import FAMILIES, fields, make

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:.*drown")]

KINDS = FAMILIES | {
    "negatives": lambda rng, m: rng.integers(-50, 50, (m, m)).astype(float),
    "on a line": lambda rng, m: np.abs(rng.random((m, 1)) - rng.random(m)),
    "in a square": lambda rng, m: np.abs((rng.random((m, 1, 2)) - rng.random((m, 2))) @ [1, 1j]),
    "i times j": lambda rng, m: np.outer(np.arange(m), np.arange(m)).astype(float),
    "triangular": lambda rng, m: rng.permutation(np.triu(np.ones((m, m)))),
    "one good lane": lambda rng, m: rng.random((m, m)) + (np.arange(m) % 32 < 13) * 5,
}


@pytest.fixture(autouse=True)
def stages(monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setenv("ROUGHCUT_NUMBA", "1")
    monkeypatch.setattr(solution, "SMALL_ROWS", 31)
    assert solution.PATH.is_chosen(1)
    from roughcut_widget.solvers.exact.compiled import stages

    return stages


def calls_of(monkeypatch, module, name):
    calls, original = [], getattr(module, name)

    def record(*arguments, **keywords):
        calls.append(arguments)
        return original(*arguments, **keywords)

    monkeypatch.setattr(module, name, record)
    return calls


def assert_optimal(matrix, maximize):
    last = optimum(balance(matrix, maximize=maximize), maximize=maximize)
    chosen = matrix[linear_sum_assignment(matrix, maximize=maximize)]
    assert last.objective == pytest.approx(chosen.sum(), rel=0, abs=1e-12 * np.abs(chosen).sum())
    assert_proved(last)


NO_BIDS = {"BIDS_PER_ROW": 0, "BIDDING_PASSES": 0}
AUCTION = {"is_flat": False, "PATH_PASSES": 0}
# The settings, and the kernel that they must lead to.
PLANS = {
    "as tuned": ({}, "bid"),
    "first choices": ({"TRIAL_CLASHES": 1e9, "MANY_FREE": 1, "PATH_PASSES": 1e9}, "augment"),
    "first choices given up": ({"TRIAL_CLASHES": 1e9, "MANY_FREE": 0}, "scan_rows"),
    "reduced": ({"is_crowded": True}, "reduce_columns"),
    "paths alone": (NO_BIDS | {"is_flat": False, "MANY_FREE": 1, "PATH_PASSES": 1e9}, "augment"),
    "dense paths": (NO_BIDS | {"is_flat": True, "is_crowded": False, "MANY_TIED": 1}, "augment"),
    "seated by ties": (NO_BIDS | {"is_flat": True, "MANY_TIED": 0}, "seat"),
    "auction": (AUCTION | {"BIDS_PER_ROW": 1}, "release"),
    "auction resumed": (
        AUCTION | NO_BIDS | {"PATH_PASSES_AFTER_AUCTION": 0.01, "MANY_FREE": 1},
        "release",
    ),
    "auction taken for tied": (
        AUCTION | NO_BIDS | {"headroom": 0.0, "TIED_SCANS_PER_ROW": -1, "TIED_PASSES": 3},
        "_dense_paths",
    ),
    "auction given up": (AUCTION | NO_BIDS | {"PHASE_PASSES": 0, "first_epsilon": 0.0}, "release"),
    "paused at each step": ({"WORK_PER_CALL": 2000}, "augment"),
}


@pytest.mark.parametrize("plan", PLANS)
def test_every_stage_reaches_scipys_total_and_proves_it(plan, stages, monkeypatch):
    settings, kernel = PLANS[plan]
    if settings:
        # Or first choices would settle the easy kinds before the forced stage saw them.
        settings = {"TRIAL_CLASHES": -1} | settings
    for name, value in settings.items():
        if name.isupper():
            monkeypatch.setattr(stages, name, value)
        else:
            monkeypatch.setattr(stages.sampling, name, lambda _, value=value: value)
    ran = calls_of(monkeypatch, stages, kernel)
    fell_back = calls_of(monkeypatch, solution, "plain_assignment")
    rng = np.random.default_rng(list(PLANS).index(plan))
    for build in KINDS.values():
        for size in (32, rng.integers(33, 100), rng.integers(250, 300)):
            matrix = build(rng, size) * 10.0 ** rng.integers(-12, 13)
            assert_optimal(matrix, maximize=bool(rng.integers(2)))
    assert len(ran) >= 10
    if "TIED_PASSES" in settings:
        assert sum(passes == settings["TIED_PASSES"] for *_, passes in ran) >= 10
    assert len(fell_back) <= 3


@pytest.mark.parametrize("maximize", [True, False])
def test_rows_that_seldom_clash_are_not_scanned_for_shortlists(maximize, stages, monkeypatch):
    scanned, rng = calls_of(monkeypatch, stages, "scan_rows"), np.random.default_rng(0)
    for matrix in (
        rng.random((1100, 1100)) + rng.permutation(np.eye(1100)),
        rng.integers(30, size=(1100, 1100)).astype(float),
        np.tril(np.ones((1100, 1100))),
    ):
        given = matrix if maximize else -matrix
        last = optimum(given, maximize=maximize)
        assert np.array_equal(last.problem.values, given)
        assert last.problem.scale == matrix.max()
        assert_proved(last)
    assert not scanned


def test_nested_ties_are_seated_without_a_single_path(stages, monkeypatch):
    searched, order = calls_of(monkeypatch, stages, "augment"), np.random.default_rng(0).permutation
    assert_optimal(np.minimum.outer(order(333), order(333)).astype(float), maximize=True)
    assert not searched


@pytest.mark.parametrize("cell", [-7.5, np.nan])
def test_balance_measures_and_checks_the_cells_that_compiled_code_copies(cell):
    matrix = np.random.default_rng(0).random((3, 70))
    matrix[2, 69] = cell
    if np.isnan(cell):
        with pytest.raises(InputError, match=r"Cell \(2, 69\) is missing"):
            balance(matrix)
    else:
        problem = balance(matrix)
        assert (problem.scale, problem.block.tolist()) == (7.5, matrix.tolist())
        assert matrix.flags.writeable


@pytest.mark.parametrize("kind", KINDS)
def test_a_rectangle_is_solved_either_way_up(kind):
    rng = np.random.default_rng(0)
    for short in (1, 7, 60, 89):
        matrix = KINDS[kind](rng, 90)
        assert_optimal(matrix[:short], maximize=short % 2 == 0)
        assert_optimal(matrix[:, :short], maximize=short % 2 == 1)


@pytest.mark.parametrize("switch", ["0", "1"])
def test_a_rectangle_and_its_duals_need_no_padding(switch, monkeypatch):
    monkeypatch.setenv("ROUGHCUT_NUMBA", switch)
    matrix = np.random.default_rng(0).random((40, 3000))
    tracemalloc.start()
    last = optimum(balance(matrix))
    u, v = last.duals
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * matrix.nbytes
    assert u.sum() + v.sum() == pytest.approx(matrix[linear_sum_assignment(-matrix)].sum())


@pytest.mark.parametrize("huge", [1e6, 1e12, 1e18, 1e300, np.inf])
def test_forbidden_cells_cost_neither_precision_nor_a_fallback(huge, monkeypatch):
    fell_back = calls_of(monkeypatch, solution, "plain_assignment")
    rng = np.random.default_rng(0)
    for allowed in np.repeat([0.005, 0.02, 0.1, 0.5, 0.99], 8):
        size = rng.integers(32, 150)
        is_allowed = (rng.random((size, size)) < allowed) | rng.permutation(np.eye(size) > 0)
        assert_optimal(np.where(is_allowed, rng.random((size, size)), huge), maximize=False)
    assert len(fell_back) <= 4


def test_scipy_takes_over_when_a_huge_cell_has_got_into_the_prices(stages, monkeypatch):
    monkeypatch.setattr(stages.sampling, "largest_rise", lambda _: np.inf)
    fell_back = calls_of(monkeypatch, solution, "plain_assignment")
    matrix = make("uniform", 50)
    matrix[0, 1:] = 1e18
    assert_optimal(matrix, maximize=False)
    assert fell_back


def test_rows_that_must_take_a_huge_cell_leave_the_others_at_their_best():
    small = np.random.default_rng(0).integers(1000, size=(60, 60)).astype(float)
    is_barred = np.zeros((60, 60), bool)
    is_barred[:9, 4:] = True
    best = linear_sum_assignment(np.where(is_barred, 1e6, small))[1]
    matrix = np.where(is_barred, 1e18, small)
    last = optimum(matrix, maximize=False)
    assert exact_total(matrix, last.assignment) == exact_total(matrix, best)
    assert_proved(last)


@pytest.mark.parametrize("family", ["uniform", "four tenths", "row times column"])
def test_the_finish_never_loses_and_ends_on_the_proof(family):
    matrix = make(family, 120)
    states = list(steps(matrix, finish=True))
    assert np.diff([state.objective for state in states]).min() >= 0
    assert_proved(states[-1])
    assert fields(solve(matrix, finish=True)) == fields(states[-1])


@pytest.mark.parametrize("wrap", [np.array, np.asfortranarray, pd.DataFrame])
def test_the_state_keeps_one_copy_of_its_own_and_little_else(wrap):
    matrix = make("row times column", 1100)
    given = wrap(matrix.copy())
    tracemalloc.start()
    last = optimum(given)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.2 * matrix.nbytes
    assert not np.shares_memory(last.problem.values, np.asarray(given))
    assert np.array_equal(last.problem.values, matrix)
    assert_proved(last)


def test_a_copy_that_starts_on_a_huge_page_is_whole_and_read_only():
    matrix = make("uniform", 2900)
    values = optimum(matrix).problem.values
    assert values.ctypes.data % 2**21 == 0
    assert np.array_equal(values, matrix)
    assert not values.flags.writeable


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, -1e308])
@pytest.mark.parametrize("diagonal", [0, 1], ids=["shortlists", "first choices"])
def test_a_bad_cell_is_found_wherever_it_is(bad, diagonal):
    for cell in [(0, 0), (0, 322), (322, 0), (70, 300), (322, 322)]:
        matrix = make("uniform", 323) + diagonal * np.eye(323)
        matrix[cell] = bad
        with pytest.raises(InputError, match=rf"Cell \({cell[0]}, {cell[1]}\)"):
            optimum(matrix)
    with pytest.raises(InputError, match=r"Cell \(0, 0\)"):
        optimum(np.full((70, 70), bad))


def test_an_interrupt_is_seen_long_before_the_end(stages, monkeypatch):
    # With no auction, this takes about m³ steps.
    monkeypatch.setattr(stages.sampling, "is_flat", lambda _: True)
    markets = calls_of(monkeypatch, stages, "augment")

    def interrupt():
        while not markets:
            time.sleep(0.005)
        _thread.interrupt_main()

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        optimum(KINDS["i times j"](None, 2500), maximize=False)
    assert (markets[0][0].assignment < 0).sum() > 500
