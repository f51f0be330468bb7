"""Seeded families of matrices, most of them full of ties."""

import numpy as np


def centred_jaccard(rng, size, attributes):
    """Symmetric only to rounding, as a user's own centring leaves it."""
    table = (rng.random((size, attributes)) < 0.35).astype(float)
    both = table @ table.T
    jaccard = both / np.maximum(table.sum(1) + table.sum(1)[:, None] - both, 1)
    np.fill_diagonal(jaccard, 0)
    means = jaccard.mean(axis=1)
    return jaccard - means[:, None] - means + means.mean()


def symmetric(matrix):
    return (matrix + matrix.T) / 2


def repeated_rows(rng, size, kinds):
    return rng.random((kinds, size))[rng.integers(kinds, size=size)]


FAMILIES = {
    "uniform": lambda rng, m: rng.random((m, m)),
    "similarity": lambda rng, m: centred_jaccard(rng, m, 20),
    "symmetric similarity": lambda rng, m: symmetric(centred_jaccard(rng, m, 20)),
    "similarity of duplicates": lambda rng, m: centred_jaccard(rng, m, 3),
    "all equal": lambda rng, m: np.full((m, m), 0.1),
    "identical rows": lambda rng, m: repeated_rows(rng, m, 1),
    "two kinds of row": lambda rng, m: repeated_rows(rng, m, 2),
    "five kinds of row": lambda rng, m: repeated_rows(rng, m, 5),
    "five kinds of column": lambda rng, m: repeated_rows(rng, m, 5).T.copy(),
    "zeros and ones": lambda rng, m: rng.integers(2, size=(m, m)).astype(float),
    "four tenths": lambda rng, m: rng.integers(4, size=(m, m)) / 10,
    "row plus column": lambda rng, m: rng.random((m, 1)) + rng.random(m),
    "row times column": lambda rng, m: rng.random((m, 1)) * rng.random(m),
    "half dummies": lambda rng, m: rng.random((m, m)) * (np.arange(m) < m / 2),
    "triangle": lambda rng, m: np.triu(np.ones((m, m)), 1),
}


def make(family, size, seed=0):
    return FAMILIES[family](np.random.default_rng(seed), size)


def fields(state):
    """All that a state tells, for comparing two of them to the bit."""
    names = "phase iteration objective pair differences increment column amount stop rows"
    names += " forced maximize options method line message names column_names"
    return {name: getattr(state, name) for name in names.split()} | {
        "assignment": state.assignment.tolist(),
        "offsets": state.offsets.tolist(),
    }
