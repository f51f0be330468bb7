from itertools import permutations

import networkx as nx
import numpy as np
import pytest

from roughcut_widget import InputError, examples, solve
from tests.examples.paper import work


def shortfall(matrix):
    def total(columns):
        return sum(matrix[row][column] for row, column in enumerate(columns))

    return max(map(total, permutations(range(len(matrix))))) - total(work(matrix)[1])


def increments(matrix):
    return [exchange["increment"] for exchange in work(matrix)[0]]


def test_the_endless_cycle_ends_only_by_subtraction():
    assert solve(examples.endless_cycle()).iteration == 1
    assert solve(examples.endless_cycle(), subtraction=0).stop == "step_limit"


def test_a_zero_increment_opens_a_gain():
    assert increments(examples.zero_increment_opens_a_gain()) == [0, 4]


def test_a_run_gains_and_still_stops_below_the_optimum():
    matrix = examples.stops_below_the_optimum()
    assert (increments(matrix), shortfall(matrix)) == ([6, 1], 4)


def test_only_a_rotation_gains():
    matrix = examples.needs_a_rotation()
    assert (increments(matrix), shortfall(matrix)) == ([], 5)


def test_the_last_exchange_splits_a_cluster():
    exchanges, _, _ = work(examples.splits_a_cluster())
    assert [exchange["splits"] for exchange in exchanges] == [False, False, False, True]


def test_the_workers_reach_the_optimum_when_one_gives_way():
    table = examples.workers_and_jobs()
    exchanges, _, _ = work(table.to_numpy())
    assert table.idxmax(axis=1).tolist().count("Door") == 3
    assert (len(exchanges), shortfall(table.to_numpy())) == (3, 0)
    assert min(exchanges[-1]["differences"]) < 0


def test_southern_women_has_the_facts_of_networkx():
    graph, table = nx.davis_southern_women_graph(), examples.southern_women()
    assert (list(table.index), list(table.columns)) == (graph.graph["top"], graph.graph["bottom"])
    expected = [[graph.has_edge(woman, event) for event in table.columns] for woman in table.index]
    assert table.to_numpy().tolist() == expected


def test_without_noise_objects_are_alike_just_when_their_labels_are():
    table = examples.planted(20, 9, 4, noise=0, seed=3).to_numpy()
    labels = examples.planted_labels(20, 9, 4, noise=0, seed=3)
    assert ((table @ table.T > 0) == (labels[:, None] == labels)).all()
    assert np.bincount(labels).tolist() == [5, 5, 5, 5]
    assert labels.tolist() not in (sorted(labels), [0, 1, 2, 3] * 5)


def test_noise_flips_that_share_of_the_cells_and_keeps_the_labels():
    clean, noisy = (examples.planted(200, 100, noise=noise) for noise in (0, 0.2))
    assert (clean != noisy).to_numpy().mean() == pytest.approx(0.2, abs=0.01)
    assert (examples.planted_labels(noise=0) == examples.planted_labels(noise=0.2)).all()


def test_a_shop_without_noise_has_separate_cells():
    shop = examples.machine_shop(8, 12, 4, noise=0)
    assert shop.shape == (8, 12)
    assert shop.drop_duplicates().sum().tolist() == [1] * 12


@pytest.mark.parametrize(
    "make",
    [examples.planted, examples.machine_shop, lambda seed: examples.random_matrix(6, seed=seed)],
)
def test_the_seed_alone_decides(make):
    assert np.array_equal(make(seed=1), make(seed=np.int64(1)))
    assert not np.array_equal(make(seed=1), make(seed=2))


def test_a_small_random_matrix_uses_every_single_digit_but_zero():
    assert set(examples.random_matrix(10).flat) == set(range(1, 10))


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: examples.random_matrix(0), "size is 0"),
        (lambda: examples.random_matrix(10**6), "20,000"),
        (lambda: examples.planted(5, 3, 4), "more clusters than objects or attributes"),
        (lambda: examples.planted(noise=float("nan")), "noise is nan"),
        (lambda: examples.machine_shop(parts="9"), "parts is '9'"),
    ],
)
def test_bad_arguments_are_named(call, complaint):
    with pytest.raises(InputError, match=complaint):
        call()


@pytest.mark.parametrize("title", examples.GALLERY)
def test_each_gallery_entry_solves_and_is_made_afresh(title):
    make = examples.GALLERY[title]
    first, second = make(), make()
    assert solve(first).stop in ("negative_increment", "zero_difference")
    assert np.array_equal(first, second)
    assert not np.shares_memory(np.asarray(first), np.asarray(second))


def test_the_gallery_opens_on_the_southern_women():
    assert solve(next(iter(examples.GALLERY.values()))()).names[0] == "Evelyn Jefferson"
