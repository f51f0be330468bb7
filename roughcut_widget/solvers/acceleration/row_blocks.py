"""Passes over a whole matrix, in bands of rows that threads share and an interrupt can cut off."""

from __future__ import annotations

import math
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from ...model.arrays import Floats, frozen
from ...model.grids import Grid

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

Result = TypeVar("Result")

#: WebAssembly has none.
HAS_THREADS = sys.platform not in ("emscripten", "wasi")

_BAND_ROWS = 256
# A copy that runs beside the search disturbs it less in large pieces.
_COPIED_CELLS = 2**22
_HUGE_PAGE = 2**21
_THREADED_FROM = 1000
# These passes wait on memory, which a few threads already keep busy.
_MOST_THREADS = 4


def in_bands(work: Callable[[int, int], Result], size: int, width: int = 0) -> list[Result]:
    """The results of ``work(first, last)`` over all bands of ``size`` rows, in any order.

    The matrix is square, unless a ``width`` is given.
    """
    threads = _threads(math.isqrt(size * (width or size)))
    if threads == 1:
        return [work(*band) for band in _bands(size)]
    waiting = iter(_bands(size))

    def take_bands() -> list[Result]:
        return [work(*band) for band in waiting]

    # This thread works too, since a new one can take a millisecond to get going.
    with _pool(threads - 1) as pool:
        try:
            others = [pool.submit(take_bands) for _ in range(threads - 1)]
            return take_bands() + [result for other in others for result in other.result()]
        finally:
            # After an interrupt, leave the others nothing more to start on.
            list(waiting)


@contextmanager
def copying(values: Floats, target: Floats) -> Iterator[None]:
    """Copy ``values`` into ``target`` on another thread, while the block runs on this one."""
    if _threads(len(values)) == 1:
        yield
        copy(values, target)
        return
    with _pool(1) as pool:
        rows = max(_BAND_ROWS, _COPIED_CELLS // len(values))
        bands = [slice(first, first + rows) for first in range(0, len(values), rows)]
        jobs = [pool.submit(np.copyto, target[band], values[band]) for band in bands]
        yield
        for job, band in zip(jobs[::-1], bands[::-1], strict=True):
            if job.cancel():
                target[band] = values[band]
            else:
                job.result()


def copy(values: Floats, target: Floats) -> None:
    """Copy ``values`` into ``target``."""
    in_bands(lambda first, last: np.copyto(target[first:last], values[first:last]), len(values))


def empty_like(values: Floats) -> Floats:
    """Room for a copy. A large one starts on a huge page, which spares it a thousand small ones."""
    if values.nbytes < 32 * _HUGE_PAGE:
        return np.empty(values.shape)
    room = np.empty(values.size + _HUGE_PAGE // 8)
    return room[-room.ctypes.data % _HUGE_PAGE // 8 :][: values.size].reshape(values.shape)


def scannable(grid: Grid) -> tuple[Grid, Floats | None]:
    """The grid in C order and read-only, and its transpose if the input's layout is one."""
    values, flags = grid.values, grid.values.flags
    if flags.c_contiguous and flags.aligned:
        return grid._replace(values=frozen(values.view())), None
    columns = frozen(values.T) if flags.f_contiguous and flags.aligned else None
    values = values.copy() if columns is None else transposed(columns)
    return grid._replace(values=frozen(values), is_shared=False), columns


def transposed(values: Floats) -> Floats:
    """A C-ordered transpose, made in blocks that fit the processor's cache."""
    target = np.empty(values.shape[::-1])

    def fill(first: int, last: int) -> None:
        for left, right in _bands(len(values)):
            target[first:last, left:right] = values[left:right, first:last].T

    in_bands(fill, len(target))
    return target


def is_symmetric(values: Floats) -> bool:
    """Whether each cell equals its mirror image exactly."""
    bands = [slice(*band) for band in _bands(len(values))]
    return all(
        np.array_equal(values[rows, columns], values[columns, rows].T)
        for index, rows in enumerate(bands)
        for columns in bands[index:]
    )


def _bands(size: int) -> list[tuple[int, int]]:
    return [(first, min(first + _BAND_ROWS, size)) for first in range(0, size, _BAND_ROWS)]


def _threads(size: int) -> int:
    if size < _THREADED_FROM or not HAS_THREADS:
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


@contextmanager
def _pool(threads: int) -> Iterator[ThreadPoolExecutor]:
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
