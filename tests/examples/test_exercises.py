import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from roughcut_widget import InputError
from roughcut_widget.examples import exercise
from tests.examples.paper import work

SMALLEST = {
    "zero_increment": 2,
    "reaches_optimum": 2,
    "zero_difference": 2,
    "tie": 3,
    "split": 3,
    "below_optimum": 3,
}


def features(matrix):
    exchanges, columns, stop = work(matrix)
    total = matrix[np.arange(len(matrix)), columns].sum()
    best = matrix[linear_sum_assignment(matrix, maximize=True)].sum()
    assert exchanges or (len(matrix) == 3 and total < best)
    return {
        "zero_increment": any(e["increment"] == 0 for e in exchanges),
        "tie": any(e["best_pairs"] > 1 and e["increment"] > 0 for e in exchanges),
        "split": any(e["splits"] for e in exchanges),
        "below_optimum": total < best,
        "reaches_optimum": matrix.trace() < total == best,
        "zero_difference": stop == "zero_difference",
    }


@pytest.mark.parametrize("feature", SMALLEST)
def test_the_run_has_the_wanted_feature_at_every_size(feature):
    for size in range(SMALLEST[feature], 13):
        for seed in (0, "Zoë"):
            matrix = exercise(feature, size=size, seed=seed)
            assert matrix.shape == (size, size)
            assert set(matrix.flat) <= set(range(1, 10))
            assert features(matrix)[feature]


@pytest.mark.parametrize("feature", SMALLEST)
def test_each_student_gets_a_different_matrix(feature):
    assert len({exercise(feature, seed=f"Student {n}").tobytes() for n in range(12)}) == 12


@pytest.mark.slow
def test_a_name_gives_the_same_matrix_in_another_process():
    code = "from roughcut_widget import examples; print(examples.exercise('tie', seed='Student 1'))"
    environment = {**os.environ, "PYTHONHASHSEED": "77"}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert printed.strip() == str(exercise("tie", seed="Student 1"))


def test_a_name_gives_the_same_matrix_however_its_accents_are_encoded():
    assert (exercise("tie", seed="Zo\u00eb") == exercise("tie", seed="Zoe\u0308")).all()


def test_a_seed_keeps_its_matrix_from_release_to_release():
    # Recorded, not derived: a change here would spoil answer sheets that teachers have made.
    assert exercise("split", size=3, seed="Student 1").tolist() == [[7, 6, 2], [7, 2, 5], [8, 7, 6]]


@pytest.mark.parametrize(
    ("feature", "options", "complaint"),
    [
        ("splits", {}, "'split'"),
        (["tie"], {}, "feature is"),
        ("below_optimum", {"size": 2}, "needs 3 rows"),
        ("zero_increment", {"size": 1}, "needs 2 rows"),
        ("tie", {"size": 10**9}, "3 to 12"),
        ("tie", {"size": 4.5}, "whole number"),
        ("tie", {"seed": None}, "seed is None"),
    ],
)
def test_an_impossible_wish_is_refused_with_the_reason(feature, options, complaint):
    with pytest.raises(InputError, match=complaint):
        exercise(feature, **options)
