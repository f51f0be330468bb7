"""The clustering as a scikit-learn estimator."""

from __future__ import annotations

from typing import Any

from .clusters import cluster

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils.validation import validate_data
except ImportError as error:
    raise ImportError(
        "RoughCutClustering needs scikit-learn 1.6 or later. Install this package's extra "
        "[sklearn], or pip install scikit-learn. The function cluster works without it."
    ) from error


class RoughCutClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """``cluster`` as a scikit-learn estimator.

    Parameters
    ----------
    n_clusters
        How many clusters to form. By default the number is found.
    precomputed
        ``"similarity"`` or ``"distance"``, if ``X`` is a square matrix of those.
    measurements
        Whether columns of a few whole numbers are measurements, as for ``cluster``.

    Attributes
    ----------
    labels_
        The cluster of each sample, numbered from 0 in order of first member.
    n_clusters_
        The number of clusters.
    objective_
        The sum of the centred similarity over all pairs within clusters.
    n_features_in_, feature_names_in_
        The number of columns seen in ``fit``, and their names if all were strings.

    Examples
    --------
    >>> RoughCutClustering().fit_predict([[1, 1, 0], [0, 0, 1], [1, 0, 0], [0, 0, 1]]).tolist()
    [0, 1, 0, 1]
    """

    # An estimator that was stored before these parameters existed has no values of its own.
    precomputed: str | bool | None = None
    measurements: Any = None

    def __init__(
        self,
        n_clusters: int | None = None,
        *,
        precomputed: str | bool | None = None,
        measurements: Any = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.precomputed = precomputed
        self.measurements = measurements

    def fit(self, X: Any, y: Any = None) -> RoughCutClustering:
        """Cluster the rows of ``X``, which is any table that ``cluster`` takes. ``y`` is unused."""
        validate_data(self, X, accept_sparse=True, dtype=None, ensure_all_finite=False)
        last = cluster(
            X,
            n_clusters=self.n_clusters,
            precomputed=self.precomputed,
            measurements=self.measurements,
        )
        self.labels_ = last.labels.copy()
        self.n_clusters_ = int(self.labels_.max()) + 1
        self.objective_ = last.objective
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.categorical = True
        tags.input_tags.string = True
        tags.input_tags.allow_nan = True
        tags.input_tags.pairwise = self.precomputed in ("similarity", "distance")
        return tags
