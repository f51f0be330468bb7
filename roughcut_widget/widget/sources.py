"""From whatever the user passes to a run."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from ..cells.state import Cells
from ..examples import southern_women
from ..inputs.sources import load_problem
from ..model.errors import InputError
from ..model.state import State
from ..playback.history import History, Step
from ..playback.own_solver import adopted
from ..playback.recipe import Recipe, Solver
from ..playback.session import Run


class Reading(NamedTuple):
    """How a source is to be read: keywords of ``load_problem``."""

    names: Sequence[str] | None = None
    attributes: bool = False
    drop: Sequence[str] = ()
    layout: str | None = None
    missing: str | float | None = None
    diagonal: bool = True
    capacity: Any = None

    def given(self) -> dict[str, Any]:
        """Those that the user set."""
        unset = self._field_defaults
        given = {name: value for name, value in self._asdict().items() if value is not unset[name]}
        return {name: value for name, value in given.items() if not _is_nothing(name, value)}


def open_run(
    source: Any,
    solver: Solver | None,
    reading: Reading,
    options: dict[str, Any],
    phases: bool | None,
) -> Run:
    """Check the input and compute its first state. ``phases=None`` follows the source."""
    if is_states(source):
        names, unusable = reading.names, {"solver": solver is not None}
        unusable |= {name: name != "names" for name in reading.given()}
        unusable |= {name: name != "maximize" for name in options}
        if given := [name for name, is_given in unusable.items() if is_given]:
            raise TypeError(
                f"{given[0]}= can't apply to a source that is already an iterator of states. "
                "Pass it to the function that makes the iterator, or pass the matrix instead."
            )
        states = adopted(iter(source), maximize=options.get("maximize"))
        history = History(states if names is None else _named(states, names))
        first = history[0]
        own = isinstance(first, State) and first.options is not None and first.options.phases
        history.phases = own if phases is None else phases
        return Run(history)
    if callable(source) and not hasattr(source, "shape"):
        raise InputError(
            "The source is a function. Call it, or, if it is your solver, "
            "pass SolverWidget(matrix, solver=your_function)."
        )
    if solver is not None and not callable(solver):
        raise InputError("solver must be a generator function: pass it without calling it.")
    if source is None:
        source, reading = southern_women(), reading._replace(attributes=True)
    maximize = options.get("maximize", True)
    problem, remarks = load_problem(source, maximize=maximize, **reading.given())
    recipe = Recipe(problem, solver, options)
    if "minimize" in options and not recipe.accepts("minimize"):
        raise TypeError("There is no option minimize. For costs, pass maximize=False.")
    if not recipe.maximize and not recipe.accepts("maximize"):
        remarks += (
            f"{getattr(solver, '__name__', 'The solver')} takes no maximize argument, so it is not "
            "told to minimise. It is judged against the least total all the same.",
        )
    return Run(History(recipe.start(), phases=bool(phases)), recipe, remarks)


def is_states(source: Any) -> bool:
    if isinstance(source, list | tuple):
        return len(source) > 0 and isinstance(source[0], State | Cells)
    return isinstance(source, Iterator | History)


def _is_nothing(name: str, value: Any) -> bool:
    if name == "drop":
        return value is None or (isinstance(value, list | tuple) and not value)
    return name == "attributes" and not value


def _named(states: Iterator[Step], names: Sequence[str]) -> Iterator[Step]:
    for first in states:
        if not isinstance(first, State):
            raise InputError("names= can't rename machine cells. Pass cell_steps a DataFrame.")
        named = load_problem(first.problem, names=names, maximize=first.maximize).problem
        problem = replace(first.problem, names=named.names, column_names=named.column_names)
        for state in chain([first], states):
            assert isinstance(state, State)
            yield state.replace(problem=problem)
