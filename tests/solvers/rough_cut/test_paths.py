"""``solve`` on the NumPy path and on the compiled path, against ``steps``."""

import _thread
import threading
import tracemalloc
from collections import deque

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import InputError, solve, steps
from roughcut_widget.solvers.rough_cut.pair_search import PairSearch
from roughcut_widget.solvers.rough_cut.tuned import compiled
from tests.solvers.matrices import FAMILIES, fields, make, symmetric


@pytest.fixture(params=["numpy", pytest.param("compiled", marks=pytest.mark.slow)])
def path(request, monkeypatch):
    if request.param == "compiled":
        pytest.importorskip("numba")
    monkeypatch.setenv("ROUGHCUT_NUMBA", "1" if request.param == "compiled" else "0")
    assert compiled.PATH.is_chosen(2) == (request.param == "compiled")
    return request.param


@pytest.fixture
def searches(monkeypatch):
    """Every pair search that is made during the test."""
    made, construct = [], PairSearch.__init__

    def record(search, *arguments):
        made.append(search)
        construct(search, *arguments)

    monkeypatch.setattr(PairSearch, "__init__", record)
    return made


def last_step(matrix, **options):
    return deque(steps(matrix, **options), maxlen=1).pop()


@pytest.mark.parametrize("family", FAMILIES)
def test_solve_returns_the_last_step_to_the_bit(path, family):
    rng = np.random.default_rng(0)
    for seed, size in enumerate([1, 2, 3, 7, 8, 9, 17, 40, 63, 64, 65, 130, 321]):
        matrix = make(family, size, seed)
        options = {
            "maximize": bool(rng.integers(2)),
            "subtraction": rng.choice([1, 1, 0, 0.3, 2]),
            "start": rng.permutation(size) if rng.integers(2) else None,
            "max_steps": rng.choice([0, size // 3, 2 * size, 2 * size]),
            "tolerance": rng.choice([None, 0, 1e-6 * np.abs(matrix).max()]),
            "finish": rng.random() < 0.2,
        }
        for chosen in ({}, options):
            assert fields(solve(matrix, **chosen)) == fields(last_step(matrix, **chosen))


@pytest.mark.parametrize("family", ["four tenths", "similarity", "five kinds of row"])
def test_solve_makes_the_same_exchanges_in_the_same_order(path, family):
    matrix = make(family, 70)
    for state in steps(matrix):
        cut_short = solve(matrix, max_steps=state.iteration)
        assert cut_short.assignment.tolist() == state.assignment.tolist()
        assert cut_short.offsets.tolist() == state.offsets.tolist()
        assert cut_short.objective == state.objective


@pytest.mark.parametrize("lopsided", [0, 2**-48, 2**-47, 2**-45])
def test_the_paths_agree_when_values_differ_by_about_the_tolerance(path, lopsided):
    rng = np.random.default_rng(1)
    for size in rng.integers(2, 40, size=60):
        shape = (size, size)
        matrix = symmetric(rng.integers(2, size=shape) + rng.random(shape) * 2**-43)
        matrix += rng.random(shape) * lopsided
        assert fields(solve(matrix, max_steps=80)) == fields(last_step(matrix, max_steps=80))


@pytest.mark.parametrize("family", ["uniform", "similarity", "symmetric similarity"])
@pytest.mark.parametrize("size", [30, 1100])
def test_the_result_outlives_changes_to_the_callers_array(path, family, size):
    matrix = make(family, size)
    original = matrix.copy()
    last = solve(matrix)
    assert matrix.flags.writeable
    assert np.array_equal(matrix, original)
    matrix[:] = 0
    assert np.array_equal(last.problem.values, original)
    assert not last.problem.values.flags.writeable
    assert fields(last) == fields(last_step(original))


@pytest.mark.parametrize(
    "wrap",
    [
        np.asfortranarray,
        pd.DataFrame,
        lambda matrix: pd.DataFrame(matrix, copy=False),
        lambda matrix: np.repeat(matrix, 2, axis=1)[:, ::2],
        lambda matrix: matrix.astype(">f8"),
        np.ma.masked_array,
    ],
)
def test_any_layout_gives_the_same_result_and_shares_no_memory(path, wrap):
    matrix = make("uniform", 300)
    given = wrap(matrix.copy())
    last = solve(given)
    assert np.array_equal(last.problem.values, matrix)
    assert not np.shares_memory(last.problem.values, np.asarray(given))
    assert fields(last) == fields(solve(matrix))


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, -1e308])
@pytest.mark.parametrize("cell", [(0, 0), (0, 322), (322, 0), (70, 300), (300, 70), (322, 322)])
def test_a_bad_cell_is_found_wherever_it_is(path, cell, bad):
    matrix = make("uniform", 323)
    matrix[cell] = bad
    with pytest.raises(InputError, match=rf"Cell \({cell[0]}, {cell[1]}\)"):
        solve(matrix)


@pytest.mark.parametrize("family", FAMILIES)
def test_ties_do_not_bring_back_a_full_scan_for_each_exchange(path, family, searches):
    size = 800
    last = solve(make(family, size))
    # A full scan is `size` row scans. Two are allowed in all, and 20 rows for each exchange.
    assert 0 < searches[0].scans <= 2 * size + 20 * last.iteration


@pytest.mark.parametrize("family", ["identical rows", "row plus column", "five kinds of row"])
def test_an_endless_run_of_ties_stays_cheap(path, family, searches):
    last = solve(make(family, 400), subtraction=0, max_steps=1000)
    assert last.stop == "step_limit"
    assert searches[0].scans <= 10 * 1000


@pytest.mark.parametrize("family", ["uniform", "symmetric similarity"])
@pytest.mark.parametrize("order", "CF")
def test_solve_holds_little_more_than_one_copy_of_a_float_matrix(path, family, order):
    matrix = make(family, 1000).copy(order)
    solve(matrix, max_steps=1)
    tracemalloc.start()
    try:
        solve(matrix, max_steps=50)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert matrix.nbytes < peak < 1.2 * matrix.nbytes


def test_an_interrupt_ends_an_endless_run_and_its_threads(path):
    matrix = make("identical rows", 1000)
    solve(matrix, max_steps=1)
    before = threading.active_count()
    timer = threading.Timer(0.2, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        solve(matrix, subtraction=0, max_steps=10**30)
    timer.join()
    assert threading.active_count() == before
