"""States from a user's own generator, completed so that every view can draw them."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import suppress
from types import GeneratorType
from typing import Any

from ..cells.state import Cells
from ..debugging.deriving import completed
from ..debugging.generators import GeneratorWatch
from ..debugging.users_code import describe, is_ours, place
from ..model.arrays import Floats
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.state import Method, State
from .history import EPILOGUE, Step

__all__ = ["adopted", "describe"]

_UNSEEN = Method("Your solver")


def adopted(
    source: Iterator[Any],
    problem: Problem | None = None,
    maximize: bool | None = None,
    after: State | None = None,
    lent: Floats | None = None,
) -> Generator[Step, None, State | None]:
    """Check what ``source`` yields, and derive all that a user's state leaves out.

    ``problem`` is the original matrix, if it is known; otherwise the first state's is.
    ``after`` is the state that the source carries on from, and ``lent`` the array it was given.
    """
    watch = None
    if isinstance(source, GeneratorType) and source.gi_frame and not is_ours(source.gi_code):
        watch = GeneratorWatch(source, problem, lent)
    previous: Step | None = after
    while True:
        try:
            state = next(source) if watch is None else watch.next()
            if complaint := _complaint(state, previous, problem):
                if watch is not None:
                    complaint += f" {place(watch.frames[-1].f_code, watch.frames[-1].f_lineno)}"
                raise InputError(complaint)
        except StopIteration:
            return _epilogue(watch, previous, None)
        except Exception as error:
            # An exception of the user's own may refuse attributes.
            with suppress(AttributeError):
                setattr(error, EPILOGUE, _epilogue(watch, previous, error))
            raise
        if isinstance(state, State):
            problem, is_bare = problem or state.problem, state.method is None
            if watch is not None:
                state = watch.annotated(state)
            if is_bare:
                state = completed(state, previous, problem, maximize)
                state = state if state.method else state.replace(method=_UNSEEN)
            elif state.variables.function and watch is None and maximize is not None:
                state = _directed(state, maximize)
        elif watch is not None:
            print(watch.printed(), end="")
        previous = state
        yield state


def _epilogue(watch: GeneratorWatch | None, last: object, error: Exception | None) -> State | None:
    if watch is not None and isinstance(last, State):
        return watch.epilogue(last, error)
    if watch is not None:
        # With no state, there is no Inspect panel to show it.
        print(watch.printed(), end="")
    return None


def _directed(state: State, maximize: bool) -> State:
    """A traced state, judged in the run's direction, which its function may not be told."""
    if state.maximize == maximize:
        return state
    if state.differences is not None and state.increment is not None:
        gains = 0.0 - state.differences[0], 0.0 - state.differences[1]
        state = state.replace(differences=gains, increment=0.0 - state.increment)
    return state.replace(maximize=maximize)


def _complaint(state: object, previous: Step | None, problem: Problem | None) -> str | None:
    mend = "Yield State(matrix=..., assignment=...), or pass solver=trace(your_function)."
    if not isinstance(state, State | Cells):
        kind = "None" if state is None else f"a value of type {type(state).__name__}"
        return f"The solver yielded {kind}, not a State. {mend}"
    if previous is not None and isinstance(state, State) != isinstance(previous, State):
        return "The solver yielded both State and Cells. One run holds one kind."
    if isinstance(state, State) and problem is not None and len(state.problem) != len(problem):
        return (
            f"The solver yielded a state with {len(state.problem)} rows, but the run has "
            f"{len(problem)}. Pass the original matrix to State."
        )
    return None
