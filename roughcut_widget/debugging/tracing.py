"""``trace``: any function as a solver that steps line by line."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from functools import partial, wraps
from types import CodeType
from typing import Any, NamedTuple

import numpy as np

from ..model.arrays import Versioned
from ..model.checks import as_problem
from ..model.errors import InputError
from ..model.faults import Fault
from ..model.state import State
from ..model.variables import Text, Variables, text_of
from ..model.wording import listed
from .answers import columns_in, drawable, flaw_in
from .deriving import completed, total_sentence
from .recording import STEP_LIMIT, Record, Recording
from .users_code import describe, headline, is_ours, place

#: The ``stop`` of a traced function's last state.
RETURNED = "returned"

_ORIGIN = "_roughcut_traced"


class Origin(NamedTuple):
    """The user's own function behind a solver, and the variable that holds its assignment."""

    function: Callable[..., Any]
    variable: str = "assignment"

    @classmethod
    def of(cls, solver: Callable[..., Any]) -> Origin:
        return getattr(solver, _ORIGIN, None) or cls(solver)

    @property
    def code(self) -> CodeType | None:
        function = self.function
        while isinstance(function, partial):
            function = function.func
        function = inspect.unwrap(function)
        return getattr(function, "__code__", getattr(type(function).__call__, "__code__", None))

    @property
    def name(self) -> str:
        return getattr(self.function, "__name__", self.code.co_name if self.code else "solver")

    def accepts(self, option: str) -> bool:
        """Whether the function takes this keyword."""
        try:
            inspect.signature(self.function).bind_partial(**{option: None})
        except TypeError:
            return False
        except ValueError:
            return True
        return True


def trace(
    function: Callable[..., Any], *, assignment: str = "assignment"
) -> Callable[..., Iterator[State]]:
    """Make a solver of any function or generator of the matrix, with a state for each line run.

    It follows your own helpers, and no library. The first 20,000 lines each get a state; after
    those the function runs on to its last.

    Parameters
    ----------
    function
        It is called with a copy of the matrix, as an array of floats, and with any options.
    assignment
        The local variable that holds each row's column: a list, an array, a dict or a list of
        pairs. What the function returns, if that is an assignment, has the last word.

    Examples
    --------
    >>> def backwards(matrix):
    ...     assignment = list(range(len(matrix)))
    ...     assignment.reverse()
    ...     return assignment
    >>> [state.objective for state in trace(backwards)([[1, 5], [7, 2]])]
    [0.0, 3.0, 12.0, 12.0]
    """
    if not callable(function):
        raise InputError(
            f"trace needs a function, and was given {type(function).__name__}. "
            "Pass the function without calling it."
        )
    if not (isinstance(assignment, str) and assignment.isidentifier()):
        raise InputError(f"assignment is {assignment!r:.60}, and must be a variable's name.")
    origin = Origin(Origin.of(function).function, assignment)

    @wraps(origin.function)
    def solver(matrix: Any, *arguments: Any, **options: Any) -> Iterator[State]:
        recording = Recording(origin.name, origin.code, as_problem(matrix), assignment)
        maximize = bool(options.get("maximize", True))
        return _states(
            recording, lambda lent: origin.function(lent, *arguments, **options), maximize
        )

    setattr(solver, _ORIGIN, origin)
    return solver


def as_solver(function: Callable[..., Any]) -> Callable[..., Iterator[State]]:
    """The package's solvers as they are, and a user's function or generator traced."""
    origin = Origin.of(function)
    if origin.code is not None and is_ours(origin.code):
        return function
    return trace(function, assignment=origin.variable)


def _states(recording: Recording, call: Callable[..., Any], maximize: bool) -> Iterator[State]:
    recording.make(call)
    records, error = recording.records, recording.error
    if isinstance(error, StopIteration | SystemExit):
        # As they are, one would be lost in this generator, and the other would end the program.
        error = InputError(describe(error))
    if error is not None and not records:
        raise error
    if error is None:
        _conclude(recording)
    previous, columns = None, None
    for record in records:
        state = _state(recording, record, previous, record.columns is not columns, maximize)
        if record is records[-1] and error is None and previous is not None:
            state = state.replace(phase="stop", stop=RETURNED, pair=None, differences=None)
            state = state.replace(increment=None, _message=partial(_last_sentence, record))
        previous, columns = state, record.columns
        yield state
    if error is not None:
        raise error


def _conclude(recording: Recording) -> None:
    """Give the last record the answer, and lay any flaw in it at the line that made it."""
    records, problem = recording.records, recording.problem
    if not records:
        # A compiled function, which has no lines.
        nothing = Versioned(np.full(len(problem), -1, np.intp))
        variables = Variables(recording.listing.method.name, {}, {})
        records.append(Record("return", None, 0, (), variables, recording.printed(), nothing, None))
        records[0].value = recording.keeper.keep(recording.result)
    last, answer = records[-1], columns_in(recording.result, len(problem))
    if answer is not None and not np.array_equal(answer, last.columns.array()):
        last.columns = Versioned(answer)
    elif answer is None and not recording.has_assignment:
        text = (
            f"No assignment was found: there is no variable named {recording.variable}, and none "
            "is returned. Return each row's column, or name the variable in trace(assignment=...)."
        )
        last.faults += (Fault("answer", f"{text} {_place(last)}".strip()),)
        return
    answer = last.columns.array()
    if flaw := flaw_in(answer, problem):
        culprit, (text, rows) = last, flaw
        for record in reversed(records) if rows else ():
            if record.columns is not culprit.columns:
                columns = record.columns.array()
                if len(columns) <= max(rows) or (columns[rows] != answer[rows]).any():
                    break
            culprit = record
        culprit.faults += (Fault("answer", f"The answer {text}. {_place(culprit)}".strip()),)


def _state(
    recording: Recording, record: Record, previous: State | None, has_moved: bool, maximize: bool
) -> State:
    problem, listing = recording.problem, recording.listing
    fields: dict[str, Any] = {
        "method": listing.method,
        "line": None if record.code is None else listing.position(record.code, record.line),
        "callers": record.callers,
        "variables": record.variables,
        "output": record.output,
        "faults": record.faults,
        "_working": record.working,
        "_message": partial(_sentence, record),
    }
    if isinstance(record.value, State) and len(record.value.problem) == len(problem):
        own = record.value.replace(**fields | {"_message": record.value._message})
        return completed(own.replace(problem=problem), previous, problem, maximize)
    if previous is None or has_moved:
        shown = np.full(len(problem), -1, np.intp) if previous is None else previous.assignment
        columns = drawable(record.columns.array(), shown, is_last=record is recording.records[-1])
        if previous is None or (columns != shown).any():
            if previous is not None and not record.is_after_gap:
                fields["_message"] = None
            state = State.of(problem=problem, _assignment=Versioned(columns), **fields)
            return completed(_with_offsets(state, previous), previous, problem, maximize)
    carried = ("problem", "objective", "maximize", "_assignment", "_offsets", "_row_offsets")
    fields |= {name: getattr(previous, name) for name in carried}
    return State.of(iteration=previous.iteration + 1, **fields)


def _with_offsets(state: State, previous: State | None) -> State:
    if previous is None:
        return state
    return state.replace(_offsets=previous._offsets, _row_offsets=previous._row_offsets)


def _place(record: Record) -> str:
    return "" if record.code is None else place(record.code, record.line)


def _sentence(record: Record, _: State) -> str:
    variables, line = record.variables, f"Line {record.line}"
    name = variables.function
    if record.event == "call":
        return f"{name} is called." if record.callers else f"{name} begins."
    if record.event == "return":
        return f"{name} returns {text_of(record.value, 60)}."
    if record.event == "raise":
        return f"{line} raises {headline(record.value).rstrip('.')[:200]}."
    endings = {
        "true": ": the test is true",
        "false": ": the test is false",
        "loop_end": ": the loop has no more turns",
        "yield": " yields",
        "stopped": " is where the solver was stopped",
    }
    if record.event in endings:
        return f"{line}{endings[record.event]}."
    changes = [f"{it} is {text_of(Text(variables.text(it)), 40)}" for it in variables.changed]
    if changes:
        return f"{line}: now {listed(changes, most=3)}."
    return f"{line} prints." if record.output else f"{line} changes no variable."


def _last_sentence(record: Record, state: State) -> str:
    gap = f"Lines after the first {STEP_LIMIT:,} have no steps. " * record.is_after_gap
    returns = "ends" if record.value is None else f"returns {text_of(record.value, 60)}"
    return f"{gap}{record.variables.function} {returns}. {total_sentence(state)}"
