"""Several runs on one matrix, moved in step."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Mapping

from .session import RUN_LIMIT, Event, Notice, Session


class Race:
    """Sessions under one position. A run that has ended waits at its last state."""

    def __init__(self, sessions: Mapping[str, Session]) -> None:
        self.sessions = dict(sessions)
        self.notice: Notice | None = None
        self.listeners: list[Callable[[Event], None]] = []

    def tell(self, event: Event) -> None:
        for listener in tuple(self.listeners):
            listener(event)

    @property
    def position(self) -> int:
        return max(session.position for session in self.sessions.values())

    @property
    def extent(self) -> int:
        return max(session.history.extent for session in self.sessions.values())

    @property
    def at_end(self) -> bool:
        return all(session.at_end for session in self.sessions.values())

    def seek(self, position: int) -> None:
        try:
            self._each(lambda session: session.seek(position))
        finally:
            self.tell("position")

    def advance(self, count: float, seconds: float = math.inf) -> bool:
        """As ``Session.advance``: a breakpoint or an error in any run pauses them all."""
        deadline, steps = time.monotonic() + seconds, 0
        most = RUN_LIMIT + max(len(session.history) for session in self.sessions.values())
        try:
            self.notice = None
            while steps < count and self.notice is None and not self.at_end:
                self._each(lambda session: session.advance(1), skip_failed=True)
                steps += 1
                if self.position >= most:
                    self.notice = Notice.at_limit()
                if time.monotonic() > deadline or all(map(_is_over, self.sessions.values())):
                    break
        finally:
            self.tell("position")
        return self.notice is None and not all(map(_is_over, self.sessions.values()))

    def _each(self, move: Callable[[Session], object], *, skip_failed: bool = False) -> None:
        """Move every session, even after one has raised, so that they stay in step."""
        self.notice, errors = None, []
        for name, session in self.sessions.items():
            if skip_failed and _is_over(session):
                continue
            try:
                move(session)
            except Exception as error:
                errors.append(error)
            if session.notice is not None and self.notice is None:
                self.notice = session.notice._replace(text=f"{name}: {session.notice.text}")
        if errors:
            raise errors[0]


def _is_over(session: Session) -> bool:
    """Whether a run is at its end, or at the error that it has already reported."""
    failed = session.notice is not None and session.notice.kind == "error"
    return session.at_end or (failed and session.history.error is not None)
