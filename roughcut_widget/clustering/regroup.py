"""The second stage of clustering: merges and moves, from any seed."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from itertools import chain
from math import isqrt

import numpy as np

from ..model.arrays import Floats, Ints
from .partition import ROUNDING, Change, Partition

# Moves are tried each time merges have cut the number of clusters to this share. Trying them
# after every merge would cost m³ in place of m².
_SHARE_LEFT = 0.8
# More than any difference in affinity, so a merge that loses is the last resort.
_LAST_RESORT = 16.0
# Without n_clusters, each number of clusters from this one down is a candidate.
_MOST_COMPARED = 16
_BLOCK = 32


def regroup(partition: Partition, n_clusters: int | None) -> Iterator[Change]:
    """The changes that lead from ``partition`` to the clusters. It uses ``partition`` up."""
    if n_clusters is None:
        yield from _to_best_number(partition)
        return
    while len(partition) < n_clusters:
        yield partition.split_off()
    while (yield from _round(partition, max(n_clusters, _fewer(partition)), "any")):
        pass


def _to_best_number(partition: Partition) -> Iterator[Change]:
    """Merge for as long as the objective rises, and go only as far as the best clusters on the way.

    The silhouette alone favours small, tight clusters, and the objective alone a few large ones.
    """
    pending: list[Change] = []
    best = -np.inf
    # Among many tiny clusters the silhouette is high by chance.
    most = min(_MOST_COMPARED, isqrt(len(partition.labels)))
    for rule in ("alike", "gaining"):
        changed = True
        while changed:
            count = len(partition)
            goal = count - 1 if count <= most else max(most, _fewer(partition))
            changes = _round(partition, max(1, goal), rule)
            if best == -np.inf:
                changed = yield from changes
            else:
                before = len(pending)
                pending += changes
                changed = len(pending) > before
            if len(partition) <= most or not changed or rule == "gaining":
                score = max(partition.silhouette(), 0) * max(partition.objective, 0) ** 0.25
                # Where nothing scores, the merges of alike clusters are made and no others.
                if score > best + ROUNDING or (rule == "alike" and score > best - ROUNDING):
                    best = score
                    yield from pending
                    pending = []


def _fewer(partition: Partition) -> int:
    return int(len(partition) * _SHARE_LEFT)


def _round(partition: Partition, goal: int, rule: str) -> Generator[Change, None, bool]:
    """Merge down to ``goal`` clusters, and then move objects. Returns whether anything changed."""
    changed = False
    for change in chain(_merges(partition, len(partition) - goal, rule), partition.moves()):
        changed = True
        yield change
    return changed


def _merges(partition: Partition, most: int, rule: str) -> Iterator[Change]:
    """``rule`` allows ``any`` merge, the ``gaining`` ones, or those of them that are ``alike``."""
    if most <= 0:
        return
    pairs = _Pairs(partition, rule)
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

    def __init__(self, partition: Partition, rule: str) -> None:
        self.partition = partition
        self.rule = rule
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
        self.has_blanks = bool(self.blank.any())
        self.everyone = np.arange(len(self.numbers))
        self.gone = np.zeros(len(self.numbers), dtype=bool)
        blocks = np.array_split(self.everyone, len(self.numbers) // _BLOCK + 1)
        self.bounds = np.concatenate([self._scores(at[:, None]).max(axis=1) for at in blocks])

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

    def _scores(self, at: int | Ints) -> Floats:
        """The affinity of a cluster, or of a column of them, to each other. Unwanted is lower."""
        centred = self.between[at if isinstance(at, int) else at[:, 0]] / (
            self.sizes[at] * self.sizes
        )
        jaccard = centred + (self.shifts[at] + self.shifts)
        unwanted = centred <= ROUNDING
        if self.has_blanks:
            # Objects with no attributes are identical, although their Jaccard is set to 0.
            both = self.blank[at] & self.blank
            jaccard[both], unwanted[both] = 1, False
        scores: Floats = (centred + jaccard) / 2
        if self.rule == "any":
            scores[unwanted] -= _LAST_RESORT
        else:
            # Clusters with nothing in common stay apart under either rule.
            least = self.mean_jaccard - ROUNDING if self.rule == "alike" else ROUNDING
            scores[unwanted | (jaccard < least)] = -np.inf
        scores[self.gone | (self.everyone == at)] = -np.inf
        return scores
