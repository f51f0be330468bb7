import itertools
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.cluster.hierarchy import cut_tree, linkage
from scipy.spatial.distance import pdist, squareform

from roughcut_widget import InputError, InputWarning, cluster, cluster_steps, similarity, steps
from roughcut_widget.clustering.clusters import CLUSTERING
from roughcut_widget.examples import planted, planted_labels


def jaccard(table):
    table = np.asarray(table, dtype=bool)
    return squareform(1 - pdist(table, "jaccard")) * table.any(axis=1)


def centred(table):
    matrix = jaccard(table)
    return matrix - matrix.mean(axis=0) - matrix.mean(axis=1)[:, None] + matrix.mean()


def within(matrix, labels):
    return matrix[np.triu(np.equal.outer(labels, labels), 1)].sum()


def random_cases(count):
    random = np.random.default_rng(0)
    for case in range(count):
        size = int(random.integers(1, 30))
        table = random.random((size, random.integers(1, 12))) < random.uniform(0.05, 0.9)
        yield table, int(random.integers(1, size + 1)) if case % 3 else None


def peer_labels(table, count):
    kmeans = pytest.importorskip("sklearn.cluster").KMeans
    table = np.asarray(table, dtype=float)
    trees = (("ward", "euclidean"), ("average", "jaccard"), ("average", "euclidean"))
    return [kmeans(count, n_init=10, random_state=0).fit_predict(table)] + [
        cut_tree(linkage(table, *tree), count).ravel() for tree in trees
    ]


@pytest.fixture
def ari():
    return pytest.importorskip("sklearn.metrics").adjusted_rand_score


def test_the_run_begins_with_the_rough_cuts_own_states():
    table = planted(20, 12, 3)
    *rough_cut, rough_stop = steps(similarity(table))
    run = list(cluster_steps(table))
    assert run[: len(rough_cut)] == rough_cut
    assert [state.message for state in run[: len(rough_cut)]] == [s.message for s in rough_cut]
    assert all(state.options == rough_stop.options for state in run[: len(rough_cut)])
    for state in run[len(rough_cut) :]:
        assert state.regrouped
        assert (state.options, state.pair, state.column) == (None, None, None)
        assert state.iteration == rough_stop.iteration
        assert state.assignment.tolist() == rough_stop.assignment.tolist()
    assert run[-1] == cluster(table)


@pytest.mark.slow
def test_the_objective_is_the_sum_within_clusters_and_falls_only_when_forced():
    falls = 0
    for table, count in random_cases(200):
        matrix = centred(table)
        run = list(cluster_steps(table, n_clusters=count))
        assert [state.stop for state in run] == [None] * (len(run) - 1) + ["converged"]
        assert count in (None, len(run[-1].clusters))
        for before, state in itertools.pairwise(run):
            if state.regrouped:
                assert state.objective == pytest.approx(within(matrix, state.labels), abs=1e-9)
                floor = (
                    before.objective if before.regrouped else within(matrix, before.labels) - 1e-9
                )
                if state.objective < floor:
                    falls += 1
                    assert f"n_clusters={count} forces" in state.message
                    assert "falls" in state.message
                    assert abs(len(state.clusters) - count) < abs(len(before.clusters) - count)
    assert falls > 50


def test_each_step_changes_just_the_rows_that_it_lists():
    seen = set()
    for table, count in random_cases(100):
        for before, state in itertools.pairwise(cluster_steps(table, n_clusters=count)):
            word = state.message.split()[0].lower()
            seen.add(word)
            assert state.method is CLUSTERING
            assert word in CLUSTERING.pseudocode[state.line]
            new = set(state.clusters) - set(before.clusters)
            if state.phase == "merge":
                assert new == {tuple(sorted(state.rows))}
                assert len(state.clusters) == len(before.clusters) - 1
            elif state.phase == "move":
                (row,) = state.rows
                rest = np.arange(len(table)) != row
                old_labels, labels = before.labels[rest], state.labels[rest]
                assert (
                    np.equal.outer(labels, labels) == np.equal.outer(old_labels, old_labels)
                ).all()
                assert len(new) == 2
                assert state.message.lower().startswith(f"{word} row {row} ")
    assert seen == {"exchange", "merge", "move", "split", "stop"}


@pytest.mark.slow
def test_each_merge_is_the_best_by_a_full_scan():
    merges = 0
    for table, count in random_cases(60):
        raw, matrix = jaccard(table), centred(table)
        average = raw.sum() / max(raw.size - len(raw), 1)
        for before, state in itertools.pairwise(cluster_steps(table, n_clusters=count)):
            if state.phase != "merge":
                continue
            scores, alike = {}, {}
            for first, second in itertools.combinations(before.clusters, 2):
                block, pair = np.ix_(first, second), frozenset(first + second)
                plain, gain = raw[block].mean(), matrix[block].mean()
                blank = not table[list(pair)].any()
                plain, wanted = plain + blank, gain > 1e-9 or blank
                if count or (wanted and plain > 1e-9):
                    scores[pair] = 100 * wanted + plain + gain
                    if not count and plain > average - 1e-9:
                        alike[pair] = scores[pair]
            merges += 1
            # Merges of clusters that are less alike than the average come only after the others.
            bests = [max(among.values()) for among in (scores, alike) if among]
            assert np.isclose(scores[frozenset(state.rows)], bests).any()
    assert merges > 100


def test_at_the_end_no_object_gains_by_moving_to_a_closer_cluster():
    for table, count in random_cases(100):
        raw, matrix = jaccard(table), centred(table)
        last = cluster(table, n_clusters=count)
        for home, other in itertools.permutations(map(list, last.clusters), 2):
            for row in home * (len(home) > 1):
                rest = [member for member in home if member != row]
                gain = matrix[row, other].sum() - matrix[row, rest].sum()
                assert min(gain, raw[row, other].mean() - raw[row, rest].mean()) < 1e-9


@pytest.mark.parametrize(
    "table",
    [planted(13, 9, 3), np.zeros((5, 3)), np.ones((5, 3)), np.eye(6), [[1]], [[1], [0]]],
    ids=["planted", "zeros", "ones", "identity", "one object", "two objects"],
)
def test_every_number_of_clusters_is_met(table):
    for count in range(1, len(table) + 1):
        assert len(cluster(table, n_clusters=count).clusters) == count


@pytest.mark.parametrize("sizes", [(10, 10, 10), (51, 5, 5), (200, 20, 3, 2), (7,), (3, 3)])
@pytest.mark.parametrize("given", [False, True])
def test_clean_groups_are_found_however_unequal(sizes, given):
    truth = np.repeat(np.arange(len(sizes)), sizes)
    table = np.eye(len(sizes))[truth].repeat(3, axis=1)
    assert cluster(table, n_clusters=len(sizes) if given else None).labels.tolist() == list(truth)


def test_objects_with_no_attributes_form_one_cluster():
    table = [[0, 0], [1, 0], [0, 0], [1, 0], [0, 1], [0, 0]]
    assert cluster(table).clusters == ((0, 2, 5), (1, 3), (4,))
    run = list(cluster_steps(np.zeros((4, 3))))
    assert run[-1].clusters == ((0, 1, 2, 3),)
    assert not any("forces" in state.message for state in run)


def test_the_number_of_planted_clusters_is_found():
    for count in (2, 3, 5, 8):
        shape = (15 * count, 12 * count, count)
        assert cluster(planted(*shape)).labels.tolist() == planted_labels(*shape).tolist()


@pytest.mark.slow
def test_planted_tables_are_recovered_better_than_by_each_peer(ari):
    scores = []
    shapes = [(30, 24, 3), (60, 30, 5), (120, 40, 4), (200, 64, 8)]
    for shape, noise, seed in itertools.product(shapes, (0.1, 0.2, 0.25), range(3)):
        table, truth = (make(*shape, noise=noise, seed=seed) for make in (planted, planted_labels))
        found = [cluster(table, n_clusters=shape[2]).labels, *peer_labels(table, shape[2])]
        scores.append([ari(truth, labels) for labels in found])
    ours, *peers = np.mean(scores, axis=0)
    assert ours > max(peers)


@pytest.mark.slow
def test_the_zoo_is_recovered_better_than_by_each_peer_in_any_row_order(data, ari):
    zoo = pd.read_csv(data / "attributes" / "zoo.csv", index_col=0)
    for seed in range(5):
        table = zoo.sample(frac=1, random_state=seed) if seed else zoo.copy()
        truth = table.pop("type")
        with pytest.warns(InputWarning, match="legs"):
            ours = cluster(table, n_clusters=7).labels
        peers = peer_labels(pd.get_dummies(table, columns=["legs"]), 7)
        assert ari(truth, ours) > max(ari(truth, labels) for labels in peers)


def test_sentences_give_names_and_numbers():
    # Each centred similarity is 0.75 within a pair and -0.25 across.
    table = pd.DataFrame(np.eye(2).repeat(2, axis=0), index=["cat", "dog", "cod", "eel"])
    assert [state.message for state in cluster_steps(table, n_clusters=1)][-2:] == [
        "Merge (cod and eel) with (cat and dog), leaving 1 cluster: n_clusters=1 forces this "
        "merge, and the sum within clusters falls by 1 to 0.5.",
        "Stop with 1 cluster of 4 objects, as asked: no move to a closer cluster raises the sum "
        "within clusters from 0.5.",
    ]
    assert list(cluster_steps(table, n_clusters=3))[-2].message == (
        "Split cat off from dog: n_clusters=3 forces this split, and the sum within clusters "
        "falls by 0.75 to 0.75."
    )
    assert cluster(table).to_frame().cluster.to_dict() == {"cat": 0, "dog": 0, "cod": 1, "eel": 1}


def test_changing_the_table_after_the_call_changes_nothing():
    table = planted().to_numpy(dtype=bool).copy()
    expected = cluster(scipy.sparse.csr_array(table))
    run = cluster_steps(table)
    table[:] = False
    assert list(run)[-1] == expected


@pytest.mark.slow
def test_a_long_history_takes_far_less_than_a_vector_a_step():
    run = cluster_steps(planted(1000, 40, 5, noise=0.2))
    next(state for state in run if state.regrouped)
    tracemalloc.start()
    history = list(run)
    used = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert used < len(history) * history[0].labels.nbytes / 3


@pytest.mark.parametrize("count", [0, -1, 4, 1.5, "2", True, float("nan"), float("inf"), [2]])
def test_a_bad_number_of_clusters_is_refused_on_the_call(count):
    with pytest.raises(InputError, match=r"number of clusters is .* from 1 to 3.*n_clusters=None"):
        cluster_steps(np.eye(3), n_clusters=count)


@pytest.mark.parametrize(
    ("table", "words"),
    [([], "empty"), ([[np.inf, 1], [0, 0]], "inf"), (np.zeros((20_001, 1)), "limit")],
)
def test_a_bad_table_is_refused_on_the_call(table, words):
    with pytest.raises(InputError, match=words):
        cluster_steps(table)


def test_a_column_that_is_refused_can_be_dropped():
    table = pd.DataFrame({"a": [1, 1, 0, 0], "b": [0, 0, 1, 1], "mass": [0.5, 1.5, 2.5, np.inf]})
    with pytest.raises(InputError, match="drop="):
        cluster(table)
    assert cluster(table, drop=["mass"]).clusters == ((0, 1), (2, 3))
