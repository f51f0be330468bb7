"""A run under the user's control: where it stands, and every way to move or change it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, Literal, NamedTuple

from ..debugging.recording import STEP_LIMIT
from ..debugging.tracing import Origin, as_solver
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.state import State, Stop
from ..solvers.classics.auction import auction
from ..solvers.classics.hungarian import hungarian
from ..solvers.exact.optimum import finish_steps, optimum
from ..solvers.rough_cut.moves import force
from ..solvers.rough_cut.pseudocode import ROUGH_CUT
from ..solvers.steps import resume
from .breakpoints import Breakpoints
from .findings import findings_at
from .history import History, Step, moved_rows
from .lines import past
from .own_solver import describe
from .parting import parting
from .recipe import Recipe, Solver

#: Last and ``run()`` pause after this many new states from a solver that has no limit of its own.
RUN_LIMIT = 10_000
#: Up to this many rows the exact optimum takes too little time to be worth asking for.
EAGER_OPTIMUM_ROWS = 500

_UNDO_STEPS = 100
_UNDO_CELLS = 30_000_000

NO_RESTART = (
    "This run comes from an iterator or a saved solver, which can't be restarted. "
    "To edit it, pass a matrix, with solver=your_function if you have one."
)

Event = Literal["run", "position", "marks"]


class Notice(NamedTuple):
    """Why the run paused, where the state's own sentence does not say."""

    kind: Literal["breakpoint", "limit", "error", "fault"]
    text: str

    @classmethod
    def at_limit(cls) -> Notice:
        return cls(
            "limit",
            f"Paused at the limit of {RUN_LIMIT:,} new steps: the solver may never end. "
            "Last or run() goes on for as many again.",
        )


@dataclass(eq=False)
class Run:
    """One history with all that belongs to it. Undo brings back a whole ``Run``."""

    history: History
    #: ``None`` when the run can't be started again.
    recipe: Recipe | None = None
    #: What the user must be told about how the input was read.
    remarks: tuple[str, ...] = ()
    position: int = 0
    #: The teacher's notes, by whole step.
    notes: dict[int, str] = field(default_factory=dict)
    #: The labels of the breakpoints that hit, by ``History.time``.
    hits: dict[float, list[str]] = field(default_factory=dict)
    #: The objective at each whole step of the run that this one replaced.
    ghost: Sequence[float] = ()
    optimum: State | None = None
    #: The furthest ``History.time`` that has been moved to. A saved run holds more than that.
    seen: float = 0


class Session:
    """Plays a ``Run``, and tells its listeners what changed."""

    def __init__(self, run: Run) -> None:
        self.current = run
        self.notice: Notice | None = None
        self.breakpoints = Breakpoints(lambda: self.tell("marks"))
        self.listeners: list[Callable[[Event], None]] = []
        self._undo: list[Run] = []

    def tell(self, event: Event) -> None:
        """``run``: another run; ``position``: another state; ``marks``: anything else."""
        for listener in tuple(self.listeners):
            listener(event)

    # Where it stands

    @property
    def history(self) -> History:
        return self.current.history

    @property
    def position(self) -> int:
        return self.current.position

    @property
    def state(self) -> Step:
        return self.history[self.position]

    @property
    def time(self) -> float:
        return self.history.time(self.position)

    @property
    def extent(self) -> int:
        return self.history.extent

    @property
    def at_end(self) -> bool:
        return self.history.done and self.position == len(self.history) - 1

    @property
    def problem(self) -> Problem | None:
        """The matrix, or ``None`` for a run of machine cells."""
        return self.state.problem if isinstance(self.state, State) else None

    def optimum(self, *, wait: bool = True) -> State | None:
        """The exact optimum. Without ``wait``, ``None`` unless it is known or quick to find."""
        first, run = self.history[0], self.current
        if not isinstance(first, State):
            return None
        if run.optimum is None and (wait or len(first.problem) <= EAGER_OPTIMUM_ROWS):
            run.optimum = optimum(first.problem, maximize=self.history.maximize)
        return run.optimum

    # Moving

    def seek(self, position: int) -> None:
        """Go to a position, or as near as the run goes. Breakpoints are not looked at."""
        self._move(lambda: self._go(position))

    def seek_time(self, time: float) -> None:
        """Go to a whole step, whichever grain is on show."""

        def go() -> None:
            while len(self.history.wholes) <= time and self.history.pull():
                pass
            self.current.position = self.history.position_at(time)

        self._move(go)

    def advance(self, count: float, seconds: float = math.inf) -> bool:
        """Go on by ``count`` states, for at most ``seconds``. False if the run must pause."""
        self._move(lambda: self._walk(count, time.monotonic() + seconds))
        return self.notice is None and not self.at_end

    def step_over(self) -> None:
        """Go on until the loop that a user's solver is in is over, or else the helper's call."""
        is_past = past(self.state)
        self._move(lambda: self._walk(math.inf if is_past else 1, math.inf, is_past))

    def go_to_difference(self, reference: Solver | None) -> int | None:
        """Go to the first step at which another solver does otherwise, and give its position."""
        first, recipe = self.history[0], self.current.recipe
        if not isinstance(first, State):
            raise InputError("Only a run on a matrix can be held against another solver.")
        if reference is not None and not callable(reference):
            raise InputError("The reference must be a function: pass it without calling it.")
        other = Recipe(
            first.problem, reference and as_solver(reference), {"maximize": first.maximize}
        )
        if recipe is not None and "start" in recipe.options and other.accepts("start"):
            other = replace(other, options={**other.options, "start": recipe.options["start"]})
        name = "the rough cut" if reference is None else Origin.of(reference).name
        step, text = parting(self.history, History(other.start()), name, self._limit() + STEP_LIMIT)

        def go() -> None:
            if step is not None:
                self.current.position = self.history.position_at(step)
            self.notice = Notice("breakpoint", text)

        self._move(go)
        return None if step is None else self.position

    def set_phases(self, phases: bool) -> None:
        """Switch between whole exchanges and phases, staying at the same exchange."""
        history, now = self.history, self.time
        history.phases = phases

        self.current.position = history.position_at(now)
        self.seek_time(math.ceil(now))

    def _move(self, action: Callable[[], None]) -> None:
        self.notice = None
        try:
            action()
        except Exception as error:
            self.notice = Notice("error", describe(error))
            raise
        finally:
            self.current.seen = max(self.current.seen, self.time)
            self.tell("position")

    def _go(self, position: int) -> None:
        try:
            self.history.reach(min(position, len(self.history) - 1 + self._limit()))
        finally:
            self.current.position = max(0, min(position, len(self.history) - 1))
        if self.position < position and not self.history.done:
            self.notice = Notice.at_limit()

    def _walk(
        self, count: float, deadline: float, until: Callable[[Step], bool] | None = None
    ) -> None:
        run, history = self.current, self.history
        target, most = run.position + count, len(history) - 1 + self._limit()
        while run.position < target and history.reach(run.position + 1) > run.position:
            run.position += 1
            if labels := self.breakpoints.hit(history[run.position - 1], self.state):
                run.hits[self.time] = labels
                self.notice = Notice("breakpoint", f"Paused at a breakpoint: {'; '.join(labels)}.")
                return
            for finding in findings_at(history, math.ceil(self.time)):
                if finding.kind == "repeat":
                    self.notice = Notice("fault", finding.text)
                    return
            if until is not None and until(self.state):
                return
            if run.position >= most and not self.at_end:
                self.notice = Notice.at_limit()
                return
            if time.monotonic() > deadline:
                return

    def _limit(self) -> int:
        first = self.history[0]
        if isinstance(first, State) and first.options is not None and not self._own_solver():
            return RUN_LIMIT + 3 * first.options.max_steps
        return RUN_LIMIT + spare_steps(first)

    @property
    def may_look_ahead(self) -> bool:
        """Whether the next state may be computed early: it is quick, and no user's code runs."""
        recipe = self.current.recipe
        if recipe is None or recipe.options.get("finish"):
            return False
        return recipe.solver in (None, hungarian, auction)

    def _own_solver(self) -> bool:
        return self.current.recipe is not None and self.current.recipe.solver is not None

    # Changing

    def replace(self, run: Run, *, ghost: bool = False) -> None:
        """Show another run. ``undo`` brings this one back."""
        if ghost:
            curve = [state.objective for state in self.history.wholes]
            # Over several edits in a row, the curve to compare with is the last that was played.
            run.ghost = curve if len(curve) > 1 else self.current.ghost
        self._undo.append(self.current)
        cells = len(self.state.labels) ** 2
        del self._undo[: -max(3, min(_UNDO_STEPS, _UNDO_CELLS // cells))]
        self._show(run)

    def edit(self, problem: Problem | None = None, **options: Any) -> None:
        """Start again with another matrix or other options. A bad edit changes nothing."""
        recipe = self.current.recipe
        if recipe is None:
            raise InputError(NO_RESTART)
        kept = dict(recipe.options)
        if problem is not None:
            kept = portable(kept, same_size=len(problem) == len(recipe.problem))
        recipe = replace(recipe, problem=problem or recipe.problem, options=kept | options)
        history = History(recipe.start(), phases=self.history.phases)
        self.replace(Run(history, recipe, notes=dict(self.current.notes)), ghost=True)

    def announce(self, text: str) -> None:
        """Say why this run is on show: above the views until the next move, and in its remarks."""
        self.current.remarks, self.notice = (text,), Notice("fault", text)
        self.tell("marks")

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    def undo(self) -> None:
        """Go back to the run before the last edit, load, forced exchange or finish."""
        if self._undo:
            self._show(self._undo.pop())

    def why_not_force(self) -> str | None:
        """Why no exchange can be forced here, or ``None`` if one can."""
        state, recipe = self.state, self.current.recipe
        if not isinstance(state, State):
            return "Machine cells have no exchanges to force."
        if recipe is not None and recipe.solver is not None and recipe.accepts("start"):
            return None
        if state.method != ROUGH_CUT and (recipe is None or recipe.solver is None):
            return NO_RESTART
        if state.method != ROUGH_CUT:
            return "This solver has no start= option, so it can't go on from your exchange."
        return None

    def force(self, s: int, t: int) -> None:
        """Exchange two rows after the state on show, and let the solver go on from there."""
        if reason := self.why_not_force():
            raise InputError(reason)
        keep, base = self._branch_point()
        forced = force(base, s, t)
        recipe = self.current.recipe
        if base.method == ROUGH_CUT:
            rest: Iterator[Step] = resume(forced)
        else:
            assert recipe is not None
            rest = recipe.start(after=forced)
        self._branch(keep, chain([forced], rest))

    def why_not_finish(self) -> str | None:
        """Why the run can't be carried on to the optimum from here, or ``None`` if it can."""
        state = self.state
        if not isinstance(state, State) or state.regrouped:
            return "Only an assignment can be finished exactly."
        if not self.at_end:
            return "The run has not stopped yet. Press Last, or call run(), first."
        if state.stop == Stop.OPTIMAL:
            return "This is the optimum."
        if (state.assignment < 0).any():
            return "Some rows have no column, so there is nothing to rotate."
        return None

    def finish(self) -> None:
        """Replace the stop by the rotations that lead to the optimum, and show the first."""
        if reason := self.why_not_finish():
            raise InputError(reason)
        keep, base = self._branch_point()
        self._branch(keep, finish_steps(base), ghost=False)

    def _branch_point(self) -> tuple[int, State]:
        """How many whole steps lead to the assignment on show, and the last of them."""
        keep = round(self.time) + 1
        if keep > len(self.history.wholes):
            # Between an exchange and its subtraction: the subtraction comes first.
            self.history.pull()
        wholes = self.history.wholes[:keep]
        # A traced function's answer may first appear in its stop.
        if len(wholes) > 1 and wholes[-1].phase == "stop" and not len(moved_rows(*wholes[-2:])):
            wholes.pop()
        assert isinstance(wholes[-1], State)
        return len(wholes), wholes[-1]

    def _branch(self, keep: int, rest: Iterator[Step], *, ghost: bool = True) -> None:
        old = self.current
        history = old.history.branch(keep, rest)
        history.pull()
        run = replace(
            old,
            history=history,
            position=history.position_at(keep),
            seen=keep,
            notes=dict(old.notes),
            hits={at: labels for at, labels in old.hits.items() if at <= keep - 1},
        )
        self.replace(run, ghost=ghost)

    def _show(self, run: Run) -> None:
        self.current, self.notice = run, None
        self.tell("run")


def portable(options: dict[str, Any], *, same_size: bool = False) -> dict[str, Any]:
    """The options that still make sense on another matrix."""
    tied = ("tolerance",) if same_size else ("tolerance", "start")
    return {name: value for name, value in options.items() if name not in tied}


def spare_steps(first: Step) -> int:
    """What a run may take on top of ``RUN_LIMIT``: a traced function has a limit of its own."""
    is_traced = isinstance(first, State) and first.variables.function and not first.lines_run
    return STEP_LIMIT if is_traced else 0
