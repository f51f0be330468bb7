"""The compiled path: how a run is handed to it."""

from __future__ import annotations

import numpy as np

from ....model.arrays import Floats, frozen
from ....model.options import ROUNDING
from ...acceleration.loading import CompiledPath
from ...acceleration.row_blocks import in_bands
from ..pair_search import PairSearch
from ..run import Run

PATH = CompiledPath(f"{__package__}.kernels", compiling_seconds=3.5, seconds_per_cell=2.5e-8)

# Some tens of milliseconds' work, after which Python gets to see an interrupt.
_CELLS_PER_CALL = 2**25


class CompiledSurvey:
    """One pass over an unchecked matrix, which serves the checks and the first full scan at once.

    Attributes
    ----------
    scale
        The largest absolute value, or NaN if a cell is missing.
    """

    def __init__(self, values: Floats, maximize: bool) -> None:
        from .kernels import new_tile, survey

        self._values = values
        self._bound = np.full(len(values), -np.inf)
        sign = 1.0 if maximize else -1.0
        diagonal = values.diagonal().copy()

        def scan(first: int, last: int) -> tuple[float, float]:
            return survey(values, diagonal, sign, self._bound, new_tile(), first, last)

        self.scale, self._asymmetry = np.max(in_bands(scan, len(values)), axis=0).tolist()

    def search(self, run: Run, columns: Floats | None) -> tuple[PairSearch, Floats | None]:
        """The search for this run, and the transpose that it made if it was given none."""
        from .kernels import new_tile, transpose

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
        target = np.empty_like(values)
        in_bands(lambda first, last: transpose(values, target, new_tile(), first, last), size)
        return CompiledSearch(run, values, frozen(target.view()), 0.0, self._bound), target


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
            np.empty(len(self.own), np.uint32),
            np.empty(len(self.own)),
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
