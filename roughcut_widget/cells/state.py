"""One grouping of machines and parts into cells."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..model.arrays import Bools, Ints
from ..model.cycles import groups, renumbered
from ..model.state import Method, Phase, Stop

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Cells:
    """Machines and parts grouped into cells, with as much of ``State`` as applies.

    Attributes
    ----------
    table
        Machines × parts, read-only, and shared by the steps of one run.
    machine_cells, part_cells
        The cell of each row and of each column, numbered from 0.
    efficacy
        Ones inside the cells, over all ones plus zeros inside the cells.
    names, column_names
        The names of the machines and of the parts, or ``None``.
    iteration
        How many times the best grouping has improved.

    Examples
    --------
    >>> from roughcut_widget import form_cells
    >>> cells = form_cells([[1, 0, 1], [0, 1, 0], [1, 0, 0]])
    >>> cells
    Cells(phase='stop', machines=3, parts=3, cells=2, efficacy=0.8000)
    >>> cells.exceptions, cells.voids
    (0, 1)
    """

    table: Bools
    machine_cells: Ints
    part_cells: Ints
    efficacy: float
    names: tuple[str, ...] | None = None
    column_names: tuple[str, ...] | None = None
    phase: Phase = "move"
    iteration: int = 0
    message: str = ""
    stop: Stop | str | None = None
    method: Method | None = None
    line: int | None = None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cells):
            return NotImplemented
        plain = ("phase", "iteration", "efficacy", "stop")
        arrays = ("machine_cells", "part_cells", "table")
        return all(getattr(self, name) == getattr(other, name) for name in plain) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in arrays
        )

    def __hash__(self) -> int:
        return hash((self.phase, self.iteration, self.efficacy))

    def __repr__(self) -> str:
        return (
            f"Cells(phase={self.phase!r}, machines={len(self.machine_cells)}, "
            f"parts={len(self.part_cells)}, cells={self.n_cells}, efficacy={self.efficacy:.4f})"
        )

    @property
    def objective(self) -> float:
        return self.efficacy

    @property
    def labels(self) -> Ints:
        """Each machine's position in ``clusters``."""
        return renumbered(self.machine_cells)

    @property
    def clusters(self) -> tuple[tuple[int, ...], ...]:
        """The machines of each cell that has any, in order of first member."""
        return groups(self.labels)

    @property
    def n_cells(self) -> int:
        """The number of cells, residual ones included."""
        return len(np.union1d(self.machine_cells, self.part_cells))

    @property
    def exceptions(self) -> int:
        """The number of ones outside the cells."""
        return int(np.count_nonzero(self.table & ~self._inside()))

    @property
    def voids(self) -> int:
        """The number of zeros inside the cells."""
        return int(np.count_nonzero(self._inside() & ~self.table))

    def to_frame(self) -> pd.DataFrame:
        """A row per machine, then per part: its ``kind``, ``name`` and ``cell``."""
        import pandas as pd

        machines, parts = self._names()
        return pd.DataFrame(
            {
                "kind": ["machine"] * len(machines) + ["part"] * len(parts),
                "name": [*machines, *parts],
                "cell": np.concatenate([self.machine_cells, self.part_cells]),
            }
        )

    def to_blocks(self) -> pd.DataFrame:
        """The table in block-diagonal order, with each axis indexed by cell and name."""
        import pandas as pd

        machines, parts = self._names()
        frame = pd.DataFrame(
            self.table.astype(int),
            pd.MultiIndex.from_arrays([self.machine_cells, machines], names=["cell", "machine"]),
            pd.MultiIndex.from_arrays([self.part_cells, parts], names=["cell", "part"]),
        )
        rows = np.argsort(self.machine_cells, kind="stable")
        return frame.iloc[rows, np.argsort(self.part_cells, kind="stable")]

    def _inside(self) -> Bools:
        inside: Bools = self.machine_cells[:, None] == self.part_cells
        return inside

    def _names(self) -> tuple[list[str | int], list[str | int]]:
        machines, parts = self.table.shape
        return [*(self.names or range(machines))], [*(self.column_names or range(parts))]
