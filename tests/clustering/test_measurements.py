import itertools
import json

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

from roughcut_widget import (
    InputError,
    InputWarning,
    SolverWidget,
    cluster,
    cluster_steps,
    similarity,
)
from roughcut_widget.cli.commands import main
from roughcut_widget.clustering.partition import Partition
from roughcut_widget.clustering.stages import stage_of
from roughcut_widget.clustering.traits import sets_apart
from roughcut_widget.examples import planted

pytestmark = pytest.mark.filterwarnings(
    "ignore::roughcut_widget.InputWarning", "error::RuntimeWarning"
)

TOWNS = ["Ash", "Elm", "Oak", "Yew", "Fir"]
MILES = pd.DataFrame(squareform(pdist([[0], [1.5], [40], [42], [1]])), TOWNS, TOWNS)


def mixed(seed, size=45):
    """Three groups that overlap, with a tenth of the cells unknown."""
    random = np.random.default_rng(seed)
    group = np.arange(size) % 3
    table = pd.DataFrame(random.normal(size=(size, 3)) + random.normal(size=(3, 3))[group])
    table["coat"] = np.array(["fur", "scales", "down"])[(group + (random.random(size) < 0.3)) % 3]
    table["swims"] = np.where(random.random(size) < 0.2 + group / 3, "yes", "no")
    return table.mask(random.random(table.shape) < 0.1)


def test_iris_is_recovered_better_than_by_k_means():
    pytest.importorskip("sklearn")
    from sklearn.cluster import KMeans
    from sklearn.datasets import load_iris
    from sklearn.metrics import adjusted_rand_score

    table, truth = load_iris(return_X_y=True)
    ours, peer = cluster(table, n_clusters=3).labels, KMeans(3, random_state=0).fit_predict(table)
    assert adjusted_rand_score(truth, ours) > adjusted_rand_score(truth, peer) + 0.1


def test_each_stage_rises_as_its_sentences_say_and_the_result_is_the_sum_within_clusters():
    refits = 0
    for seed, count in enumerate([None, 3, None, 9, 15, None, 2, 5]):
        table = mixed(seed)
        run = list(cluster_steps(table, n_clusters=count))
        together = np.triu(np.equal.outer(run[-1].labels, run[-1].labels), 1)
        assert run[-1].objective == pytest.approx(similarity(table)[together].sum())
        assert count in (None, len(run[-1].clusters))
        for before, state in itertools.pairwise(run):
            if stage_of(before) == stage_of(state) and "forces" not in state.message:
                assert state.objective >= before.objective
            if stage_of(before) == stage_of(state) == "Log-likelihood":
                refits += 1
                gain, total = (float(word) for word in state.message[:-1].split()[-3::2])
                gain *= "less than" not in state.message
                assert total == round(state.objective, 2)
                assert total - gain == pytest.approx(round(before.objective, 2))
                assert len(state.clusters) == len(before.clusters)
                old, new = (set(step.clusters) for step in (before, state))
                assert old != new
                rest = set(range(len(table))) - set(state.rows)
                assert {frozenset(rest & set(rows)) for rows in old} - {frozenset()} == {
                    frozenset(rest & set(rows)) for rows in new
                } - {frozenset()}
    assert refits > 10


def test_units_do_not_matter():
    table = mixed(1)
    other = table.assign(**{"coat": table.coat.str.upper()})
    other[0], other[1] = table[0] * 1e300, table[1] * -1e-9 + 1e-7
    assert cluster(other, n_clusters=3).clusters == cluster(table, n_clusters=3).clusters


def test_the_silhouette_is_scikit_learns():
    score = pytest.importorskip("sklearn.metrics").silhouette_score
    table = planted(30, 20, 3).to_numpy(dtype=bool)
    labels = np.append(np.arange(29) % 3, 3)
    ours = Partition(similarity(table), labels, np.zeros(30, bool)).silhouette()
    assert ours == pytest.approx(score(table, labels, metric="jaccard"))


def test_ratings_are_measurements_and_codes_are_categories_unless_the_option_says_otherwise():
    random = np.random.default_rng(0)
    ratings = (random.uniform(1, 7, (120, 1)) + random.normal(0, 0.7, (120, 5))).round().clip(1, 7)
    codes = np.column_stack([random.permutation(8)[row] for row in ratings.T.astype(int)])

    def measured(table, **options):
        return next(cluster_steps(table, **options)).attributes.measurement_names

    with pytest.warns(InputWarning, match="as measurements.*measurements=False"):
        assert measured(ratings) == tuple("01234")
    with pytest.warns(InputWarning, match="per value.*measurements=True"):
        assert measured(codes) == ()
    assert measured(ratings, measurements=False) == ()
    assert measured(codes, measurements=True) == tuple("01234")
    assert measured(codes, measurements=[3]) == ("3",)
    with pytest.raises(InputError, match="no column 'age'"):
        cluster(codes, measurements="age")


def test_the_two_classes_of_breast_w_are_not_cut_into_many(data):
    assert len(cluster(pd.read_csv(data / "labelled" / "breast_w.csv"), drop="class").clusters) <= 5


def test_a_cluster_is_set_apart_by_the_columns_that_differ():
    table = pd.DataFrame(
        {"noise": [1, 0, 1, 0], "mass": [1.5, 2.5, 9, 11], "coat": ["fur", "fur", "down", "down"]}
    )
    assert sets_apart(cluster(table, n_clusters=2), 0) == [
        "coat=fur: 100% here, 0% elsewhere",
        "mass: mean 2 here, 10 elsewhere",
    ]
    assert sets_apart(cluster(table, n_clusters=1), 0) == []
    assert sets_apart(cluster(MILES, precomputed="distance"), 0) == []


@pytest.mark.parametrize(
    ("matrix", "kind"),
    [
        (MILES, "distance"),
        (MILES * 1e306, "distance"),
        (MILES[TOWNS[::-1]], "distance"),
        (MILES.where(np.tri(5, k=-1, dtype=bool)), "distance"),
        (MILES.reset_index(), "distance"),
        (np.exp(-MILES), "similarity"),
        (10 - MILES, "similarity"),
    ],
)
def test_a_precomputed_matrix_gives_its_groups_under_its_names(matrix, kind):
    given = matrix.copy()
    last = cluster(matrix, precomputed=kind)
    assert (last.clusters, last.names) == (((0, 1, 4), (2, 3)), tuple(TOWNS))
    assert matrix.equals(given)


def test_a_tables_own_jaccard_gives_the_same_clusters_as_the_table():
    table = planted(noise=0.25).to_numpy(dtype=bool)
    alike = scipy.sparse.csr_array(1 - squareform(pdist(table, "jaccard")))
    ours, expected = cluster(alike, precomputed="similarity"), cluster(table)
    assert (ours.clusters, ours.objective) == (expected.clusters, pytest.approx(expected.objective))


@pytest.mark.parametrize(
    ("matrix", "kind", "words"),
    [
        (MILES, None, "symmetric.*precomputed='similarity'.*precomputed='distance'"),
        (MILES, "distances", "precomputed is 'distances'"),
        (MILES.iloc[:4], "distance", "4 × 5"),
        (-MILES, "distance", "negative"),
        (50 - MILES, "distance", "furthest from itself.*'similarity'"),
        (MILES.replace(40, np.nan), "distance", "'Ash' and 'Oak'"),
        (MILES.replace(40, "far"), "distance", "'Ash' holds 'far'"),
        (scipy.sparse.csr_array(MILES), "distance", "sparse"),
        (scipy.sparse.eye_array(19_000), None, "No two of the 19,000 rows share"),
    ],
)
def test_what_cannot_be_clustered_so_is_refused_with_its_cause(matrix, kind, words):
    with pytest.raises(InputError, match=words):
        cluster_steps(matrix, precomputed=kind)


def test_a_doubtful_matrix_gets_a_note():
    with pytest.warns(InputWarning, match="not symmetric"):
        cluster(MILES + np.tri(5, k=-1), precomputed="distance")
    with pytest.warns(InputWarning, match="least like itself.*'distance'"):
        cluster(MILES, precomputed="similarity")
    with pytest.warns(InputWarning, match="symmetric.*precomputed="):
        cluster(MILES.round())


@pytest.mark.parametrize(
    ("text", "flags", "clusters"),
    [
        (MILES.to_csv(), ["--precomputed", "distance"], [[0, 1, 4], [2, 3]]),
        (MILES.to_csv(), ["--no-precomputed"], [[0, 1, 4], [2, 3]]),
        ("Name,Age\nIda,1\nJon,9\nKit,2\nLu,8", ["--measurements"], [[0, 2], [1, 3]]),
        (
            'Name,Hobbies\nIda,"chess, golf"\nJon,"golf, chess, judo"\nKit,"piano, choir"\n'
            'Lu,"choir, piano, harp"',
            [],
            [[0, 1], [2, 3]],
        ),
    ],
)
def test_the_command_takes_them_too(text, flags, clusters, tmp_path, capsys):
    (tmp_path / "table.csv").write_text(text)
    assert main(["cluster", str(tmp_path / "table.csv"), "--json", *flags]) == 0
    assert json.loads(capsys.readouterr().out)["clusters"] == clusters


@pytest.mark.slow
def test_a_run_of_three_stages_has_no_setback_and_is_saved_whole(tmp_path):
    widget = SolverWidget(cluster_steps(mixed(0)))
    widget.run()
    widget.save(tmp_path / "run.json")
    opened = SolverWidget.open(tmp_path / "run.json")
    opened.run()
    before, after = (
        [(state, state.message, stage_of(state), sets_apart(state, 0)) for state in run.history]
        for run in (widget, opened)
    )
    assert len({stage for _, _, stage, _ in before}) == 4
    assert (after, opened.history.setbacks) == (before, [])
    widget.close()
    opened.close()


@pytest.mark.slow
def test_records_that_each_have_a_key_of_their_own_are_refused(tmp_path, capsys):
    (tmp_path / "keys.json").write_text(json.dumps([{f"k{at}": 1} for at in range(3_000)]))
    assert main(["cluster", str(tmp_path / "keys.json")]) == 2
    assert "No two of the 3,000 rows share an attribute" in capsys.readouterr().err
