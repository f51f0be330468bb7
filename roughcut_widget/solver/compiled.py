"""The compiled path: when it is worth loading, and how a run is handed to it."""

from __future__ import annotations

import os
from types import ModuleType

import numpy as np

from .arrays import Floats, frozen
from .bands import in_bands
from .options import ROUNDING
from .pairs import PairSearch
from .run import Run

SWITCH = "ROUGHCUT_NUMBA"

_SMALL_ROWS = 1000
_WORTH_LOADING_CELLS = 2000**2
# Some tens of milliseconds' work, after which Python gets to see an interrupt.
_CELLS_PER_CALL = 2**25

_kernels: ModuleType | None = None
_is_missing = False
_cells_without = 0


def is_chosen(size: int) -> bool:
    """Whether a matrix of this size is solved by the compiled path, which is loaded if so.

    Loading costs as much as several NumPy runs of 1,000 rows. So it waits for one large matrix or
    a few middling ones, and never happens for a small one. Once loaded, it serves every size.
    """
    global _kernels, _is_missing, _cells_without
    setting = os.environ.get(SWITCH, "").strip().lower()
    if setting in ("0", "false", "no", "off") or _is_missing:
        return False
    if _kernels is None:
        _cells_without += size * size if size >= _SMALL_ROWS else 0
        if _cells_without < _WORTH_LOADING_CELLS and setting not in ("1", "true", "yes", "on"):
            return False
        try:
            import numba

            from . import kernels
        except (ImportError, OSError):
            _is_missing = True
            return False
        _is_missing = bool(numba.config.DISABLE_JIT)
        _kernels = None if _is_missing else kernels
    return _kernels is not None


class Survey:
    """One pass over a matrix that is not yet checked.

    Attributes
    ----------
    scale
        The largest absolute value, or NaN if a cell is missing.
    asymmetry
        The widest gap between a cell and its mirror image.
    bound
        Each row's best increment with a later row, from the diagonal.
    """

    def __init__(self, values: Floats, maximize: bool) -> None:
        from .kernels import survey

        diagonal, sign = values.diagonal().copy(), 1.0 if maximize else -1.0
        self.bound = np.full(len(values), -np.inf)
        found = in_bands(
            lambda *band: survey(values, diagonal, sign, self.bound, *band), len(values)
        )
        self.scale, self.asymmetry = np.max(found, axis=0).tolist()


class CompiledSearch(PairSearch):
    """A search that can make whole stretches of a run by itself.

    It leaves each stop, and each near thing in the tie rule, to the NumPy code that it inherits.
    """

    def __init__(self, run: Run, survey: Survey) -> None:
        size = len(run.values)
        if not np.array_equal(run.assignment, np.arange(size)):
            survey.bound[:-1] = np.inf
        # A matrix that is symmetric but for rounding serves as its own transpose. The slack
        # keeps every bound a true one, and each pair is confirmed on its real cells.
        self._slack = survey.asymmetry and survey.asymmetry + ROUNDING / 16 * survey.scale
        if self._slack <= run.options.tolerance / 4:
            self._mirror = run.values
            super().__init__(run, None if self._slack else run.values, survey.bound)
        else:
            self._slack, self._mirror = 0.0, transposed(run.values)
            super().__init__(run, self._mirror, survey.bound)

    def advance(self, run: Run) -> bool:
        """Make some exchanges. Returns whether it paused only to let Python have a turn."""
        from .kernels import advance

        options, allowed = run.options, _CELLS_PER_CALL // len(run.values)
        sums = np.array([run.total, run.error, run.objective])
        steps, scans = advance(
            run.values,
            self._mirror,
            self._slack,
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


def transposed(values: Floats) -> Floats:
    """A C-ordered, read-only transpose of a C-ordered matrix."""
    from .kernels import transpose

    target = np.empty_like(values)
    in_bands(lambda *band: transpose(values, target, *band), len(values))
    return frozen(target)
