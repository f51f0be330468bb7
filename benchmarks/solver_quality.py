"""How near does the rough cut come to SciPy's exact optimum, and what clusters does it give?

The last table needs the OR-Library files in the folder that ROUGHCUT_DATA names.
"""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from solver_classes import CLASSES
from solver_common import print_table, share

from roughcut_widget import optimum, solve

INPUTS = {
    "Similarity": CLASSES["Similarity"].matrix,
    "Similarity, planted clusters": CLASSES["Planted clusters"].matrix,
    "Uniform random": CLASSES["Uniform"].matrix,
}


def random_rows() -> Iterator[list[str]]:
    for kind, make in INPUTS.items():
        for size in (100, 1000, 4000):
            matrix = make(size)
            last = solve(matrix)
            lengths = np.bincount(last.labels)
            clusters = [f"{len(lengths):,}", f"{(lengths == 2).mean():.1%}"]
            yield [
                kind,
                f"{size:,}",
                f"{last.iteration / size:.2f}",
                f"{share(matrix, last.assignment, optimum(matrix).assignment):.3f}",
                *(clusters if make != CLASSES["Uniform"].matrix else ["", ""]),
            ]


def subtraction_rows() -> Iterator[list[str]]:
    rng = np.random.default_rng(0)
    matrices = [rng.integers(10, size=(50, 50)).astype(float) for _ in range(40)]
    best = [optimum(matrix).assignment for matrix in matrices]
    for subtraction in (0, 0.5, 1, 1.5, 2):
        runs = [solve(matrix, subtraction=subtraction) for matrix in matrices]
        shares = list(map(share, matrices, [run.assignment for run in runs], best))
        yield [
            f"{subtraction:g}",
            f"{np.median([run.iteration for run in runs]):,.0f}",
            f"{np.mean(shares):.3f}",
            f"{sum(run.stop == 'step_limit' for run in runs)} of {len(runs)}",
        ]


def library_rows(folder: Path) -> Iterator[list[str]]:
    for size in (100, 200, 400, 800):
        numbers = (folder / f"assign{size}.txt").read_text().split()
        costs = np.array(numbers[1:], dtype=float).reshape(size, size)
        last, best = solve(costs, maximize=False), optimum(costs, maximize=False)
        yield [
            f"`assign{size}`",
            f"{last.objective:,.0f}",
            f"{best.objective:,.0f}",
            f"{last.objective / best.objective:.2f}",
            f"{share(-costs, last.assignment, best.assignment):.3f}",
            f"{solve(costs, maximize=False, finish=True).objective:,.0f}",
        ]


if __name__ == "__main__":
    headers = ["Input", "m", "Exchanges ÷ m", "Share", "Clusters", "Of them pairs"]
    print_table(headers, random_rows())
    headers = ["`subtraction`", "Median exchanges", "Mean share", "Cut off by `max_steps`"]
    print_table(headers, subtraction_rows())
    if data := os.environ.get("ROUGHCUT_DATA"):
        headers = ["Matrix", "Rough cut's cost", "Least cost", "Ratio", "Share", "`finish=True`"]
        print_table(headers, library_rows(Path(data) / "assignment"))
    else:
        print("Set ROUGHCUT_DATA for the table of OR-Library matrices.")
