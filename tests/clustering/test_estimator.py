import importlib
import pickle
import sys

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import InputWarning, cluster
from roughcut_widget.examples import planted, planted_labels

pytest.importorskip("sklearn")

from sklearn.base import clone
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import Binarizer, OneHotEncoder
from sklearn.utils.estimator_checks import parametrize_with_checks

from roughcut_widget import RoughCutClustering


@pytest.mark.filterwarnings("ignore::roughcut_widget.InputWarning")
@parametrize_with_checks([RoughCutClustering(), RoughCutClustering(n_clusters=2)])
def test_scikit_learns_checks_pass(estimator, check):
    check(estimator)


@pytest.mark.parametrize("count", [None, 3])
def test_fit_gives_the_result_of_cluster(count):
    table = planted()
    model = RoughCutClustering(count).fit(table)
    assert model.labels_.tolist() == planted_labels().tolist()
    assert model.labels_.dtype in (np.int32, np.int64)
    assert model.labels_.flags.writeable
    assert (model.n_clusters_, model.objective_) == (3, cluster(table, n_clusters=count).objective)
    assert model.feature_names_in_.tolist() == table.columns.tolist()
    assert model.fit_predict(table.to_numpy().tolist()).tolist() == planted_labels().tolist()


def test_it_ends_a_pipeline_that_cuts_measurements_into_yes_and_no():
    points, truth = make_blobs(60, n_features=20, centers=3, random_state=0)
    labels = make_pipeline(Binarizer(), RoughCutClustering(3)).fit_predict(points)
    assert adjusted_rand_score(truth, labels) == 1


def test_it_ends_a_pipeline_whose_output_is_sparse():
    words = [["red", "round"], ["green", "long"]] * 4
    labels = make_pipeline(OneHotEncoder(), RoughCutClustering()).fit_predict(words)
    assert labels.tolist() == [0, 1] * 4


def test_words_negative_codes_and_gaps_are_read_as_cluster_reads_them():
    table = pd.DataFrame(
        {
            "fur": ["yes", "no", "yes", "no"],
            "code": [-1, -2, -1, -2],
            "swims": pd.array([False, True, pd.NA, True], dtype="boolean"),
        }
    )
    with pytest.warns(InputWarning):
        assert RoughCutClustering().fit_predict(table).tolist() == [0, 1, 0, 1]


def test_a_bad_number_of_clusters_is_refused_by_fit_and_not_before():
    model = RoughCutClustering(n_clusters=9)
    with pytest.raises(ValueError, match="clusters is 9"):
        model.fit(np.eye(3))


def test_without_scikit_learn_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "sklearn.base", None)
    monkeypatch.delitem(sys.modules, "roughcut_widget.clustering.estimator")
    with pytest.raises(ImportError, match=r"extra \[sklearn\]"):
        importlib.import_module("roughcut_widget.clustering.estimator")


def test_an_estimator_that_the_first_release_stored_loads_and_refits():
    # As joblib wrote it: the class by its path, and only the attributes that it had then.
    stored = (
        b"croughcut_widget.clustering.estimator\nRoughCutClustering\n)\x81"
        b"(Vn_clusters\nI3\nVn_clusters_\nI3\ndb."
    )
    model = pickle.loads(stored)
    assert repr(model) == repr(clone(model)) == "RoughCutClustering(n_clusters=3)"
    assert model.fit_predict(planted()).tolist() == planted_labels().tolist()


def test_it_takes_distances():
    points, truth = make_blobs(40, centers=[[0, 0], [9, 9]], random_state=0)
    model = RoughCutClustering(precomputed="distance")
    assert adjusted_rand_score(truth, model.fit_predict(pairwise_distances(points))) == 1
    assert model.__sklearn_tags__().input_tags.pairwise
