"""An exchange as one state, and as its three phases."""

from __future__ import annotations

from dataclasses import replace

from ...model.options import Options
from ...model.state import State
from . import messages
from .pseudocode import following


def split(previous: State, whole: State) -> tuple[State, State, State]:
    """The select, assign and subtract states of the exchange that led from one state to the next.

    >>> from roughcut_widget import steps
    >>> start, exchange, _ = steps([[4, 5], [4, 5]])
    >>> [state.phase for state in split(start, exchange)]
    ['select', 'assign', 'subtract']
    """
    options = _with_phases(whole.options, True)
    shared = {
        "options": options,
        "pair": whole.pair,
        "differences": whole.differences,
        "increment": whole.increment,
        "_offsets": previous._offsets,
    }
    before = {
        "iteration": previous.iteration,
        "objective": previous.objective,
        "_assignment": previous._assignment,
    }
    return (
        following(whole, "select", **shared, **before, _message=messages.select),
        following(whole, "assign", **shared, _message=messages.assign),
        whole.replace(options=options, _message=messages.subtract),
    )


def whole(subtract: State) -> State:
    """A subtract phase as the one state that stands for its whole exchange."""
    options = _with_phases(subtract.options, False)
    return subtract.replace(options=options, _message=messages.exchange)


def _with_phases(options: Options | None, phases: bool) -> Options | None:
    if options is None or options.phases == phases:
        return options
    return replace(options, phases=phases)
