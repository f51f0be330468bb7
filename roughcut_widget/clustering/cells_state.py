"""One grouping of machines and parts into cells."""

from __future__ import annotations

from dataclasses import dataclass

from ..solver.arrays import Bools, Ints
from ..solver.cycles import groups, renumbered
from ..solver.state import Method, Phase, Stop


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
