"""Does reading cost time and memory in proportion to the file? The peer is pandas.

Run: python benchmarks/reading.py

Time is CPU time, the best of three. Memory is the peak that tracemalloc sees, which leaves out the
buffers of pandas's C parser and so flatters the peer. pandas is told the layout and dialect, and
read_table works them out.
"""

import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from roughcut_widget import InputWarning, read_table

ROWS = (200, 2000)


class Case(NamedTuple):
    name: str
    suffix: str
    make: Callable[[int], pd.DataFrame]
    write: Callable[[pd.DataFrame, Path], object]
    peer: Callable[[Path], object]


def named(values: np.ndarray) -> pd.DataFrame:
    rows, columns = values.shape
    return pd.DataFrame(
        values, [f"Worker {row}" for row in range(rows)], [f"Job {at}" for at in range(columns)]
    )


def matrix(rows: int, columns: int | None = None) -> pd.DataFrame:
    return named(np.random.default_rng(0).uniform(0, 100, (rows, columns or rows)).round(2))


def ticks(rows: int) -> pd.DataFrame:
    return named(np.where(np.random.default_rng(0).random((rows, 100)) < 0.3, "x", ""))


def pairs(rows: int) -> pd.DataFrame:
    """Ten jobs for each worker, out of as many jobs as workers: the table is nearly empty."""
    values = np.full((rows, rows), np.nan)
    for step in range(10):
        values[np.arange(rows), (np.arange(rows) + step) % rows] = np.arange(rows) % 97 + 0.5
    return named(values)


def write_list(frame: pd.DataFrame, path: Path) -> None:
    frame.stack().dropna().rename_axis(["worker", "job"]).rename("cost").to_csv(path)


def pivot_list(path: Path) -> pd.DataFrame:
    return pd.read_csv(path).pivot(index="worker", columns="job", values="cost")


CASES = [
    Case("matrix, CSV", ".csv", matrix, pd.DataFrame.to_csv, partial(pd.read_csv, index_col=0)),
    Case(
        "matrix, decimal commas",
        ".csv",
        matrix,
        partial(pd.DataFrame.to_csv, sep=";", decimal=","),
        partial(pd.read_csv, index_col=0, sep=";", decimal=","),
    ),
    Case(
        "100 columns, JSON",
        ".json",
        partial(matrix, columns=100),
        partial(pd.DataFrame.to_json, orient="split"),
        partial(pd.read_json, orient="split"),
    ),
    Case(
        "100 attributes, CSV", ".csv", ticks, pd.DataFrame.to_csv, partial(pd.read_csv, index_col=0)
    ),
    Case(
        "50 columns, .xlsx",
        ".xlsx",
        partial(matrix, columns=50),
        pd.DataFrame.to_excel,
        partial(pd.read_excel, index_col=0, engine="openpyxl"),
    ),
    Case("list, 100 jobs each", ".csv", partial(matrix, columns=100), write_list, pivot_list),
    Case("list, 10 of n jobs each", ".csv", pairs, write_list, pivot_list),
]


def cost(read: Callable[[Path], object], path: Path) -> tuple[float, int]:
    times = []
    for _ in range(3):
        start = time.process_time()
        read(path)
        times.append(time.process_time() - start)
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak


def main() -> None:
    warnings.simplefilter("ignore", InputWarning)
    print("| File | Rows | MB | s | ms per MB | Memory ÷ file | Time ÷ pandas | Memory ÷ pandas |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for case in CASES:
            for rows in ROWS:
                path, frame = Path(folder, f"table{case.suffix}"), case.make(rows)
                case.write(frame, path)
                if (
                    not read_table(path)
                    .astype(object)
                    .fillna("")
                    .equals(frame.astype(object).fillna(""))
                ):
                    raise SystemExit(f"{case.name} was misread at {rows} rows")
                size = path.stat().st_size
                seconds, peak = cost(read_table, path)
                peer_seconds, peer_peak = cost(case.peer, path)
                print(
                    f"| {case.name} | {rows:,} | {size / 1e6:.2f} | {seconds:.3f} "
                    f"| {seconds / size * 1e9:,.0f} | {peak / size:.1f} "
                    f"| {seconds / peer_seconds:.1f} | {peak / peer_peak:.1f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
