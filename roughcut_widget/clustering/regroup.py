"""The second stage of clustering: merges and moves, from any seed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..model.arrays import Floats
from .partition import ROUNDING, Change, Partition

# Moves are tried each time merges have cut the number of clusters to this share. Trying them
# after every merge would cost m³ in place of m².
_SHARE_LEFT = 0.8
# More than any difference in affinity, so a merge that loses is the last resort.
_LAST_RESORT = 16.0


def regroup(partition: Partition, n_clusters: int | None) -> Iterator[Change]:
    """Change ``partition`` in place, and yield after each change."""
    fewest = n_clusters or 1
    while len(partition) < fewest:
        yield partition.split_off()
    changed = True
    while changed:
        changed = False
        count = len(partition)
        goal = max(fewest, int(count * _SHARE_LEFT))
        for stage in (_merges(partition, count - goal, n_clusters is not None), partition.moves()):
            for change in stage:
                changed = True
                yield change


def _merges(partition: Partition, most: int, must: bool) -> Iterator[Change]:
    if most <= 0:
        return
    pairs = _Pairs(partition, must)
    for _ in range(most):
        best = pairs.best()
        if best is None:
            return
        yield pairs.merge(*best)


class _Pairs:
    """Finds the best merge, by keeping an upper bound on each cluster's best score.

    The *affinity* of two clusters is the mean of their Jaccard and their centred similarity.
    Jaccard alone lets a large cluster swallow all but the outliers, and the centred similarity
    alone joins small clusters that have nothing in common but being unlike the rest.
    """

    def __init__(self, partition: Partition, must: bool) -> None:
        self.partition = partition
        self.must = must
        self.numbers = np.flatnonzero(partition.sizes)
        size = len(partition.labels)
        self.mean_jaccard = 2 * partition.shifts.sum() / (size - 1)
        positions = np.searchsorted(self.numbers, partition.labels)
        self.between = np.empty((len(self.numbers), len(self.numbers)))
        for sums, number in zip(self.between, self.numbers, strict=True):
            sums[:] = np.bincount(positions, partition.links[number])
        self.sizes = partition.sizes[self.numbers].astype(float)
        self.shifts = partition.shift_sums[self.numbers] / self.sizes
        self.blank = np.bincount(positions, partition.blank) == self.sizes
        self.gone = np.zeros(len(self.numbers), dtype=bool)
        self.bounds = np.array([self._scores(at).max() for at in range(len(self.numbers))])

    def best(self) -> tuple[int, int] | None:
        while True:
            first = int(self.bounds.argmax())
            bound = self.bounds[first]
            if bound == -np.inf:
                return None
            scores = self._scores(first)
            second = int(scores.argmax())
            if scores[second] >= bound - ROUNDING:
                return first, second
            self.bounds[first] = scores[second]

    def merge(self, first: int, second: int) -> Change:
        change = self.partition.merge(int(self.numbers[first]), int(self.numbers[second]))
        kept, lost = (first, second) if change.target == self.numbers[first] else (second, first)
        self.between[kept] += self.between[lost]
        self.between[:, kept] = self.between[kept]
        self.sizes[kept] += self.sizes[lost]
        self.shifts[kept] = self.partition.shift_sums[change.target] / self.sizes[kept]
        self.blank[kept] &= self.blank[lost]
        self.gone[lost] = True
        self.bounds[lost] = -np.inf
        # Any pair whose score has risen holds the merged cluster, so its bound covers them all.
        self.bounds[kept] = self._scores(kept).max()
        return change

    def _scores(self, at: int) -> Floats:
        """The affinity of one cluster to each other, marked down where the merge is unwanted."""
        centred = self.between[at] / (self.sizes[at] * self.sizes)
        jaccard = centred + (self.shifts[at] + self.shifts)
        unwanted = centred <= ROUNDING
        if self.blank[at]:
            # Objects with no attributes are identical, although their Jaccard is set to 0.
            jaccard[self.blank], unwanted[self.blank] = 1, False
        scores: Floats = (centred + jaccard) / 2
        if self.must:
            scores[unwanted] -= _LAST_RESORT
        else:
            scores[unwanted | (jaccard < self.mean_jaccard - ROUNDING)] = -np.inf
        scores[self.gone] = scores[at] = -np.inf
        return scores
