"""How much faster than the fastest peer is ``optimum``, on each class of matrix?

The rough cut is timed beside it. The peers take some minutes at 4,000 rows.
"""

import argparse
import math
from collections.abc import Iterator

import lap
import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from sklearn.datasets import load_digits
from solver_classes import CLASSES
from solver_common import (
    PEERS,
    as_costs,
    best_peer,
    milliseconds,
    ours,
    print_machine,
    print_table,
    quickest_peers,
    share,
    timed,
    times,
    use_one_core,
)

from roughcut_widget import balance, optimum, solve
from roughcut_widget.model.arrays import Floats


def compared(name: str, matrix: Floats, maximize: bool, peers: list[str]) -> list[str]:
    peer_name, peer = best_peer(as_costs(matrix, maximize), peers)
    exact = ours(matrix, optimum, maximize=maximize)
    rough = ours(matrix, solve, repeats=3, maximize=maximize)
    rows = np.arange(len(matrix))
    if not math.isclose(*(matrix[rows, each.assignment].sum() for each in (peer, exact))):
        raise SystemExit(f"{name}: the totals differ.")
    gains = -matrix if not maximize else matrix
    return [
        name,
        peer_name,
        milliseconds(peer.seconds),
        milliseconds(exact.seconds),
        times(peer.seconds / exact.seconds),
        f"{exact.seconds / timed(matrix.max).seconds:.0f}",
        milliseconds(rough.seconds),
        f"{share(gains, rough.assignment, exact.assignment):.3f}",
    ]


def squares(size: int, names: list[str]) -> Iterator[list[str]]:
    for name in names or CLASSES:
        kind = CLASSES[name]
        peers = quickest_peers(as_costs(kind.matrix(min(size, 800)), kind.maximize))
        yield compared(name, kind.matrix(size), kind.maximize, peers)
    digits = load_digits().data
    distances = cdist(digits[:898], digits[898:-1], "sqeuclidean")
    yield compared("Digits, 898 rows", distances, False, list(PEERS))


def rectangle(shape: tuple[int, int]) -> list[str]:
    costs = np.random.default_rng(0).random(shape)
    balanced = balance(costs, maximize=False)
    calls = [
        lambda: linear_sum_assignment(costs),
        lambda: lap.lapjvr(costs, extend_cost=True),
        lambda: optimum(balance(costs, maximize=False), maximize=False),
        lambda: optimum(balanced, maximize=False),
    ]
    seconds = [timed(call, 31).seconds for call in calls]
    return [
        "{:,} × {:,}".format(*shape),
        *map(milliseconds, seconds),
        times(seconds[0] / seconds[2]),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("classes", nargs="*", help="the default is all of solver_classes.py")
    parser.add_argument("--size", type=int, default=4000)
    parser.add_argument("--threads", action="store_true", help="all cores, by the wall clock")
    arguments = parser.parse_args()
    print_machine()
    if not arguments.threads:
        use_one_core()
    headers = ["Class", "Fastest peer", "Peer, ms", "`optimum`, ms", "Ratio", "Passes"]
    rows = squares(arguments.size, arguments.classes)
    print_table([*headers, "`solve`, ms", "Its share"], rows, words=2)
    headers = ["SciPy, ms", "lapjvr, ms", "`balance` and `optimum`, ms", "`optimum` alone, ms"]
    print_table(
        ["Uniform", *headers, "Both against SciPy"], map(rectangle, [(500, 5000), (5000, 500)])
    )


if __name__ == "__main__":
    main()
