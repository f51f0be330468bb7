"""Where does ``solve`` lose to the exact solvers, and what do ties and odd inputs cost it?"""

from collections.abc import Iterator

import numpy as np
from solver_common import (
    COMPILED,
    LAP,
    NUMPY,
    SCIPY,
    milliseconds,
    planted_matrix,
    print_table,
    race,
    share,
    similarity_matrix,
    times,
    uniform_matrix,
)

from roughcut_widget.model.arrays import Floats

SIZE = 2000


def cases() -> Iterator[tuple[str, Floats, bool]]:
    """A name, a matrix, and whether to finish exactly."""
    rng = np.random.default_rng(0)
    shape = (SIZE, SIZE)
    for size in (10, 100, 300):
        yield "Uniform random", uniform_matrix(size), False
    yield "Uniform random, `finish=True`", uniform_matrix(SIZE), True
    yield "All equal", np.ones(shape), False
    yield "Dominant diagonal", rng.random(shape) + np.eye(SIZE), False
    yield "One clear best column a row", rng.random(shape) + rng.permutation(np.eye(SIZE)), False
    yield "Zeros and ones", rng.integers(2, size=shape).astype(float), False
    yield "Whole numbers to 100", rng.integers(1, 101, size=shape).astype(float), False
    yield "Five kinds of row", rng.random((5, 1000))[rng.integers(5, size=1000)], False
    yield "Similarity, planted clusters", planted_matrix(SIZE), False
    rounded = similarity_matrix(SIZE) * (1 + rng.integers(2, size=shape) * 2.0**-52)
    yield "Similarity, symmetric only to rounding", rounded, False
    yield "Similarity, Fortran order", np.asfortranarray(similarity_matrix(SIZE)), False


def rows() -> Iterator[list[str]]:
    for name, matrix, finish in cases():
        result = race(matrix, repeats=5 if len(matrix) > 300 else 51, patience=1, finish=finish)
        peer = min(result[SCIPY].seconds, result[LAP].seconds)
        yield [
            name,
            f"{len(matrix):,}",
            *(milliseconds(timed.seconds) for timed in result.values()),
            times(peer / result[COMPILED].seconds),
            f"{share(matrix, result[NUMPY].assignment, result[SCIPY].assignment):.3f}",
        ]


if __name__ == "__main__":
    solvers = [f"{name}, ms" for name in (COMPILED, NUMPY, SCIPY, LAP)]
    print_table(["Input", "m", *solvers, "Compiled against the faster peer", "Share"], rows())
