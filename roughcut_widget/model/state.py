"""One step of a run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING, Any, Literal, NoReturn

import numpy as np

from .arrays import Floats, Ints, Versioned, frozen
from .attributes import Attributes
from .cycles import cycle_labels, groups, renumbered
from .faults import Fault
from .options import Options
from .own_states import checked_fields
from .patched import Patched
from .pencil import Pencil
from .problem import Problem
from .result import result_frame
from .variables import NO_VARIABLES, Variables

if TYPE_CHECKING:
    import pandas as pd

Phase = Literal["start", "select", "assign", "subtract", "rotate", "merge", "move", "stop"]


class Stop(str, Enum):
    """Why a run ended. Each member equals its string."""

    NO_PAIR = "no_pair"
    NEGATIVE_INCREMENT = "negative_increment"
    ZERO_DIFFERENCE = "zero_difference"
    STEP_LIMIT = "step_limit"
    OPTIMAL = "optimal"
    CONVERGED = "converged"

    def __str__(self) -> str:
        return self.value

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Method:
    """The algorithm behind a state: its name, and the pseudocode that ``State.line`` indexes."""

    name: str
    pseudocode: tuple[str, ...] = ()
    #: Where the pseudocode is a user's source, each line's number in its cell or file; 0 for a gap.
    numbers: tuple[int, ...] = ()


class State:
    """An immutable snapshot of a solver. ``docs/api.md`` lists the attributes.

    A user's own solver makes one per step. All that it does not pass is derived.

    Parameters
    ----------
    matrix
        The original matrix.
    assignment
        The column of each row, or -1 for none. It is copied.
    pair
        Two rows to mark.
    message
        One sentence on what just happened.
    offsets, row_offsets
        What has been subtracted from each column, and from each row.

    Examples
    --------
    >>> state = State(matrix=[[1, 5], [7, 2]], assignment=[1, 0])
    >>> state.objective, state.clusters
    (12.0, ((0, 1),))
    """

    problem: Problem
    objective: float
    phase: Phase = "assign"
    iteration: int = 0
    maximize: bool = True
    pair: tuple[int, int] | None = None
    differences: tuple[float, float] | None = None
    increment: float | None = None
    column: int | None = None
    amount: float | None = None
    stop: Stop | str | None = None
    #: The rows that a rotation, a merge, a move or a classic method's step acted on.
    rows: tuple[int, ...] = ()
    #: Whether the user, and not the solver, made this exchange.
    forced: bool = False
    #: The rough cut's settings. ``None`` on the states of any other solver.
    options: Options | None = None
    method: Method | None = None
    line: int | None = None
    #: The covering lines that are drawn at this step.
    covered_rows: tuple[int, ...] = ()
    covered_columns: tuple[int, ...] = ()
    #: The dual objective, which no assignment can beat.
    bound: float | None = None
    pencil: Pencil | None = None
    #: The table behind a clustering, for telling what sets a cluster apart.
    attributes: Attributes | None = None
    #: The local variables of a user's solver, and what it has printed since the state before.
    variables: Variables = NO_VARIABLES
    output: str = ""
    #: Like ``line``: the calls that are under way, outermost first, and all that a generator ran.
    callers: tuple[int, ...] = ()
    lines_run: tuple[int, ...] = ()
    faults: tuple[Fault, ...] = ()

    # What the properties below are built from. Solvers set these through `of` and `replace`.
    _assignment: Versioned[np.intp]
    _offsets: Versioned[np.float64] | None = None
    _row_offsets: Versioned[np.float64] | None = None
    _labels: Versioned[np.intp] | None = None
    _working: Patched | None = None
    _duals: Callable[[], tuple[Floats, Floats]] | None = None
    _message: str | Callable[[State], str] | None = None

    def __init__(
        self,
        matrix: Any,
        assignment: Any,
        *,
        pair: tuple[int, int] | None = None,
        message: str | None = None,
        offsets: Any = None,
        row_offsets: Any = None,
    ) -> None:
        vars(self).update(checked_fields(matrix, assignment, pair, message, offsets, row_offsets))

    @classmethod
    def of(cls, **fields: Any) -> State:
        """A state from fields that are known to be right, for the package's own solvers."""
        state = object.__new__(cls)
        vars(state).update(fields)
        return state

    def replace(self, **fields: Any) -> State:
        """A copy with some fields changed. Like ``of``, it checks nothing."""
        return State.of(**{**vars(self), **fields})

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"A State is immutable, so {name!r} can't be set.")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"A State is immutable, so {name!r} can't be deleted.")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, State):
            return NotImplemented
        plain = ("phase", "iteration", "objective", "pair", "column", "amount", "stop")
        arrays = ("assignment", "offsets", "labels")
        return (
            all(getattr(self, name) == getattr(other, name) for name in plain)
            and all(np.array_equal(getattr(self, name), getattr(other, name)) for name in arrays)
            and (self.problem is other.problem or np.array_equal(self.problem, other.problem))
        )

    def __hash__(self) -> int:
        return hash((self.phase, self.iteration, self.objective))

    def __repr__(self) -> str:
        stop = "" if self.stop is None else f", stop={self.stop!r}"
        return (
            f"State(phase={self.phase!r}, iteration={self.iteration}, "
            f"objective={self.objective:.6g}, clusters={self.labels.max() + 1}{stop})"
        )

    @property
    def assignment(self) -> Ints:
        """The column of each row; -1 where there is none."""
        return frozen(self._assignment.array())

    @property
    def offsets(self) -> Floats:
        """What has been subtracted from each column, in the matrix's own sign."""
        return self._vector(self._offsets)

    @property
    def row_offsets(self) -> Floats:
        """What has been subtracted from each row. The rough cut subtracts nothing there."""
        return self._vector(self._row_offsets)

    @property
    def matrix(self) -> Floats:
        """The working matrix, built anew on each call."""
        everything = np.arange(len(self.problem))
        return frozen(self.working_block(everything, everything))

    def working_block(self, rows: Ints, columns: Ints) -> Floats:
        """Some rows and columns of the working matrix, without building the rest."""
        values = self.problem.values if self._working is None else self._working.array()
        block: Floats = values[np.ix_(rows, columns)]
        block -= self.offsets[columns]
        if self._row_offsets is not None:
            block -= self.row_offsets[rows, None]
        return block

    @property
    def duals(self) -> tuple[Floats, Floats] | None:
        """The proof of an optimum: ``u[i] + v[j]`` equals each chosen cell, and none is better."""
        return None if self._duals is None else self._duals()

    @property
    def regrouped(self) -> bool:
        """Whether the clusters are the state's own, and no longer the assignment's cycles."""
        return self._labels is not None

    @property
    def labels(self) -> Ints:
        """Each row's position in ``clusters``."""
        if self._labels is None:
            return frozen(cycle_labels(self.assignment))
        return frozen(renumbered(self._labels.array()))

    @property
    def clusters(self) -> tuple[tuple[int, ...], ...]:
        """Tuples of rows, each sorted, in order of first member."""
        return groups(self.labels)

    @property
    def names(self) -> tuple[str, ...] | None:
        return self.problem.names

    @property
    def column_names(self) -> tuple[str, ...] | None:
        return self.problem.column_names

    @property
    def feasible(self) -> bool:
        """False while a row is on a forbidden cell."""
        if self.problem.forbidden is None:
            return True
        assignment = self.assignment
        rows = np.flatnonzero(assignment >= 0)
        return not self.problem.forbidden[rows, assignment[rows]].any()

    @property
    def message(self) -> str:
        """One plain sentence on what just happened."""
        if callable(self._message):
            return self._message(self)
        return self._message or f"The total is {self.objective:.6g}."

    def to_frame(self) -> pd.DataFrame:
        """A row per object: its column, that cell's original value, and its cluster."""
        return result_frame(self.problem, self.assignment, self.labels)

    def _vector(self, version: Versioned[np.float64] | None) -> Floats:
        return frozen(np.zeros(len(self.problem)) if version is None else version.array())
