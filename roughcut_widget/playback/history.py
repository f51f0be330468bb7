"""The states of one run, pulled from its generator as they are needed."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import tee
from typing import TYPE_CHECKING, overload

import numpy as np

from ..cells.state import Cells
from ..model.arrays import Ints
from ..model.errors import InputError
from ..model.state import State
from ..solvers.rough_cut.phases import split, whole
from .table import run_frame

if TYPE_CHECKING:
    import pandas as pd

Step = State | Cells

#: The attribute in which an error brings a run's epilogue. A run that ends well returns it.
EPILOGUE = "_roughcut_epilogue"

_PART_OF_EXCHANGE = {"select": 1 / 3, "assign": 2 / 3}


class History(Sequence[Step]):
    """The states computed so far: whole exchanges, or their phases while ``phases`` is on.

    Both grains are kept whichever the source yields, so the switch never needs a restart.
    """

    def __init__(self, source: Iterable[Step], *, phases: bool = False) -> None:
        self.phases = phases
        #: Whether the source has run out.
        self.done = False
        #: What the source raised, if it did. The states before it stay.
        self.error: BaseException | None = None
        #: The whole steps, whatever ``phases`` says.
        self.wholes: list[Step] = []
        #: The indices in ``wholes`` at which the objective got worse.
        self.setbacks: list[int] = []
        #: The indices in ``wholes`` of the states that bear output, and of those that bear faults.
        self.printed: list[int] = []
        self.faulty: list[int] = []
        #: How a user's generator stood when it ended or failed, some lines after its last state.
        self.epilogue: State | None = None
        self._source = iter(source)
        self._fine: list[Step] = []
        self._times: list[float] = []
        if not self.pull():
            raise InputError("The solver yielded nothing. It must yield at least one State.")

    def __len__(self) -> int:
        return len(self._offered)

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> list[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | list[Step]:
        return self._offered[index]

    def __repr__(self) -> str:
        return f"<History of {len(self)} states{'' if self.done else ' so far'}>"

    @property
    def maximize(self) -> bool:
        """Whether a larger objective is better."""
        first = self.wholes[0]
        return first.maximize if isinstance(first, State) else True

    @property
    def span(self) -> int:
        """The last whole step: a guess while the run goes on, to give an axis its length."""
        known = len(self.wholes) - 1
        if self.done or self.error is not None:
            return known
        # Runs take upwards of m / 2 exchanges. Growing by leaps keeps the axis mostly still.
        guess = max(4, len(self.wholes[0].labels) * 2 // 3)
        while guess <= known:
            guess += guess // 2
        return guess

    @property
    def extent(self) -> int:
        """The last position, guessed as ``span`` is."""
        ahead = self.span - (len(self.wholes) - 1)
        return len(self) - 1 + ahead * (3 if self.phases else 1)

    @property
    def _offered(self) -> list[Step]:
        return self._fine if self.phases else self.wholes

    def pull(self) -> bool:
        """Add at least one state, unless the run is over. Raises what the source raised."""
        if self.error is not None:
            raise self.error
        before = len(self)
        while len(self) == before and not self.done and self.error is None:
            self._take()
        if len(self) > before and self[-1].stop is not None and self.error is None:
            # Learn at once whether the stop is the end: a user's solver may go on after one.
            self._take()
        if self.error is not None and len(self) == before:
            raise self.error
        return len(self) > before

    def reach(self, position: int) -> int:
        """Pull up to ``position``, and return the nearest position that exists."""
        while len(self) <= position and self.pull():
            pass
        return max(0, min(position, len(self) - 1))

    @contextmanager
    def borrowing(self, position: int) -> Iterator[None]:
        """Reach a position for the moment. Later pulls then find the same states again."""
        lengths = [(kept, len(kept)) for kept in vars(self).values() if isinstance(kept, list)]
        was_done, (self._source, again) = self.done, tee(self._source)
        with suppress(Exception):
            self.reach(position)
        try:
            yield
        finally:
            # A generator raises only once, so an error stays, with the states before it.
            if self.error is None:
                self.done, self._source = was_done, again
                for kept, length in lengths:
                    del kept[length:]

    def time(self, position: int) -> float:
        """Where a position lies among the whole steps. Phases lie at thirds before theirs."""
        return self._times[position] if self.phases else position

    def position_at(self, time: float) -> int:
        """The first known position at or after ``time``, or else the last."""
        position = bisect_left(self._times, time - 1e-9) if self.phases else -int(-time // 1)
        return max(0, min(position, len(self) - 1))

    def branch(self, keep: int, source: Iterable[Step]) -> History:
        """A history of the first ``keep`` whole steps of this one, and then ``source``."""

        def states() -> Iterator[Step]:
            yield from kept
            yield from source

        kept = self.wholes[:keep]
        history = History(states())
        history.reach(keep - 1)
        history.phases = self.phases
        return history

    def to_frame(self) -> pd.DataFrame:
        """The run so far as a table, with a row per state."""
        return run_frame(self)

    def _take(self) -> None:
        try:
            state = next(self._source)
        except StopIteration as end:
            self.done, self.epilogue = True, end.value if isinstance(end.value, State) else None
        except Exception as error:
            self.error, self.epilogue = error, getattr(error, EPILOGUE, None)
        except KeyboardInterrupt:
            # An interrupt ends a generator for good, which must not pass for the run's end.
            self.error = InputError("The solver was interrupted. Load the input again to rerun it.")
            raise
        else:
            self._add(state)

    def _add(self, state: Step) -> None:
        count = len(self.wholes)
        if not (count and _is_phase(state)):
            self._add_whole(state)
        elif state.phase != "subtract":
            self._add_fine(state, count - 1 + _PART_OF_EXCHANGE[state.phase])
        elif self._times[-1] > count - 1:
            assert isinstance(state, State)
            self._add_whole(whole(state), fine=state)
        elif state.iteration == self.wholes[-1].iteration + 1:
            previous = self.wholes[-1]
            assert isinstance(previous, State)
            assert isinstance(state, State)
            *parts, subtract = split(previous, state)
            for part in parts:
                if part.method is None:
                    part = part.replace(method=state.method, line=state.line)
                self._add_fine(part, count - 1 + _PART_OF_EXCHANGE[part.phase])
            self._add_whole(state, fine=subtract)
        else:
            self._add_whole(state)

    def _add_fine(self, state: Step, time: float) -> None:
        self._fine.append(state)
        self._times.append(time)

    def _add_whole(self, state: Step, fine: Step | None = None) -> None:
        if self.wholes and _is_worse(self.wholes[-1], state):
            self.setbacks.append(len(self.wholes))
        if isinstance(state, State):
            self.printed += [len(self.wholes)] * bool(state.output)
            self.faulty += [len(self.wholes)] * bool(state.faults)
        self._add_fine(fine or state, len(self.wholes))
        self.wholes.append(state)


def moved_rows(before: Step, state: Step) -> Ints:
    """The rows whose column, or whose machine cell, differs between two steps."""
    old, new = (s.assignment if isinstance(s, State) else s.machine_cells for s in (before, state))
    return np.flatnonzero(old != new)


def _is_phase(state: Step) -> bool:
    """Whether this is a rough-cut exchange, or one of its phases."""
    return (
        isinstance(state, State)
        and state.options is not None
        and not state.forced
        and state.phase in ("select", "assign", "subtract")
    )


def _is_worse(before: Step, after: Step) -> bool:
    if not (isinstance(before, State) and isinstance(after, State)):
        return after.objective < before.objective
    loss = (before.objective - after.objective) * (1 if after.maximize else -1)
    if loss <= 0 or before.regrouped != after.regrouped or _is_new_stage(before, after):
        return False
    # Only a method that goes from one whole assignment to another promises to improve on it.
    is_whole = min(before.assignment.min(), after.assignment.min()) >= 0 and after.bound is None
    return bool(is_whole) and loss > 1e-12 * max(abs(before.objective), abs(after.objective))


def _is_new_stage(before: State, after: State) -> bool:
    """Whether a clustering has gone on to another objective."""
    return after.regrouped and before.method != after.method
