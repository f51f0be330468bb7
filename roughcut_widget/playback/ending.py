"""Computing the rest of a run, before it is written out."""

from __future__ import annotations

from contextlib import suppress
from copy import copy
from typing import Literal, NamedTuple

from ..model.state import State
from .history import History
from .own_solver import describe
from .session import RUN_LIMIT, spare_steps


class Ending(NamedTuple):
    """Why there are no more steps, with a sentence unless the solver simply ended."""

    kind: Literal["done", "error", "limit"]
    message: str = ""


def complete(history: History) -> Ending:
    """Pull the run to its end, or to a limit. A solver's error is returned and not raised."""
    first, most = history[0], RUN_LIMIT + spare_steps(history[0])
    if isinstance(first, State) and first.options is not None:
        most += 20 * len(first.problem)
    # The history keeps what its source raised.
    with suppress(Exception):
        while len(history.wholes) <= most and history.pull():
            pass
    if history.done:
        return Ending("done")
    if history.error is not None:
        return Ending("error", describe(history.error))
    return Ending(
        "limit",
        f"The solver had not ended after {len(history.wholes) - 1:,} steps, "
        "so the run is cut off there.",
    )


def in_grain(history: History, phases: bool) -> History:
    """The states so far with the phases switch set, leaving ``history`` as it is. Never pull it."""
    if history.phases == phases:
        return history
    twin = copy(history)
    twin.phases = phases
    return twin
