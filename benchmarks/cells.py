"""Does form_cells reach the best known grouping efficacy, and how quickly?

Usage: ROUGHCUT_DATA=folder python benchmarks/cells.py [--seeds N]
"""

from __future__ import annotations

import argparse
import csv
import os
import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from roughcut_widget import cell_steps, form_cells

# The published values are rounded to four places.
MATCH = 1e-4
# Machines, parts, cells, and the chance of a one inside and outside a cell.
PLANTED = [(50, 150, 10, 0.6, 0.05), (300, 600, 30, 0.6, 0.02), (1000, 2000, 200, 0.7, 0.002)]


def read_shop(path: Path) -> NDArray[np.bool_]:
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()[:1].isdigit()]
    table = np.zeros([int(size) for size in lines[0]], dtype=bool)
    for machine, *parts in lines[1:]:
        table[int(machine) - 1, [int(part) - 1 for part in parts]] = True
    return table


def efficacy(
    table: NDArray[np.bool_], machines: NDArray[np.intp], parts: NDArray[np.intp]
) -> float:
    inside = np.equal.outer(machines, parts)
    return float((table & inside).sum() / (table | inside).sum())


def timed(table: NDArray[np.bool_], residual: bool, seed: int) -> tuple[float, float]:
    """The efficacy, recomputed from the cells, and the CPU seconds."""
    began = time.process_time()
    cells = form_cells(table, residual=residual, seed=seed)
    seconds = time.process_time() - began
    if not residual and set(cells.machine_cells) != set(cells.part_cells):
        sys.exit("A cell lacks machines or parts.")
    return efficacy(table, cells.machine_cells, cells.part_cells), seconds


def classics(folder: Path, seeds: int) -> None:
    with (folder / "published.csv").open() as file:
        records = list(csv.DictReader(file))
    print("| Matrix | Size | Published | Found | Published, residual | Found | CPU seconds |")
    print("|---|---|---|---|---|---|---|")
    runs: dict[bool, list[tuple[float, float, bool, float]]] = {False: [], True: []}
    for record in records:
        table = read_shop(folder / record["file"])
        row = [record["file"].split("_")[0], " × ".join(map(str, table.shape))]
        slowest = 0.0
        for residual, column in ((False, "efficacy"), (True, "efficacy_residual")):
            best = float(record[column])
            results = [timed(table, residual, seed) for seed in range(seeds)]
            for seed, (value, seconds) in enumerate(results):
                start = next(cell_steps(table, residual=residual, seed=seed)).efficacy
                runs[residual].append((start / best, value / best, value > best - MATCH, seconds))
                slowest = max(slowest, seconds)
            row += [record[column], f"{min(value for value, _ in results):.4f}"]
        print(f"| {' | '.join(row)} | {slowest:.2f} |", flush=True)
    print(f"\nSeeds: {seeds}. Found is the worst of them, and the time is the longest.\n")
    print("| Rule | Runs that match | Start / published | Found / published | Mean s | Longest s |")
    print("|---|---|---|---|---|---|")
    for residual, values in runs.items():
        starts, ends, matches, times = np.array(values).T
        print(
            f"| `residual={residual}` | {matches.sum():.0f} of {len(matches)} | {starts.mean():.3f}"
            f" | {ends.mean():.4f} | {times.mean():.2f} | {times.max():.2f} |"
        )


def larger() -> None:
    print("| Planted shop | Planted cells' efficacy | Found | Found / planted | CPU seconds |")
    print("|---|---|---|---|---|")
    random = np.random.default_rng(0)
    for height, length, count, inside, outside in PLANTED:
        machines, parts = random.integers(count, size=height), random.integers(count, size=length)
        chances = np.where(np.equal.outer(machines, parts), inside, outside)
        table = random.random(chances.shape) < chances
        planted = efficacy(table, machines, parts)
        found, seconds = timed(table, False, 0)
        print(
            f"| {height:,} × {length:,}, {count} cells | {planted:.4f} | {found:.4f} "
            f"| {found / planted:.3f} | {seconds:.1f} |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=2, help="seeds per matrix and rule")
    seeds = parser.parse_args().seeds
    if seeds < 1:
        parser.error("--seeds must be at least 1")
    form_cells([[1, 0], [1, 1]])  # Keeps the imports out of the first timing.
    if folder := os.environ.get("ROUGHCUT_DATA"):
        classics(Path(folder) / "cell-formation", seeds)
    else:
        print("The 35 classic matrices are left out, since ROUGHCUT_DATA is not set.")
    print()
    larger()


if __name__ == "__main__":
    main()
