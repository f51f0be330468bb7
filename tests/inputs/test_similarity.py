from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

from roughcut_widget import InputError, InputWarning, similarity


def in_fractions(table):
    sets = [set(np.flatnonzero(row)) for row in table]
    size = len(sets)
    jaccard = [[Fraction(len(a & b), len(a | b) or 1) * (a is not b) for b in sets] for a in sets]
    means = [sum(row) / size for row in jaccard]
    return [
        [
            float(cell - mean - other + sum(means) / size)
            for cell, other in zip(row, means, strict=True)
        ]
        for row, mean in zip(jaccard, means, strict=True)
    ]


@pytest.mark.parametrize(
    "table",
    [
        [[1]],
        [[0, 0], [0, 0]],
        [[1, 0, 1], [1, 0, 1], [0, 0, 0], [0, 0, 0], [0, 0, 1]],
        np.random.default_rng(0).random((15, 9)) < 0.4,
    ],
)
def test_it_matches_exact_arithmetic_with_empty_and_identical_rows(table):
    np.testing.assert_allclose(similarity(table), in_fractions(table), rtol=0, atol=1e-15)


@pytest.mark.parametrize("density", [0.02, 0.4])
def test_large_dense_and_sparse_tables_agree_to_the_bit_and_are_symmetric(density):
    table = np.random.default_rng(1).random((900, 60)) < density
    table[np.arange(900), np.arange(900) % 60] = True
    jaccard = squareform(1 - pdist(table, "jaccard"))
    expected = jaccard - jaccard.mean(0) - jaccard.mean(1)[:, None] + jaccard.mean()
    matrix = similarity(table)
    np.testing.assert_allclose(matrix, expected, rtol=0, atol=1e-14)
    assert np.array_equal(matrix, matrix.T)
    assert np.array_equal(matrix, similarity(sparse.csr_array(table)))


def test_names_go_on_both_axes_and_may_repeat():
    matrix = similarity(pd.DataFrame([[1, 0], [1, 1], [0, 1]], index=["frog", "frog", "東京"]))
    assert list(matrix.index) == list(matrix.columns) == ["frog", "frog", "東京"]
    assert isinstance(similarity([[1, 0], [1, 1]]), np.ndarray)


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(InputWarning) as caught:
        similarity([[2], [4]])
    assert caught[0].filename == __file__


def test_too_many_rows_are_refused():
    with pytest.raises(InputError, match="limit is 20,000"):
        similarity(np.ones((20_001, 1)))


def test_measurements_give_the_sum_of_minima_over_the_sum_of_maxima():
    table = pd.DataFrame({"fur": [1, 0, 1, 0], "mass": [2.5, 4.5, 10.5, None], "same": 0.5})
    shares = np.array([[1, 0, 1], [0, 0.25, 0.75], [1, 1, 0], [0, 0, 0]])
    low, high = (pick(shares[:, None], shares).sum(axis=2) for pick in (np.minimum, np.maximum))
    jaccard = low / np.maximum(high, 1) * (1 - np.eye(4))
    expected = jaccard - jaccard.mean(0) - jaccard.mean(1)[:, None] + jaccard.mean()
    with pytest.warns(InputWarning):
        np.testing.assert_allclose(similarity(table), expected, rtol=0, atol=1e-15)
