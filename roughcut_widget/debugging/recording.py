"""Running a function to its end, and keeping a record of each line.

The whole run is recorded at once, and played afterwards. Pausing a plain function would take a
thread, and JupyterLite has none.
"""

from __future__ import annotations

import dis
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from inspect import CO_GENERATOR, CO_OPTIMIZED
from types import CodeType, FrameType
from typing import Any, Literal, NoReturn

import numpy as np

from ..model.arrays import Floats, Versioned
from ..model.faults import Fault
from ..model.patched import Patched
from ..model.problem import Problem
from ..model.state import State
from ..model.variables import Text, Variables
from .answers import columns_in
from .deriving import changed_input, working
from .keeping import Keeper, Locals
from .repeats import Repeats, Turns
from .source import Listing
from .users_code import place
from .watch import Tracer, Watch, too_many_yields

#: Lines after this many are run, but get no step.
STEP_LIMIT = 20_000

# Enough to watch a cycle go round again.
_STEPS_AFTER_A_REPEAT = 500

Event = Literal["call", "line", "true", "false", "loop_end", "yield", "return", "raise", "stopped"]


@dataclass(slots=True)
class Record:
    """How things stood when one line had run."""

    event: Event
    code: CodeType | None
    line: int
    callers: tuple[int, ...]
    variables: Variables
    output: str
    #: The assignment as the user has it. It may give a column twice, or one that doesn't exist.
    columns: Versioned[np.intp]
    working: Patched | None
    faults: tuple[Fault, ...] = ()
    #: What was returned or raised, or the ``State`` that was yielded.
    value: Any = None
    is_after_gap: bool = False


class Recording(Watch):
    """One run of a function. ``result`` is what it returned, unless there is an ``error``."""

    def __init__(self, name: str, root: CodeType | None, problem: Problem, variable: str) -> None:
        super().__init__(root, len(problem))
        self.problem, self.variable, self._root = problem, variable, root
        self.listing, self.keeper = Listing(name), Keeper()
        self.repeats = Repeats(self.keeper)
        self.records: list[Record] = []
        self.stack: list[_Call] = []
        self.result: Any = None
        self.error: BaseException | None = None
        #: Whether anything has been read from the variable, or from a yield.
        self.has_assignment = False
        self.is_full = False
        self._last_step = STEP_LIMIT
        self._has_repeated = self._has_shared = False
        self._lent = problem.lend()
        self._input = self.keeper.keep(self._lent)
        self._working: Patched | None = None
        self._columns = Versioned(np.full(len(problem), -1, np.intp))
        self._kept_assignment: Any = None
        self._epoch = 0
        if root is not None:
            self.listing.source(root)

    def make(self, call: Callable[[Floats], Any]) -> None:
        try:
            self.result = self.run(lambda: self._exhaust(call(self._lent)))
        except (Exception, SystemExit) as error:
            self.error = error
        records = self.records
        # An exception that passes through `finally` or `with` leaves with no event of its own.
        if self.error and records and records[-1].event == "return":
            records[-1].event, records[-1].value = "raise", self.error
        # It leaves through every caller, but the line to show is the one that raised.
        while self.error and [self.error is last.value for last in records[-2:]] == [True, True]:
            records.pop()

    def entered(self, frame: FrameType) -> Tracer:
        code = frame.f_code
        call = getattr(frame.f_trace, "__self__", None)
        if not isinstance(call, _Call) or call.recording is not self:
            is_inline = code.co_name.startswith("<") and code is not self._root
            if is_inline or not code.co_flags & CO_OPTIMIZED or (self.is_full and self.stack):
                self.repeats.enter(frame)
                return self.count
            call = _Call(self, frame)
        call.enter(frame)
        return call.follow

    def check(self, frame: FrameType) -> None:
        if not self.is_full:
            # The time went on recording, which has a limit of its own.
            self._seconds = 0.0
        super().check(frame)

    def stop(self, frame: FrameType, why: str) -> NoReturn:
        for users in self._users_frames(frame):
            if isinstance(call := getattr(users.f_trace, "__self__", None), _Call):
                call.line = call.source.statements.get(users.f_lineno, users.f_lineno)
                self.add(call, users, "stopped")
                break
        super().stop(frame, why)

    def add(self, call: _Call, frame: FrameType, event: Event, value: Any = None) -> None:
        """Record the line that ``call`` has just run."""
        if call.line not in call.source.harmless or self.is_full:
            self.keeper.epoch += 1
        before, variables = call.locals.kept, call.locals.see(frame.f_locals)
        where, faults = (call.code, call.line), []
        if self._epoch != self.keeper.epoch:
            faults += self._input_faults(where)
        if self._epoch != self.keeper.epoch or self.variable in variables.changed:
            self._read_assignment()
        if variables.changed and not self._has_shared:
            faults += self._shared_rows(call, before, variables, where)
        self._epoch, step = self.keeper.epoch, len(self.records)
        if event not in ("stopped", "raise") and (fault := call.repeat(step)):
            faults.append(fault)
            self._has_repeated, self._last_step = True, step + _STEPS_AFTER_A_REPEAT
        self.records.append(
            Record(
                *(event, *where, call.callers, variables, self.printed()),
                *(self._columns, self._working, tuple(faults), value, self.is_full),
            )
        )
        if step >= self._last_step and self._has_repeated and event in ("line", "true"):
            super().stop(frame, f"kept repeating itself for {_STEPS_AFTER_A_REPEAT} more steps")
        self.is_full = step >= STEP_LIMIT

    def _exhaust(self, result: Any) -> Any:
        """Run a generator to its end, and give what it returns."""
        if not isinstance(result, Iterator):
            return result
        for _ in range(STEP_LIMIT):
            try:
                item = next(result)
            except StopIteration as end:
                return end.value
            self._yielded(item)
        raise too_many_yields(result, STEP_LIMIT)

    def _yielded(self, item: Any) -> None:
        if not isinstance(item, State) and self._kept_assignment is not None:
            return
        self._take(item)
        if self.records and self.records[-1].event == "yield":
            self.records[-1].columns = self._columns
            self.records[-1].value = item if isinstance(item, State) else None

    def _read_assignment(self) -> None:
        # The outermost, since a helper's variable of that name may be a mere candidate.
        for call in self.stack:
            if self.variable in call.locals.live:
                value, old = call.locals.live[self.variable], self._kept_assignment
                self._kept_assignment = self.keeper.keep(value, old)
                if self._kept_assignment is not old or type(old) is Text:
                    self._take(value)
                return

    def _take(self, value: Any) -> None:
        columns = columns_in(value, len(self.problem))
        if columns is not None:
            self.has_assignment = True
            fits = len(columns) == len(self._columns.array())
            self._columns = self._columns.becoming(columns) if fits else Versioned(columns)

    def _input_faults(self, where: tuple[CodeType, int]) -> list[Fault]:
        old, self._input = self._input, self.keeper.keep(self._lent, self._input)
        if self._input is old or self._lent.shape != self.problem.shape:
            return []
        is_first, lent, original = self._working is None, self._lent, self.problem.values
        # A cell that is struck out with an infinity has no colour, so it keeps its value.
        if self._working is not None and (patch := self._input.patch_since(old)):
            at, values = patch
            shown = np.where(np.isfinite(values), values, original.flat[at])
            self._working = self._working.changed(at, shown)
        else:
            self._working = working(self._working, np.where(np.isfinite(lent), lent, original))
        return [changed_input(self.problem, lent, place(*where))] if is_first else []

    def _shared_rows(
        self, call: _Call, before: dict[str, Any], variables: Variables, where: tuple[CodeType, int]
    ) -> list[Fault]:
        for name in variables.changed:
            rows, old, new = call.locals.live[name], before.get(name), call.locals.kept[name]
            if not (type(rows) is type(old) is type(new) is list and len(rows) == len(old) > 1):
                continue
            is_in_place = call.line not in call.source.harmless
            if is_in_place and type(rows[0]) is list and rows[0] is rows[1] and old[0] != new[0]:
                self._has_shared = True
                text = (
                    f"{name}[0] and {name}[1] are one and the same list, so writing in one writes "
                    "in both. Make each anew, as in [[0] * m for _ in range(m)]."
                )
                return [Fault("shared", f"{text} {place(*where)}")]
        return []


class _Call:
    """Follows one frame. A line is recorded when it is over, which the next event tells."""

    def __init__(self, recording: Recording, frame: FrameType) -> None:
        self.recording, self.code = recording, frame.f_code
        self.source = recording.listing.source(self.code)
        self.locals = Locals(recording.keeper, self.code.co_name)
        self.callers: tuple[int, ...] = ()
        #: The statement under way, or 0 for none.
        self.line = self.source.heading
        self._turns = Turns(self.source)
        self._seen: dict[Hashable, int] = {}
        self._raised: BaseException | None = None
        recording.repeats.enter(frame, self.source)

    def enter(self, frame: FrameType) -> None:
        recording = self.recording
        if recording.stack:
            caller = recording.stack[-1]
            at = recording.listing.position(caller.code, caller.line)
            self.callers = caller.callers + (() if at is None else (at,))
        recording.stack.append(self)
        if self.line and not recording.is_full:
            recording.add(self, frame, "call")
        self.line = 0

    def follow(self, frame: FrameType, event: str, value: Any) -> None:
        recording = self.recording
        if event == "line":
            line = self.source.statements.get(frame.f_lineno, frame.f_lineno)
            if recording.is_full:
                self.line = line
            else:
                self._reach(frame, line)
            self._raised = None
            recording.countdown -= 1
            if recording.countdown <= 0:
                recording.check(frame)
        elif event == "exception":
            self._raised = None if isinstance(value[1], StopIteration) else value[1]
        elif event == "return":
            self._leave(frame, value)
        else:
            recording.check_spin(frame)

    def repeat(self, step: int) -> Fault | None:
        """Only a ``while`` loop can go round for ever, so its first line is the place to look."""
        block, kept = self.source.blocks.get(self.line), self.locals.kept
        if block is None or block.kind != "while":
            return None
        position = self.line, self._turns.at(self.line), tuple(kept)
        where = self.code, self.line
        return self.recording.repeats.check(self._seen, step, where, position, kept.values())

    def _reach(self, frame: FrameType, line: int) -> None:
        block = self.source.blocks.get(self.line)
        event: Event = "line"
        if block is not None and block.body > self.line:
            goes_in = block.body <= line <= block.end
            if block.kind != "for":
                event = "true" if goes_in else "false"
            elif not goes_in:
                event = "loop_end"
        is_short_loop = block is not None and block.kind != "if" and block.body == self.line
        if line == self.line and not is_short_loop and self.source.statements:
            return
        if self.line:
            self.recording.add(self, frame, "raise" if self._raised else event, self._raised)
        if line in self.source.blocks:
            self._turns.visit(line)
        self.line = line

    def _leave(self, frame: FrameType, value: Any) -> None:
        recording = self.recording
        event: Event = "return"
        if self._raised is not None:
            event, value = "raise", self._raised
        elif self.code.co_flags & CO_GENERATOR and _is_at_yield(frame):
            event, value = "yield", None
            if len(recording.stack) > 1:
                # Whoever takes its values may end what would otherwise be a cycle.
                self._seen.clear()
        else:
            value = recording.keeper.keep(value)
        is_last = len(recording.stack) == 1 and event != "yield"
        if not self.line and is_last and event == "return":
            self.line = frame.f_lineno
        if self.line and (is_last or not recording.is_full):
            recording.add(self, frame, event, value)
        self.line = 0
        recording.stack.pop()


def _is_at_yield(frame: FrameType) -> bool:
    # By version, a generator waits on the instruction that yields, just before it or just after.
    code, at = frame.f_code.co_code, frame.f_lasti
    names = [dis.opname[operation] for operation in code[at : at + 4 : 2]]
    return names[0] in ("YIELD_VALUE", "RESUME") or "YIELD_FROM" in names
