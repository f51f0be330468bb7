"""The matrices that the search for a counterexample tries, and the ways to simplify one."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from ..model.arrays import Floats

#: The search goes up to this many rows.
MOST_ROWS = 6

_ROUNDS = 25
# Digits come first, so that a fault which needs no negative or fraction is shown with none.
_RANGES = ((0, 9), (0, 1), (0, 2), (1, 3), (-9, 9), (-9, -1), (0, 99))
_LARGE = 10**6


def trial_matrices(seed: int) -> Iterator[Floats]:
    """Fewest rows first: all the simplest, then ties, zeros, negatives, large and fractional."""
    random = np.random.default_rng(seed)
    for size in range(1, MOST_ROWS + 1):
        shape = size, size
        if size <= 3:
            values = (0.0, 1.0, 2.0) if size < 3 else (0.0, 1.0)
            for cells in sorted(product(values, repeat=size**2), key=sum):
                yield np.array(cells, float).reshape(shape)
        for value in (0.0, 1.0, -1.0):
            yield np.full(shape, value)
        rounds = 2 if size == 1 else _ROUNDS
        for (low, high), _ in product(_RANGES, range(rounds)):
            yield random.integers(low, high + 1, shape).astype(float)
        for _ in range(rounds // 2):
            yield random.integers(0, 10, shape) / 10
            yield random.integers(-9, 10, shape).astype(float) * _LARGE
            yield random.integers(0, 10, shape) + random.choice([-1.0, 1.0]) * _LARGE


def complexity(matrix: Floats) -> tuple[float, ...]:
    """Orders matrices: fewer rows, then whole numbers, then smaller ones, then no negatives."""
    sizes, fractions = np.abs(matrix), (matrix != matrix.round()).sum()
    return len(matrix), fractions, sizes.max(), sizes.sum(), (matrix < 0).sum()


def simpler(matrix: Floats) -> Iterator[Floats]:
    """Matrices that may be simpler, the boldest first. Adding 0.0 turns -0.0 into 0.0."""
    return (candidate + 0.0 for candidate in _variants(matrix))


def _variants(matrix: Floats) -> Iterator[Floats]:
    size = len(matrix)
    for row, column in product(range(size if size > 1 else 0), repeat=2):
        yield np.delete(np.delete(matrix, row, 0), column, 1)
    values, order = np.unique(matrix, return_inverse=True)
    ranks = order.reshape(matrix.shape).astype(float)
    yield from (ranks, ranks - len(values), matrix.round(), (matrix * 10).round())
    yield from (matrix - matrix.min(), np.trunc(matrix / 10), np.trunc(matrix / 2))
    yield from (matrix - matrix.min(axis, keepdims=True) for axis in (1, 0))
    for leap in _leaps(float(np.abs(matrix).max())):
        yield np.where(np.abs(matrix) >= leap, matrix - np.sign(matrix) * leap, matrix)
    # Shifting a whole row or column changes every total alike, so it often keeps the failure.
    for at in range(size):
        for line in (np.s_[at, :], np.s_[:, at]):
            nearest = matrix[line][np.abs(matrix[line]).argmin()]
            for leap in _leaps(abs(nearest)):
                candidate = matrix.copy()
                candidate[line] -= np.sign(nearest) * leap
                yield candidate
    for cell in np.ndindex(size, size):
        value = float(matrix[cell])
        nearer = (value - np.sign(value) * leap for leap in _leaps(abs(value)))
        for new in (0.0, round(value), *nearer, abs(value)):
            candidate = matrix.copy()
            candidate[cell] = new
            yield candidate
    for value in values[values != 0]:
        yield np.where(matrix == value, value - np.sign(value), matrix)


def _leaps(size: float) -> Iterator[int]:
    leap = int(size)
    while leap:
        yield leap
        leap //= 2
