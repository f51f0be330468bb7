"""The classes of matrix that the solvers are timed on. Each is seeded."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.spatial.distance import cdist

from roughcut_widget import similarity
from roughcut_widget.model.arrays import Floats


class Class(NamedTuple):
    """How to make a matrix of m rows, and which way it is solved."""

    build: Callable[[Generator, int], Floats]
    maximize: bool = True

    def matrix(self, size: int, seed: int = 0) -> Floats:
        return np.ascontiguousarray(self.build(np.random.default_rng([size, seed]), size), float)


def _planted(rng: Generator, m: int) -> Floats:
    prototypes = rng.random((10, 60)) < 0.3
    return similarity(prototypes[rng.integers(10, size=m)] ^ (rng.random((m, 60)) < 0.1))


def _towns(rng: Generator, m: int) -> Floats:
    centres = rng.random((8, 2))
    return cdist(*(centres[rng.integers(8, size=(2, m))] + rng.normal(0, 0.03, (2, m, 2))))


def _moved(rng: Generator, m: int) -> Floats:
    points = rng.random((m, 2))
    return cdist(points, rng.permutation(points) + rng.normal(0, 0.003, (m, 2)))


def _forbidding(rng: Generator, m: int) -> Floats:
    is_allowed = (rng.random((m, m)) < 0.01) | rng.permutation(np.eye(m, dtype=bool))
    return np.where(is_allowed, rng.random((m, m)), 1e9)


CLASSES = {
    "Uniform": Class(lambda rng, m: rng.random((m, m))),
    "Similarity": Class(lambda rng, m: similarity(rng.random((m, 40)) < 0.2)),
    "Planted clusters": Class(_planted),
    "Distances": Class(lambda rng, m: cdist(*rng.random((2, m, 2))), False),
    "Rank 3": Class(lambda rng, m: rng.random((m, 3)) @ rng.random((3, m))),
    "i × j": Class(lambda _, m: np.outer(np.arange(1, m + 1), np.arange(1, m + 1)), False),
    "Whole numbers to 100": Class(lambda rng, m: rng.integers(1, 101, (m, m))),
    "Dominant diagonal": Class(lambda rng, m: rng.random((m, m)) + np.eye(m)),
    "One clear column": Class(lambda rng, m: rng.random((m, m)) + rng.permutation(np.eye(m))),
    "Five kinds of row": Class(lambda rng, m: rng.random((5, m))[rng.integers(5, size=m)]),
    "Fifty kinds of column": Class(lambda rng, m: rng.random((m, 50))[:, np.arange(m) % 50]),
    "All equal": Class(lambda _, m: np.ones((m, m))),
    "Zeros and ones": Class(lambda rng, m: rng.integers(2, size=(m, m))),
    "Row and column effects": Class(
        lambda rng, m: rng.random((m, m)) + 10 * (rng.random((m, 1)) + rng.random(m))
    ),
    "Distances between towns": Class(_towns, False),
    "Squared distances in 64-D": Class(
        lambda rng, m: cdist(*rng.normal(size=(2, m, 64)), "sqeuclidean"), False
    ),
    "Distances on a line": Class(lambda rng, m: cdist(*rng.random((2, m, 1))), False),
    "Street distances on a grid": Class(
        lambda rng, m: cdist(*rng.integers(50, size=(2, m, 2)), "cityblock"), False
    ),
    "99% forbidden by 1e9": Class(_forbidding, False),
    "Points moved a little": Class(_moved, False),
    "i + j": Class(lambda _, m: np.add.outer(np.arange(m), np.arange(m))),
    "Half the rows zero": Class(lambda rng, m: rng.random((m, m)) * (np.arange(m) % 2)[:, None]),
    "Triangle of ones": Class(lambda _, m: np.triu(np.ones((m, m)))),
    "Triangle of ones, shuffled": Class(
        lambda rng, m: np.less_equal.outer(rng.permutation(m), rng.permutation(m))
    ),
}
