"""How to make a run again: a matrix, a solver and its options."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..debugging.tracing import Origin
from ..model.errors import InputError
from ..model.problem import Problem
from ..model.state import State
from ..solvers.steps import steps
from .history import Step
from .own_solver import adopted

Solver = Callable[..., Iterator[Any]]


@dataclass(frozen=True)
class Recipe:
    """All that is needed to start a run. ``solver=None`` is the rough cut."""

    problem: Problem
    solver: Solver | None = None
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def maximize(self) -> bool:
        return bool(self.options.get("maximize", True))

    def accepts(self, option: str) -> bool:
        """Whether the solver takes this keyword."""
        return Origin(self.solver or steps).accepts(option)

    def start(self, after: State | None = None) -> Iterator[Step]:
        """A fresh generator: from the beginning, or from the assignment of ``after``."""
        if self.solver is None:
            return steps(self.problem, **self.options)
        options = dict(self.options)
        if not self.accepts("maximize"):
            # The views still need the direction, to place the optimum and flag setbacks.
            options.pop("maximize", None)
        if after is not None:
            options["start"] = after.assignment.copy()
        lent = self.problem.lend()
        source = self.solver(lent, **options)
        if isinstance(source, list | tuple):
            source = iter(source)
        if not isinstance(source, Iterator):
            raise InputError(
                f"The solver returned {type(source).__name__}, not a generator. "
                "Pass solver=trace(your_function) to step through it line by line, or use "
                "`yield State(matrix=..., assignment=...)` in place of `return`."
            )
        return adopted(source, self.problem, self.options.get("maximize"), after, lent)
