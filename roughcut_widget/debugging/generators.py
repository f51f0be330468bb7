"""Watching a user's generator from one ``yield`` to the next."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from inspect import CO_GENERATOR
from types import CodeType, FrameType
from typing import Any

import numpy as np

from ..model.arrays import Floats
from ..model.faults import Fault
from ..model.problem import Problem
from ..model.state import State
from .deriving import changed_input
from .keeping import Keeper, Locals
from .repeats import Repeats, Turns
from .source import Listing
from .users_code import place
from .watch import Tracer, Watch

# Up to this many rows, the input is compared after every line, to name the one that changed it.
_CLOSELY_WATCHED_ROWS = 40
_DEBUGGERS = ("bdb", "pdb", "ipdb", "IPython", "debugpy", "_pydevd", "pydevd")


class GeneratorWatch(Watch):
    """Adds to each state its line, the lines run before it, variables, output and faults."""

    def __init__(self, generator: Any, problem: Problem | None, lent: Floats | None) -> None:
        if lent is None:
            problem, lent = _argument(generator) or (problem, None)
        super().__init__(generator.gi_code, 0 if problem is None else len(problem))
        self._generator, self._problem, self._lent = generator, problem, lent
        self._listing, self._keeper = Listing(generator.gi_code.co_name), Keeper()
        self._listing.source(generator.gi_code)
        self._repeats, self._seen = Repeats(self._keeper), dict[Hashable, int]()
        self._calls: dict[FrameType, _Call] = {}
        self._last = generator.gi_frame
        self._steps = 0
        self._faults: list[Fault] = []
        self._is_followed = True
        #: The lines run since the last state, and the latest of them.
        self.ran: set[tuple[CodeType, int]] = set()
        self.latest = generator.gi_code, generator.gi_code.co_firstlineno
        is_small = lent is not None and len(lent) <= _CLOSELY_WATCHED_ROWS
        self._original = lent.tobytes() if lent is not None and is_small else None

    def next(self) -> Any:
        """What the generator yields next. Raises as ``next`` does."""
        # Someone who is stepping through the generator in a debugger must keep their breakpoints.
        tracer = sys.gettrace()
        home = getattr(tracer, "__module__", None) or type(tracer).__module__
        self._is_followed &= not home.startswith(_DEBUGGERS)
        return self.run(self._generator.__next__, traced=self._is_followed)

    @property
    def frames(self) -> list[FrameType]:
        """The generator's frame, and those of the user's generators that it is yielding from."""
        frames, generator = [], self._generator
        while (frame := getattr(generator, "gi_frame", None)) and self.is_users(frame.f_code):
            frames.append(frame)
            generator = generator.gi_yieldfrom
        return frames

    def annotated(self, state: State) -> State:
        """A state that has just been yielded, with all that was seen."""
        frames = self.frames
        fields = self._seen_in(frames, frames[-1].f_lineno)
        self._calls = {frame: self._call(frame) for frame in frames}
        if fault := self._repeat(frames, state):
            fields["faults"] += (fault,)
        self._steps += 1
        self.fit(len(state.problem))
        if state.method is not None:
            # One of the package's states, passed on. Its own pseudocode says more.
            fields = {name: fields[name] for name in ("variables", "output", "faults")}
        return state.replace(**fields)

    def epilogue(self, last: State, error: BaseException | None = None) -> State:
        """``last`` as it stood when the generator ended, or at the line that raised ``error``."""
        frames, line = self.frames or [self._last], None
        traceback = None if error is None else error.__traceback__
        while traceback is not None:
            if self.is_users(traceback.tb_frame.f_code) and not _is_inline(traceback.tb_frame):
                frames, line = [traceback.tb_frame], traceback.tb_lineno
            traceback = traceback.tb_next
        line = line or (self.latest[1] if self.latest[0] is frames[-1].f_code else None)
        return last.replace(**self._seen_in(frames, line or frames[-1].f_lineno))

    def entered(self, frame: FrameType) -> Tracer:
        if _is_inline(frame):
            self._repeats.enter(frame)
            return self.count
        source = self._listing.source(frame.f_code)
        self._repeats.enter(frame, source)
        turns = self._call(frame).turns if frame.f_code.co_flags & CO_GENERATOR else None
        code, headers = frame.f_code, source.blocks

        def follow(frame: FrameType, event: str, _: Any) -> None:
            if self._original is not None:
                self._check_input(self._lent.tobytes() == self._original)  # type: ignore[union-attr]
            if event == "line":
                self.latest = code, frame.f_lineno
                self.ran.add(self.latest)
                if turns is not None and self.latest[1] in headers:
                    turns.visit(self.latest[1])
                self.countdown -= 1
                if self.countdown <= 0:
                    self._last = frame
                    self.check(frame)
            elif event == "opcode":
                self.check_spin(frame)

        return follow

    def _call(self, frame: FrameType) -> _Call:
        if frame not in self._calls:
            if len(self._calls) > 1000:
                # Short-lived generators, whose frames must not pile up between two yields.
                running = self._users_frames(frame)
                self._calls = {f: call for f, call in self._calls.items() if f in running}
            self._calls[frame] = _Call(self._keeper, self._listing, frame)
        return self._calls[frame]

    def _seen_in(self, frames: list[FrameType], line: int) -> dict[str, Any]:
        listing, innermost = self._listing, frames[-1]
        self._keeper.epoch += 1
        variables = [self._call(frame).locals.see(frame.f_locals) for frame in frames][-1]
        if self._lent is not None and self._problem is not None:
            self.latest = innermost.f_code, line
            self._check_input(
                np.array_equal(self._lent, self._problem, equal_nan=True), exact=False
            )
        line = listing.source(innermost.f_code).statements.get(line, line)
        callers = (listing.position(frame.f_code, frame.f_lineno) for frame in frames[:-1])
        ran = {listing.position(*where) for where in self.ran}
        faults, self._faults, self._last = tuple(self._faults), [], frames[0]
        self.ran.clear()
        return {
            "method": listing.method,
            "line": listing.position(innermost.f_code, line),
            "callers": tuple(at for at in callers if at is not None),
            "lines_run": tuple(sorted(at for at in ran if at is not None)),
            "variables": variables,
            "output": self.printed(),
            "faults": faults,
        }

    def _check_input(self, is_intact: bool, *, exact: bool = True) -> None:
        if not is_intact and self._lent is not None and self._problem is not None:
            where = place(*self.latest)
            where = where if exact else f"It was by the time of this yield. {where}"
            self._faults.append(changed_input(self._problem, self._lent, where))
            self._lent = self._original = None

    def _repeat(self, frames: list[FrameType], state: State) -> Fault | None:
        generator = self._generator
        for _ in frames:
            generator = generator.gi_yieldfrom
        if generator is not None or not self._is_followed:
            return None
        calls = [self._calls[frame] for frame in frames]
        position = tuple(
            (frame.f_code, frame.f_lasti, call.turns.at(frame.f_lineno), *call.locals.kept)
            for frame, call in zip(frames, calls, strict=True)
        )
        return self._repeats.check(
            self._seen,
            self._steps,
            (frames[-1].f_code, frames[-1].f_lineno),
            hash((position, state.assignment.tobytes())),
            [value for call in calls for value in call.locals.kept.values()],
        )


class _Call:
    def __init__(self, keeper: Keeper, listing: Listing, frame: FrameType) -> None:
        self.locals = Locals(keeper, frame.f_code.co_name)
        self.turns = Turns(listing.source(frame.f_code))


def _argument(generator: Any) -> tuple[Problem, Floats] | None:
    """The matrix of a generator that the user has called, if its first argument is an array."""
    code = generator.gi_code
    given = generator.gi_frame.f_locals.get(code.co_varnames[0]) if code.co_argcount else None
    if type(given) is np.ndarray and given.ndim == 2 and given.dtype.kind in "biuf":
        return Problem(given.astype(float)), given
    return None


def _is_inline(frame: FrameType) -> bool:
    """Whether this is a comprehension or a lambda, which is part of another function's line."""
    return frame.f_code.co_name.startswith("<")
