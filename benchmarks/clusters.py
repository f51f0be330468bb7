"""How well does cluster recover known groups, beside k-means, Ward and average linkage?

Usage: ROUGHCUT_DATA=folder python benchmarks/clusters.py
"""

from __future__ import annotations

import itertools
import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.cluster import AgglomerativeClustering, KMeans
from sklearn.datasets import load_digits
from sklearn.metrics import adjusted_rand_score
from threadpoolctl import threadpool_limits

from roughcut_widget import cluster
from roughcut_widget.clustering.clusters import similarity_problem
from roughcut_widget.clustering.mixture import rounds
from roughcut_widget.clustering.partition import Partition
from roughcut_widget.clustering.regroup import regroup
from roughcut_widget.examples import planted, planted_labels
from roughcut_widget.inputs.attributes import as_attributes

# A table and its true labels.
Case = tuple[Any, Any]

SHAPES = [(30, 24, 3), (60, 40, 5), (120, 48, 4), (240, 80, 8)]
SEEDS = range(5)
PEERS = ["k-means", "Ward", "Average, Jaccard", "Average, Euclidean"]


def flipped_blocks() -> Iterator[Case]:
    for shape, noise, seed in itertools.product(SHAPES, (0.1, 0.2, 0.3), SEEDS):
        table = planted(*shape, noise=noise, seed=seed).to_numpy(dtype=bool)
        yield table, planted_labels(*shape, noise=noise, seed=seed)


def sparse_blocks(equal: bool) -> Iterator[Case]:
    """Each cluster owns some attributes, which its objects have more often than others do."""
    random = np.random.default_rng([1, equal])
    chances = ((0.7, 0.1), (0.5, 0.1), (0.4, 0.05))
    for (size, width, count), (own, other), _ in itertools.product(SHAPES, chances, SEEDS):
        truth = _labels(random, size, count, equal)
        owned = np.equal.outer(truth, np.arange(width) % count)
        yield random.random((size, width)) < np.where(owned, own, other), truth


def profiles(equal: bool) -> Iterator[Case]:
    """Each cluster has a random profile, and its objects are copies with some cells flipped."""
    random = np.random.default_rng([2, equal])
    for (size, width, count), noise, _ in itertools.product(SHAPES, (0.1, 0.2, 0.25), SEEDS):
        truth = _labels(random, size, count, equal)
        models = random.random((count, width)) < 0.3
        yield models[truth] ^ (random.random((size, width)) < noise), truth


def _labels(random: np.random.Generator, size: int, count: int, equal: bool) -> Any:
    if equal:
        return random.permutation(size) % count
    rest = random.choice(count, size - 2 * count, p=random.dirichlet(np.full(count, 1.5)))
    return random.permutation(np.concatenate([np.arange(2 * count) % count, rest]))


def zoo(folder: Path) -> Iterator[Case]:
    """The file's order and nine shuffles, since ties make the order matter."""
    frame = pd.read_csv(folder / "attributes" / "zoo.csv", index_col=0)
    truth = frame.pop("type").to_numpy()
    table = pd.get_dummies(frame, columns=["legs"]).to_numpy(dtype=bool)
    yield table, truth
    for seed in range(9):
        order = np.random.default_rng(seed).permutation(len(table))
        yield table[order], truth[order]


def peers(count: int, seed: int) -> list[Callable[[Any], Any]]:
    kmeans = KMeans(count, n_init=10, random_state=seed)
    tree = partial(AgglomerativeClustering, count)
    return [
        lambda table: kmeans.fit_predict(table.astype(float)),
        tree(linkage="ward").fit_predict,
        tree(linkage="average", metric="jaccard").fit_predict,
        tree(linkage="average").fit_predict,
    ]


def from_singletons(table: Any, count: int | None) -> Any:
    """The labels that the later stages reach without the rough cut."""
    attributes = as_attributes(table, measurements=None)
    labels = np.arange(len(attributes))
    blank = (attributes.dense().sum(axis=1) == 0) & (attributes.measurements is None)
    for change in regroup(Partition(similarity_problem(attributes).values, labels, blank), count):
        labels[change.rows] = change.target
    labels = np.unique(labels, return_inverse=True)[1]
    return [labels, *(step.labels for step in rounds(attributes, labels))][-1]


def scores(cases: Iterator[Case] | list[Case]) -> pd.DataFrame:
    rows = []
    for table, truth in cases:
        count, score = len(set(truth)), partial(adjusted_rand_score, truth)
        unaided = cluster(table).labels
        kmeans = np.mean([score(peers(count, seed)[0](table)) for seed in range(3)])
        trees = [score(peer(table)) for peer in peers(count, 0)[1:]]
        rows.append(
            {
                "given": score(cluster(table, n_clusters=count).labels),
                **dict(zip(PEERS, [kmeans, *trees], strict=True)),
                "unaided": score(unaided),
                "found": unaided.max() + 1,
                "true": count,
                "singletons, given": score(from_singletons(table, count)),
                "singletons, unaided": score(from_singletons(table, None)),
            }
        )
    return pd.DataFrame(rows)


def markdown(header: list[str], rows: list[list[str]]) -> None:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    print(lines[0], "|---" * len(header) + "|", *lines[1:], "", sep="\n", flush=True)


def accuracy(results: dict[str, pd.DataFrame]) -> None:
    rows = []
    for name, frame in results.items():
        mean = frame.mean()
        ratio = mean["given"] / mean[PEERS].max()
        rows.append([name, *(f"{mean[key]:.3f}" for key in ["given", *PEERS]), f"{ratio:.2f}"])
    markdown(["Number given", "`cluster`", *PEERS, "Ratio to the best peer"], rows)
    rows = [
        [
            name,
            f"{frame['unaided'].mean():.3f}",
            f"{frame['found'].mean():.1f}",
            f"{frame['true'].mean():.1f}",
            f"{(frame['found'] == frame['true']).sum()} of {len(frame)}",
        ]
        for name, frame in results.items()
    ]
    markdown(["Number not given", "`cluster`", "Clusters found", "True", "Exactly right"], rows)


def starts(results: dict[str, pd.DataFrame]) -> None:
    rows = []
    for (name, frame), key in itertools.product(results.items(), ("given", "unaided")):
        ours, plain = frame[key], frame[f"singletons, {key}"]
        # Only the planted tables are independent draws.
        error = f" ± {(ours - plain).sem():.3f}" if name == "All planted" else ""
        number = "given" if key == "given" else "not given"
        means = [
            f"{ours.mean():.3f}",
            f"{plain.mean():.3f}",
            f"{(ours - plain).mean():+.3f}{error}",
        ]
        rows.append([name, number, *means])
    markdown(["Start", "Number", "Rough cut", "Single objects", "Difference"], rows)


def seconds(job: Callable[[], Any]) -> float:
    began = time.process_time()
    job()
    return time.process_time() - began


def speed() -> None:
    rows = []
    for size in (1000, 2000, 4000):
        table = planted(size, 60, 10, noise=0.15).to_numpy(dtype=bool)
        ours = seconds(partial(cluster, table, n_clusters=10))
        plain = seconds(partial(from_singletons, table, 10))
        kmeans, _, average = (seconds(partial(peer, table)) for peer in peers(10, 0)[:3])
        times = [f"{value:.2f}" for value in (ours, plain, kmeans, average)]
        rows.append([f"{size:,} × 60", *times, f"{ours / average:.1f}"])
    header = ["CPU seconds", "`cluster`", "From single objects", "k-means", "Average, Jaccard"]
    markdown([*header, "Ratio to average linkage"], rows)


def main() -> None:
    families = {
        "Flipped blocks": scores(flipped_blocks()),
        "Sparse blocks, equal sizes": scores(sparse_blocks(True)),
        "Sparse blocks, unequal": scores(sparse_blocks(False)),
        "Profiles, equal sizes": scores(profiles(True)),
        "Profiles, unequal": scores(profiles(False)),
    }
    totals = {"All planted": pd.concat(families.values())}
    if folder := os.environ.get("ROUGHCUT_DATA"):
        totals["Zoo"] = scores(zoo(Path(folder)))
    else:
        print("Zoo is left out, since ROUGHCUT_DATA is not set.\n")
    digits = load_digits()
    totals["Digits"] = scores([(digits.data >= 8, digits.target)])
    accuracy(families | totals)
    starts(totals)
    speed()


if __name__ == "__main__":
    # Idle threads spin, which would count as the peers' CPU time.
    with threadpool_limits(1):
        main()
