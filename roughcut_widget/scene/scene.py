"""One step with its context: all that a view may draw."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..clustering.stages import CLUSTERING
from ..model.arrays import Ints
from ..model.state import State
from ..model.wording import counted
from ..playback.history import History, Step, moved_rows
from ..playback.session import Session
from .colouring import colours_at, inherited


class Lane(NamedTuple):
    """One of several runs that share an objective chart."""

    name: str
    history: History


@dataclass(frozen=True, eq=False)
class Scene:
    history: History
    position: int = 0
    selected: tuple[int, ...] = ()
    optimum: float | None = None
    #: The objective at each whole step of the run before the last edit.
    ghost: Sequence[float] = ()
    #: When breakpoints hit, by ``History.time``.
    hits: Collection[float] = ()
    #: In a comparison: every run, this one included, and the step that they have all come to.
    lanes: Sequence[Lane] = ()
    clock: int = 0

    @classmethod
    def of(cls, source: Scene | Session | Step, selected: Sequence[int] = ()) -> Scene:
        """The scene of a session as it stands, or of one state by itself."""
        if isinstance(source, Scene):
            return source
        if not isinstance(source, Session):
            return cls(History([source]), selected=tuple(selected))
        run, best = source.current, source.optimum(wait=False)
        optimum = None if best is None else best.objective
        return cls(run.history, run.position, tuple(selected), optimum, run.ghost, tuple(run.hits))

    def fingerprint(self) -> tuple[object, ...]:
        """Equal for scenes that are drawn alike. It changes as the history grows."""
        runs = [self.history, *(lane.history for lane in self.lanes)]
        known = [(len(run), run.phases, run.done, run.error) for run in runs]
        return known, [getattr(self, field.name) for field in fields(self)]

    @cached_property
    def state(self) -> Step:
        return self.history[self.position]

    @cached_property
    def time(self) -> float:
        return self.history.time(self.position)

    @property
    def at_end(self) -> bool:
        return self.history.done and self.position == len(self.history) - 1

    @property
    def grouping(self) -> bool:
        """Whether the run is after final clusters or machine cells, and not an assignment."""
        first = self.history[0]
        return not isinstance(first, State) or first.regrouped or first.method == CLUSTERING

    @cached_property
    def labels(self) -> Ints:
        return self.state.labels

    @cached_property
    def before(self) -> Step:
        """The last whole step before this one; at the start, the start."""
        return self.history.wholes[max(0, int(np.ceil(self.time)) - 1)]

    @cached_property
    def previous(self) -> Step | None:
        """The state at the position before, be it a whole step or a phase."""
        return self.history[self.position - 1] if self.position else None

    @property
    def two_sided(self) -> bool:
        """Whether rows and columns are different things, such as workers and jobs."""
        if not isinstance(self.state, State) or self.grouping:
            return False
        problem = self.state.problem
        if problem.dummy_rows or problem.dummy_columns or problem.capacities:
            return True
        return set(problem.names or ()) != set(problem.column_names or ())

    @property
    def has_zeros(self) -> bool:
        """Whether the method works by making zeros, as the Hungarian method does."""
        method = self.state.method
        return method is not None and method.name.startswith("Hungarian")

    @property
    def has_prices(self) -> bool:
        """Whether the columns' offsets are an auction's prices."""
        method = self.state.method
        return method is not None and method.name == "Auction"

    @property
    def is_answer(self) -> bool:
        """Whether this is the assignment that the run ends with."""
        state = self.state
        if not isinstance(state, State) or state.regrouped or state.assignment.min() < 0:
            return False
        return state.stop is not None or (self.at_end and self.position > 0)

    @cached_property
    def colours(self) -> Ints:
        """Each object's colour number."""
        colours = colours_at(self.history, int(self.time))
        return inherited(colours, self.before.labels, self.labels) if self.time % 1 else colours

    @cached_property
    def moved(self) -> Ints:
        """The rows whose column, or whose machine cell, this step changed."""
        return moved_rows(self.before, self.state)

    @cached_property
    def moved_parts(self) -> list[int]:
        """The parts whose machine cell this step changed."""
        if isinstance(self.state, State) or isinstance(self.before, State):
            return []
        return list(np.flatnonzero(self.before.part_cells != self.state.part_cells).tolist())

    @cached_property
    def acting(self) -> tuple[int, ...]:
        """The rows that this step is about. A pair that was declined is not."""
        if self.state.stop is not None:
            return ()
        if isinstance(self.state, State) and (rows := self.state.pair or self.state.rows):
            return rows
        return tuple(self.moved.tolist())

    @cached_property
    def row_names(self) -> tuple[str, ...]:
        state, names = self.state, axis_names(self.state.names, len(self.labels))
        if not isinstance(state, State) or state.problem.capacities is None:
            return names
        free = len(state.problem.dummy_rows)
        return names[: len(names) - free] + ("free place",) * free

    @cached_property
    def column_names(self) -> tuple[str, ...]:
        """The places of a column that takes several rows all bear that column's name."""
        state = self.state
        if not isinstance(state, State):
            return axis_names(state.column_names, len(state.part_cells))
        if state.problem.capacities is None:
            return axis_names(state.column_names, len(state.problem))
        real = state.problem.real_columns.tolist()
        own = state.column_names and tuple(
            dict(zip(real, state.column_names, strict=True)).values()
        )
        names = axis_names(own, real[-1] + 1)
        return tuple(names[column] for column in real)

    def row_title(self, row: int) -> str:
        """A row's whole name, for a tooltip."""
        return f"row {row}" if self.state.names is None else self.row_names[row]

    def column_title(self, column: int) -> str:
        return "column " * (self.state.column_names is None) + self.column_names[column]

    def cluster_title(self, row: int) -> str:
        size = int((self.labels == self.labels[row]).sum())
        return "alone" if size == 1 else f"in a cluster of {size:,}"

    @property
    def step_label(self) -> str:
        """Where the run stands, in two or three words."""
        state = self.state
        if self.position == 0 or state.phase == "stop":
            return "start" if self.position == 0 else "stop"
        if not isinstance(state, State) or state.options is None or state.phase == "rotate":
            return f"step {self.time:,.0f}"
        exchange = f"exchange {state.iteration + (state.phase == 'select'):,}"
        return (
            f"{exchange} · {state.phase}" if self.history.phases and not state.forced else exchange
        )

    @property
    def cluster_summary(self) -> str:
        sizes = np.bincount(self.labels)
        if not isinstance(self.state, State):
            return counted(len({*self.state.machine_cells, *self.state.part_cells}), "cell")
        together, alone = int((sizes > 1).sum()), int((sizes == 1).sum())
        parts = [counted(together, "group")] * (together > 0) + [f"{alone:,} alone"] * (alone > 0)
        return ", ".join(parts)


@lru_cache(maxsize=16)
def axis_names(names: tuple[str, ...] | None, count: int) -> tuple[str, ...]:
    """Labels for an axis: the names, with a position after any that repeats, or else numbers.

    >>> axis_names(("frog", "newt", "frog"), 3), axis_names(None, 2)
    (('frog (0)', 'newt', 'frog (2)'), ('0', '1'))
    """
    if names is None:
        return tuple(map(str, range(count)))
    times = Counter(names)
    return tuple(f"{name} ({at})" if times[name] > 1 else name for at, name in enumerate(names))
