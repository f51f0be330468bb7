"""Widgets whose changes can wait, to travel in another widget's message."""

from __future__ import annotations

from collections.abc import Iterable


class Kept:
    """A message each would outweigh the data, and let the browser paint half a step."""

    #: The traits that await a message, or ``None`` while the widget sends its own.
    unsent: set[str] | None = None

    def send_state(self, key: str | Iterable[str] | None = None) -> None:
        if self.unsent is None or key is None:
            super().send_state(key)  # type: ignore[misc]
        else:
            self.unsent.update([key] if isinstance(key, str) else key)
