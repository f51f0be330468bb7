"""Keeps a loop in Python from flooding the browser with frames."""

import asyncio
import threading
import time
from collections.abc import Callable

_BURST = 30
_PER_SECOND = 15

Timer = threading.Timer | asyncio.TimerHandle


def call_later(seconds: float, action: Callable[[], None]) -> Timer:
    """On a thread, which runs even while a cell does. In WebAssembly there is only the loop."""
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    try:
        timer.start()
    except RuntimeError:
        return asyncio.get_event_loop().call_later(seconds, action)
    return timer


class Throttle:
    """Runs ``action`` at once while calls are few, and once more after a rush of them.

    The Jupyter server drops messages beyond 1,000 a second, which would leave the views stale.
    """

    def __init__(self, action: Callable[[], None]) -> None:
        self._action = action
        self._allowance, self._then = float(_BURST), time.monotonic()
        self._timer: Timer | None = None

    def __call__(self) -> None:
        now = time.monotonic()
        self._allowance = min(_BURST, self._allowance + (now - self._then) * _PER_SECOND)
        self._then = now
        if self._allowance >= 1:
            self._allowance -= 1
            self.cancel()
            self._action()
        elif self._timer is None:
            self._timer = call_later(2 / _PER_SECOND, self._catch_up)

    def cancel(self) -> None:
        timer, self._timer = self._timer, None
        if timer is not None:
            timer.cancel()

    def _catch_up(self) -> None:
        self._timer = None
        self._action()
