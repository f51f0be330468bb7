"""Objects in clusters, with the running sums that make a merge or a move cheap."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.arrays import Bools, Floats, Ints

_BLOCK_CELLS = 2**17
# Similarities lie within ±2, so a mean of them that is this small is a rounding error.
ROUNDING = 1e-10


class Change(NamedTuple):
    """One merge, move or split, as it has just been made.

    Attributes
    ----------
    rows
        The objects that changed cluster.
    source, target
        The numbers of the cluster that they left, and of the one that they joined.
    gain
        The change in the objective.
    objective
        What it came to.
    """

    kind: str
    rows: Ints
    source: int
    target: int
    gain: float
    objective: float


class Partition:
    """A clustering of a centred similarity matrix. A cluster keeps its number while it lasts."""

    def __init__(self, centred: Floats, labels: Ints, blank: Bools, room: int = 0) -> None:
        #: Which objects have no attributes at all.
        self.blank = blank
        self.centred = centred
        self.labels = labels.copy()
        self.sizes = np.bincount(labels, minlength=room)
        # Jaccard is centred[i, j] + shifts[i] + shifts[j], and its diagonal was set to zero.
        self.shifts = -centred.diagonal() / 2
        self.shift_sums = np.bincount(labels, self.shifts, minlength=room)
        #: links[c, i] sums the centred similarity of object i to the others in cluster c.
        self.links = np.zeros((len(self.sizes), len(labels)))
        for row, label in enumerate(labels.tolist()):
            self._link(row, label, 1)
        self.objective = float(self._own_links().sum() / 2)

    def __len__(self) -> int:
        return int(np.count_nonzero(self.sizes))

    def silhouette(self) -> float:
        """How much nearer objects are to their own cluster than to the next, from -1 to 1."""
        live = np.flatnonzero(self.sizes)
        if len(live) < 2:
            return 0.0
        total, width = 0.0, max(16, _BLOCK_CELLS // len(live))
        blanks = np.bincount(self.labels, self.blank, len(self.sizes))[live, None]
        for rows in np.array_split(np.arange(len(self.labels)), len(self.labels) // width + 1):
            is_home = live[:, None] == self.labels[rows]
            others = self.sizes[live, None] - is_home
            alike = self.links[np.ix_(live, rows)] + self.shift_sums[live, None]
            alike += (others - is_home) * self.shifts[rows] + (blanks - is_home) * self.blank[rows]
            distances = 1 - alike / np.maximum(others, 1)
            own = (distances * is_home).sum(axis=0)
            nearest = np.where(is_home, np.inf, distances).min(axis=0)
            scores = (nearest - own) / np.maximum(np.maximum(nearest, own), ROUNDING**0.5)
            total += scores[self.sizes[self.labels[rows]] > 1].sum()
        return total / len(self.labels)

    def merge(self, first: int, second: int) -> Change:
        """Put the smaller of two clusters into the larger."""
        source, target = (
            (first, second) if self.sizes[first] < self.sizes[second] else (second, first)
        )
        rows = np.flatnonzero(self.labels == source)
        gain = float(self.links[target, rows].sum())
        self.labels[rows] = target
        for sums in (self.links, self.sizes, self.shift_sums):
            sums[target] += sums[source]
            sums[source] = 0
        return self._made("merge", rows, source, target, gain)

    def split_off(self) -> Change:
        """Give a cluster of its own to the object that adds least to the objective."""
        row = int(np.where(self.sizes[self.labels] > 1, self._own_links(), np.inf).argmin())
        return self._move("split", row, int(self.sizes.argmin()))

    def moves(self) -> Iterator[Change]:
        """Move objects to clusters that they resemble more, while that raises the objective.

        No move empties a cluster. Each raises the objective, so they come to an end.
        """
        live = np.flatnonzero(self.sizes)
        moved = True
        while moved:
            moved = False
            leads = self._leads(live)
            for row in np.argsort(-leads, kind="stable")[: np.sum(leads > ROUNDING)].tolist():
                # The moves made since the scan may have changed this object's mind.
                needed, at_home = self._at_home(row)
                links = self.links[live, row]
                lead = np.where(links > needed, self._means(links, live) - at_home, 0)
                best = int(lead.argmax())
                if lead[best] > ROUNDING:
                    moved = True
                    yield self._move("move", row, int(live[best]))

    def _leads(self, live: Ints) -> Floats:
        """For each object, the most that a move which gains would raise its mean Jaccard."""
        size = len(self.labels)
        needed, at_home = self._at_home(np.arange(size))
        leads = np.zeros(size)
        for clusters in np.array_split(live, len(live) * size // _BLOCK_CELLS + 1):
            links = self.links[clusters]
            gaining = np.flatnonzero(links > needed)
            at, rows = np.divmod(gaining, size)
            means = self._means(links.ravel()[gaining], clusters[at])
            np.maximum.at(leads, rows, means - at_home[rows])
        return leads

    def _at_home(self, rows: Ints | int) -> tuple[Floats, Floats]:
        """The links that a move must beat, and the mean Jaccard at home less the object's shift."""
        home = self.labels[rows]
        own, others = self.links[home, rows], self.sizes[home] - 1
        mean = (own + self.shift_sums[home] - self.shifts[rows]) / np.maximum(others, 1)
        return np.where(others > 0, own + ROUNDING, np.inf), mean

    def _means(self, links: Floats, clusters: Ints) -> Floats:
        """An object's mean Jaccard with other clusters, less its shift."""
        return (links + self.shift_sums[clusters]) / self.sizes[clusters]

    def _move(self, kind: str, row: int, target: int) -> Change:
        source = int(self.labels[row])
        gain = float(self.links[target, row] - self.links[source, row])
        self.labels[row] = target
        for cluster, sign in ((source, -1), (target, 1)):
            self._link(row, cluster, sign)
            self.sizes[cluster] += sign
            self.shift_sums[cluster] += sign * self.shifts[row]
        return self._made(kind, np.array([row]), source, target, gain)

    def _made(self, kind: str, rows: Ints, source: int, target: int, gain: float) -> Change:
        gain = gain if abs(gain) > ROUNDING else 0.0
        total = self.objective + gain
        self.objective = total if abs(total) > ROUNDING else 0.0
        return Change(kind, rows, source, target, gain, self.objective)

    def _link(self, row: int, cluster: int, sign: int) -> None:
        links = self.links[cluster]
        without_itself = links[row]
        (np.add if sign > 0 else np.subtract)(links, self.centred[row], out=links)
        links[row] = without_itself

    def _own_links(self) -> Floats:
        return self.links[self.labels, np.arange(len(self.labels))]
