"""How well does cluster recover the classes of 18 real tables, beside k-means and Ward?

Usage: ROUGHCUT_DATA=folder python benchmarks/clusters_real.py
"""

from __future__ import annotations

import os
import sys
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from clusters import from_singletons, markdown, seconds
from sklearn.cluster import AgglomerativeClustering, KMeans
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score, silhouette_score
from threadpoolctl import threadpool_limits

from roughcut_widget import InputWarning, cluster

# The tables were sorted by the kind of their columns and dealt into halves before any was scored.
HALVES = {
    "Tuning half": "ecoli seeds wine heart breast_w soybean_small mushroom soybean_large spect",
    "Held-out half": "iris segment credit penguins dermatology audiology promoters splice votes",
}


def for_peers(table: pd.DataFrame) -> Any:
    """Numbers standardised, with the mean for an unknown cell, and the other columns one-hot."""
    numbers = table.select_dtypes("number")
    scaled = ((numbers - numbers.mean()) / numbers.std(ddof=0)).fillna(0)
    words = [pd.get_dummies(table[label]) for label in table.columns.difference(numbers.columns)]
    return pd.concat([scaled, *words], axis=1).to_numpy(dtype=float)


def by_silhouette(points: Any) -> Any:
    tries = [KMeans(count, n_init=10, random_state=0).fit_predict(points) for count in range(2, 11)]
    return max(tries, key=partial(silhouette_score, points))


def scores(path: Path) -> dict[str, float]:
    table = pd.read_csv(path)
    truth = table.pop(table.columns[-1])
    count, score, points = truth.nunique(), partial(adjusted_rand_score, truth), for_peers(table)
    unaided = cluster(table).labels
    kmeans = (KMeans(count, n_init=10, random_state=seed) for seed in range(3))
    return {
        "Classes": count,
        "`cluster`, given": score(cluster(table, n_clusters=count).labels),
        "k-means": float(np.mean([score(peer.fit_predict(points)) for peer in kmeans])),
        "Ward": score(AgglomerativeClustering(count).fit_predict(points)),
        "`cluster`, not given": score(unaided),
        "Found": unaided.max() + 1,
        "k-means by silhouette": score(by_silhouette(points)),
        "No seed, given": score(from_singletons(table, count)),
        "No seed, not given": score(from_singletons(table, None)),
    }


def accuracy(folder: Path) -> None:
    halves = {
        half: pd.DataFrame({name: scores(folder / f"{name}.csv") for name in names.split()}).T
        for half, names in HALVES.items()
    }
    everything = pd.concat(halves.values())
    counts = ("Classes", "Found")

    def line(name: str, row: Any) -> list[str]:
        return [name, *(f"{row[key]:.{0 if key in counts else 3}f}" for key in everything)]

    rows = []
    for half, frame in halves.items():
        rows += [line(str(name), row) for name, row in frame.iterrows()]
        rows.append(line(f"**{half}**", frame.mean()))
    markdown(["Table", *everything], [*rows, line("**All**", everything.mean())])


def speed() -> None:
    points, _ = make_blobs(1500, n_features=60, centers=5, cluster_std=12, random_state=0)
    tables = {
        "Measurements": pd.DataFrame(points),
        "Words": pd.DataFrame(np.array(list("acgu"))[np.digitize(points, [-8, 0, 8])]),
        "Yes and no": pd.DataFrame(points > 0).astype(int),
    }
    rows = []
    for name, table in tables.items():
        jobs = partial(cluster, table), partial(by_silhouette, for_peers(table))
        ours, peer = np.min([[seconds(job) for job in jobs] for _ in range(3)], axis=0)
        rows.append([name, f"{ours:.2f}", f"{peer:.2f}", f"{ours / peer:.2f}"])
    markdown(["1,500 × 60, CPU seconds", "`cluster`", "k-means by silhouette", "Ratio"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", InputWarning)
    # Idle threads spin, which would count as the peers' CPU time.
    with threadpool_limits(1):
        speed()
        if not (data := os.environ.get("ROUGHCUT_DATA")):
            sys.exit("The real tables are left out, since ROUGHCUT_DATA is not set.")
        accuracy(Path(data) / "labelled")
