"""The last stage of clustering: objects move to where they are likeliest, as in EM.

Jaccard weighs every column alike. A mixture learns from the clusters so far which columns tell them
apart, and which measurements only repeat each other.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.attributes import Attributes

# Each value counts as seen this often in each cluster, so that none is impossible there.
_PRIOR_COUNT = 0.2
# The least variance in any direction, as a share of a column's own.
_LEAST_VARIANCE = 0.02
_MOST_DIRECTIONS = 200
_MOST_CLUSTERS = 200
_MOST_ROUNDS = 100
# A round must gain this much for each object.
_LEAST_GAIN = 1e-5


class Round(NamedTuple):
    """Each object's cluster, and the log-likelihood once the clusters are described again."""

    labels: Ints
    log_likelihood: float


def rounds(attributes: Attributes, labels: Ints) -> Iterator[Round]:
    """The start, and then each round that moves an object. No round empties a cluster.

    There are none for plain yes/no tables, which Jaccard suits, or for clusters too small to be
    described.
    """
    count, categories = int(labels.max()) + 1, attributes.categories
    is_plain = attributes.measurements is None and (categories is None or np.all(categories < 0))
    if is_plain or not 1 < count <= min(_MOST_CLUSTERS, len(labels) // 3):
        return
    mixture = _Mixture(attributes, labels)
    chances, fit = mixture.refit(np.eye(count)[labels])
    yield Round(labels, fit)
    for _ in range(_MOST_ROUNDS):
        likeliest, before = _likeliest(chances, labels), fit
        chances, fit = mixture.refit(chances)
        if fit - before < _LEAST_GAIN * len(labels):
            return
        if np.any(likeliest != labels):
            labels = likeliest
            yield Round(labels, fit)


def _likeliest(chances: Floats, labels: Ints) -> Ints:
    """Each object's likeliest cluster, but a cluster that all would leave keeps its best member."""
    likeliest: Ints = chances.argmax(axis=1)
    while len(empty := np.setdiff1d(labels, likeliest)):
        members = np.flatnonzero(labels == empty[0])
        likeliest[members[chances[members, empty[0]].argmax()]] = empty[0]
    return likeliest


class _Mixture:
    """Gaussian measurements, with one covariance for all clusters, and independent categories."""

    def __init__(self, attributes: Attributes, labels: Ints) -> None:
        self.marks = attributes.values.astype(float)
        assert attributes.categories is not None
        self.is_yes_no = attributes.categories < 0
        self.categories = attributes.categories[~self.is_yes_no]
        self.points = _standardised(attributes.scaled(), labels)
        size, directions = self.points.shape
        self.scatter = self.points.T @ self.points
        # The fewer objects there are for each direction, the less their covariance is trusted.
        self.ridge = _LEAST_VARIANCE + directions / size

    def refit(self, chances: Floats) -> tuple[Floats, float]:
        """From objects × clusters of chances, the next chances and their log-likelihood.

        It includes the smoothing terms, since only with them is it sure never to fall.
        """
        sizes = np.maximum(chances.sum(axis=0), 1e-12)
        by_marks, prior = self._by_marks(chances, sizes)
        by_points, shared = self._by_points(chances, sizes)
        logs = np.log(sizes / len(chances)) + by_marks + by_points
        best = logs.max(axis=1, keepdims=True)
        odds = np.exp(logs - best)
        totals = odds.sum(axis=1, keepdims=True)
        return odds / totals, float((best + np.log(totals)).sum() + prior + shared)

    def _by_marks(self, chances: Floats, sizes: Floats) -> tuple[Floats, float]:
        counts = self.marks.T @ chances + _PRIOR_COUNT
        yes_no = self.is_yes_no
        # A category's shares are among the objects for which it is known.
        known = np.zeros((self.categories.max(initial=0) + 1, len(sizes)))
        np.add.at(known, self.categories, counts[~yes_no])
        totals = np.empty_like(counts)
        totals[yes_no], totals[~yes_no] = sizes + 2 * _PRIOR_COUNT, known[self.categories]
        logs = np.log(counts / totals)
        noes = np.log(1 - counts[yes_no] / totals[yes_no])
        prior = _PRIOR_COUNT * float(logs.sum() + noes.sum())
        logs[yes_no] -= noes
        return self.marks @ logs + noes.sum(axis=0), prior

    def _by_points(self, chances: Floats, sizes: Floats) -> tuple[Floats, float]:
        """The terms that depend on the cluster, and the sum of those that don't."""
        size, directions = self.points.shape
        means = self.points.T @ chances / sizes
        ridge = self.ridge * np.eye(directions)
        covariance = (self.scatter - (means * sizes) @ means.T) / size + ridge
        precision = np.linalg.inv(covariance)
        weights = precision @ means
        volume = np.linalg.slogdet(covariance / self.ridge)[1]
        shared = -((precision * (self.scatter + size * ridge)).sum() + size * volume) / 2
        return self.points @ weights - (means * weights).sum(axis=0) / 2, float(shared)


def _standardised(scaled: Floats, labels: Ints) -> Floats:
    """Measurements with mean 0 and variance 1. An unknown one takes its first cluster's mean."""
    unknown = np.isnan(scaled)
    points = np.where(unknown, 0, (scaled - np.nanmean(scaled, axis=0)) / np.nanstd(scaled, axis=0))
    members = np.eye(labels.max() + 1)[labels]
    means = members.T @ points / np.maximum(members.T @ ~unknown, 1)
    points = np.where(unknown, means[labels], points)
    if points.shape[1] > _MOST_DIRECTIONS:
        left, lengths, _ = np.linalg.svd(points, full_matrices=False)
        points = (left * lengths)[:, :_MOST_DIRECTIONS]
    return points
