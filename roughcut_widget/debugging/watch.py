"""Running a user's code with its output caught, and stopping it if it never comes back."""

from __future__ import annotations

import dis
import io
import sys
import threading
import time
from collections.abc import Callable
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any, NoReturn, TypeVar

from ..model.errors import InputError
from .source import Source
from .users_code import is_library, place

#: A solver is stopped after this many lines or seconds with no yield. Both grow with m² above
#: ``_ROOMY_FROM`` rows, where one honest pass over the pairs takes that many.
LINE_LIMIT = 5_000_000
SECONDS_LIMIT = 20
#: What is printed at one step is cut to this many characters.
MOST_OUTPUT = 5_000

_ROOMY_FROM = 300
_LINES_PER_CHECK = 250

Result = TypeVar("Result")
Tracer = Callable[[FrameType, str, Any], Any]


class NeverEnds(InputError):
    """The solver was stopped at a limit."""


class Watch:
    """Counts the lines that a user's code runs, by ``sys.settrace``. Subclasses do more."""

    def __init__(self, root: CodeType | None, size: int, most_lines: int = LINE_LIMIT) -> None:
        # The solver's own file is the user's, even if it has been installed.
        self._file = None if root is None else root.co_filename
        self._usual_lines = most_lines
        self.fit(size)
        #: The lines left until ``check`` is due. Each line event must count it down.
        self.countdown = self._lines = 0
        self._seconds = self._checked_at = 0.0
        self._output = _Output()
        self._verdict = ""
        self._is_running = False

    def fit(self, size: int) -> None:
        """Set the limits for a matrix of this many rows."""
        room = max(1, round((size / _ROOMY_FROM) ** 2))
        self.most_lines, self._most_seconds = self._usual_lines * room, SECONDS_LIMIT * room

    def run(self, call: Callable[[], Result], *, traced: bool = True) -> Result:
        """What ``call`` returns. Whoever traced or took the output before has it back after."""
        self.countdown, self._lines = _LINES_PER_CHECK, 0
        self._seconds, self._checked_at = 0.0, time.monotonic()
        tracer, stdout = sys.gettrace(), sys.stdout
        self._output.open(stdout)
        sys.stdout, self._is_running = self._output, True
        try:
            if traced:
                sys.settrace(self._called)
            result = call()
        except _Stop:
            pass
        finally:
            self._is_running = False
            if traced:
                sys.settrace(tracer)
            sys.stdout, self._output.thread = stdout, None
        if self._verdict:
            raise NeverEnds(self._verdict)
        return result

    def printed(self) -> str:
        """The output since this was last asked."""
        return self._output.take()

    def is_users(self, code: CodeType) -> bool:
        return code.co_filename == self._file or not is_library(code.co_filename)

    def entered(self, frame: FrameType) -> Tracer:
        """The tracer for a frame of the user's that begins or resumes."""
        return self.count

    def count(self, frame: FrameType, event: str, _: Any) -> None:
        """The plainest tracer. In returning nothing, it stays on its frame."""
        self.countdown -= 1
        if self.countdown <= 0 and event == "line":
            self.check(frame)
        elif event == "opcode":
            self.check_spin(frame)

    def check_spin(self, frame: FrameType) -> None:
        """For each opcode event, which only a function with an empty loop gets."""
        if frame.f_lasti in _spins(frame.f_code):
            self.stop(frame, "began an endless loop that does nothing")

    def check(self, frame: FrameType) -> None:
        self._lines += _LINES_PER_CHECK
        if self._verdict or self._lines >= self.most_lines:
            self.stop(frame, f"ran {self.most_lines:,} lines with no yield or end, the limit")
        # One long call to a library is no endless loop, so it counts for a few seconds only.
        before, self._checked_at = self._checked_at, time.monotonic()
        self._seconds += min(self._checked_at - before, SECONDS_LIMIT / 4)
        if self._seconds > self._most_seconds:
            self.stop(frame, f"ran {self._most_seconds:,} seconds with no yield or end, the limit")
        self.countdown = _LINES_PER_CHECK

    def stop(self, frame: FrameType, why: str) -> NoReturn:
        """End the run from inside a tracer."""
        self._verdict = self._verdict or (
            f"The solver {why}, and was stopped{self._loop_around(frame)}. "
            f"{place(frame.f_code, frame.f_lineno)}"
        )
        self.countdown = 0
        raise _Stop(self._rearm)

    def _called(self, frame: FrameType, _: str, __: Any) -> Tracer | None:
        if not self.is_users(frame.f_code):
            return None
        if _spins(frame.f_code):
            frame.f_trace_opcodes = True
        return self.entered(frame)

    def _loop_around(self, innermost: FrameType) -> str:
        for frame in self._users_frames(innermost):
            if loops := Source(frame.f_code).loops_around(frame.f_lineno, "while"):
                return f" in the loop that begins at line {loops[-1]}"
        return ""

    def _users_frames(self, frame: FrameType | None) -> list[FrameType]:
        """Those of this run, innermost first."""
        frames = []
        while frame is not None and frame.f_code is not Watch.run.__code__:
            frames += [frame] * self.is_users(frame.f_code)
            frame = frame.f_back
        return frames

    def _rearm(self) -> None:
        if self._is_running:
            for frame in self._users_frames(sys._getframe()):
                frame.f_trace = self.count
            sys.settrace(self._called)


@lru_cache(maxsize=256)
def _spins(code: CodeType) -> frozenset[int]:
    """The jumps to themselves that ``while True: pass`` compiles to. They raise no line event."""
    jumps = (it for it in dis.get_instructions(code) if it.opname.startswith("JUMP"))
    return frozenset(jump.offset for jump in jumps if jump.argval == jump.offset)


def too_many_yields(generator: object, count: int) -> NeverEnds:
    frame = getattr(generator, "gi_frame", None)
    where = "" if frame is None else f" {place(frame.f_code, frame.f_lineno)}"
    return NeverEnds(f"The solver yielded {count:,} times, the limit, and was stopped.{where}")


class _Stop(BaseException):
    """Unwinds a solver. ``except Exception`` can't catch it, but a bare ``except`` can."""

    def __del__(self) -> None:
        # Python drops a tracer that raises, so a solver that swallowed this would run for ever.
        self.args[0]()


class _Output(io.TextIOBase):
    """Stands in for standard output. What other threads write passes through."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self.thread: int | None = None
        self._real: Any = None
        self._text, self._dropped = "", 0

    def open(self, real: Any) -> None:
        self.thread, self._real = threading.get_ident(), real

    def writable(self) -> bool:
        return True

    def write(self, text: str) -> int:
        if self.thread != threading.get_ident():
            return int(self._real.write(text))
        kept = text[: MOST_OUTPUT - len(self._text)]
        self._text += kept
        self._dropped += len(text) - len(kept)
        return len(text)

    def take(self) -> str:
        text, dropped = self._text, self._dropped
        self._text, self._dropped = "", 0
        return f"{text}… and {dropped:,} more characters\n" if dropped else text
