"""The compiled path: when it is worth loading, and how a run is handed to it."""

from __future__ import annotations

import os
from functools import partial

import numpy as np

from ....model.arrays import Floats, frozen
from ....model.options import ROUNDING
from ..pair_search import PairSearch
from ..run import Run
from .row_blocks import in_bands

SWITCH = "ROUGHCUT_NUMBA"

_SMALL_ROWS = 1000
_WORTH_LOADING_CELLS = 2000**2
# Some tens of milliseconds' work, after which Python gets to see an interrupt.
_CELLS_PER_CALL = 2**25

#: ``None`` until loading has been tried.
_is_usable: bool | None = None
_cells_without = 0


def is_chosen(size: int) -> bool:
    """Whether a matrix of this size is solved by the compiled path, which is loaded if so.

    Loading costs as much as several NumPy runs of 1,000 rows. So it waits for one large matrix or
    a few middling ones, and never happens for a small one. Once loaded, it serves every size.
    """
    global _is_usable, _cells_without
    setting = os.environ.get(SWITCH, "").strip().lower()
    if setting in ("0", "false", "no", "off"):
        return False
    if _is_usable is None:
        _cells_without += size * size if size >= _SMALL_ROWS else 0
        if _cells_without >= _WORTH_LOADING_CELLS or setting in ("1", "true", "yes", "on"):
            _is_usable = _load()
    return bool(_is_usable)


def _load() -> bool:
    try:
        from . import kernels
    except (ImportError, OSError):
        return False
    # With NUMBA_DISABLE_JIT set, the loops are plain Python, and can't run.
    return hasattr(kernels.advance, "py_func")


class CompiledSurvey:
    """One pass over an unchecked matrix, which serves the checks and the first full scan at once.

    Attributes
    ----------
    scale
        The largest absolute value, or NaN if a cell is missing.
    """

    def __init__(self, values: Floats, maximize: bool) -> None:
        from .kernels import survey

        self._values = values
        self._bound = np.full(len(values), -np.inf)
        sign = 1.0 if maximize else -1.0
        scan = partial(survey, values, values.diagonal().copy(), sign, self._bound)
        self.scale, self._asymmetry = np.max(in_bands(scan, len(values)), axis=0).tolist()

    def search(self, run: Run, columns: Floats | None) -> tuple[PairSearch, Floats | None]:
        """The search for this run, and the transpose that it made if it was given none."""
        from .kernels import transpose

        values, size = self._values, len(self._values)
        # A matrix that is symmetric but for rounding serves as its own transpose. The slack
        # keeps every bound a true one, and each pair is confirmed on its real cells.
        slack = self._asymmetry and self._asymmetry + ROUNDING / 16 * self.scale
        if not np.array_equal(run.assignment, np.arange(size)):
            self._bound[:-1] = np.inf
        if columns is not None:
            return CompiledSearch(run, values, columns, 0.0, self._bound), None
        if slack <= run.options.tolerance / 4:
            return CompiledSearch(run, values, values, slack, self._bound), None
        columns = np.empty_like(values)
        in_bands(partial(transpose, values, columns), size)
        return CompiledSearch(run, values, frozen(columns.view()), 0.0, self._bound), columns


class CompiledSearch(PairSearch):
    """A search that can make whole stretches of a run by itself.

    It leaves each stop, and each near thing in the tie rule, to the NumPy code that it inherits.

    Its bounds are tighter than that code's. A pair may lie above its earlier row's bound if it is
    more than two tolerances below its later row's. It can't then be the best pair or tie with it,
    and it is mostly gone, at no cost, by the time that the later row has moved.
    """

    def __init__(
        self, run: Run, values: Floats, columns: Floats, slack: float, bound: Floats
    ) -> None:
        super().__init__(run, None if slack else columns, bound)
        self._matrices = values, columns, slack

    def _rescan(self, row: int) -> Floats:
        # This row's bound may be about to drop, so earlier rows take back the pairs it covered.
        return self._scan_all(row)

    def advance(self, run: Run) -> bool:
        """Make some exchanges. Returns whether it paused only to let Python have a turn."""
        from .kernels import advance

        options, allowed = run.options, _CELLS_PER_CALL // len(run.values)
        sums = np.array([run.total, run.error, run.objective])
        steps, scans = advance(
            *self._matrices,
            run.assignment,
            self.own,
            self.bound,
            run.offsets,
            sums,
            run.sign,
            options.tolerance,
            options.subtraction,
            min(options.max_steps - run.iteration, allowed),
            allowed,
        )
        run.total, run.error, run.objective = sums.tolist()
        run.iteration += steps
        self.scans += scans
        return scans >= allowed
