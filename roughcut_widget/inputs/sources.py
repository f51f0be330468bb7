"""The one way from whatever a user hands over to a checked matrix."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..model.attributes import Attributes
from ..model.checks import MAX_ROWS, as_grid, as_problem
from ..model.errors import InputError, InputWarning, Mend, Note, warn
from ..model.grids import PLACEHOLDERS
from ..model.outcome import ranks_of
from ..model.problem import Problem
from ..model.wording import counted, listed
from .attribute_tables import as_table
from .attributes import as_attributes, kept_columns
from .balance import balance, unbalanced
from .files.layouts.choices import AS_CHOICES
from .files.layouts.long import AS_LIST
from .files.options import OPTIONS
from .files.tables import Reading, read_file, read_frame
from .similarity import similarity
from .yes_no import MARKS

if TYPE_CHECKING:
    import pandas as pd

_AS_ATTRIBUTES = Mend("For objects × attributes", "attributes")
_REMARKS = re.compile(r"\b(notes?|remarks?|comments?|timestamp|e-?mail)\b", re.IGNORECASE)
_AS_RANKS = Mend("To give people the choices that they put first", "maximize", False)
ZEROS_AND_ONES = Note(
    "This square table of 0s and 1s was read as a matrix.",
    Mend("If it is objects × attributes", "attributes"),
)


class Loaded(NamedTuple):
    """A checked matrix, and what the user must be told about how it came to be."""

    problem: Problem
    notes: tuple[str, ...]


def load_problem(
    source: Any,
    *,
    attributes: bool = False,
    drop: Any = (),
    names: Iterable[Any] | None = None,
    maximize: bool = True,
    balanced: bool = False,
    layout: str | None = None,
    missing: str | float | None = None,
    diagonal: bool = True,
    capacity: Any = None,
) -> Loaded:
    """Read and check a source. It warns of nothing: the caller shows the notes.

    Parameters
    ----------
    source
        A matrix or table of any kind, a path, or the ``Reading`` of a file.
    attributes
        Whether it is objects × attributes, to be passed through ``similarity``.
    drop
        The name of a column to leave out, or several.
    names
        New names for the rows, and for the columns unless they have different ones of their own.
    maximize
        The direction of the run, which sets the sign of any penalty.
    balanced
        Whether to pass a matrix through ``balance``.
    layout
        As for ``read_table``. It applies to a path, a DataFrame or lists.
    missing, diagonal, capacity
        As for ``balance``. Each implies ``balanced``.

    Examples
    --------
    >>> load_problem([[4, 5], [4, 5]], names=["a", "b"]).problem.column_names
    ('a', 'b')
    """
    is_path = isinstance(source, str | os.PathLike)
    rules = {
        "missing": missing,
        "capacity": capacity,
        "diagonal": None if diagonal is True else diagonal,
    }
    rules = {option: value for option, value in rules.items() if value is not None}
    try:
        if is_path:
            source = read_file(source, layout=layout)
        elif layout not in (None, "table"):
            import pandas as pd

            source = read_frame(pd.DataFrame(_as_given(source)), layout or "")
        reading = source if isinstance(source, Reading) else None
        table = source if reading is None else reading.frame
        with collected_notes(reading.notes if reading else ()) as notes:
            if attributes or isinstance(table, Attributes):
                for option in rules:
                    mend = Mend("For objects × attributes", option, option == "diagonal" or None)
                    raise InputError("Only a matrix has forbidden cells and capacities.", mend)
                problem = as_problem(similarity(as_attributes(_as_given(table), drop)))
            else:
                problem = matrix_problem(_without(table, drop), reading, maximize, balanced, rules)
                notes += second_thoughts(problem, maximize)
    except InputError as error:
        error.args = (_for_widget(error.note, is_path),)
        raise
    if names is not None:
        problem = _renamed(problem, names)
    return Loaded(problem, tuple(_for_widget(note, is_path) for note in notes))


def matrix_problem(
    matrix: Any, reading: Reading | None, maximize: bool, balanced: bool, rules: dict[str, Any]
) -> Problem:
    """A matrix under ``balance``'s keywords, and what is known of the file that it came from."""
    if reading is not None:
        if reading.doubt:
            raise InputError(reading.doubt)
        if reading.layout == "choices" and maximize:
            raise InputError("Choices become ranks, of which 1 is the best.", _AS_RANKS)
        matrix = _without_remarks(matrix)
        if reading.capacity:
            kept = {name: count for name, count in reading.capacity.items() if name in matrix}
            rules = {"capacity": kept} | rules
    if balanced or rules:
        return balance(matrix, maximize=maximize, **rules)
    try:
        return as_problem(matrix)
    except InputError as error:
        if reading is None:
            raise
        shape = error.note
    # Padding would not mend the blanks of a file, so they are told first.
    if matrix.shape[0] != matrix.shape[1] and max(matrix.shape) <= MAX_ROWS:
        try:
            as_grid(matrix)
        except InputError as error:
            mends = () if "attributes" in [m.option for m in error.note.mends] else [_AS_ATTRIBUTES]
            raise InputError(error.note, *mends) from None
    raise InputError(shape)


def second_thoughts(problem: Problem, maximize: bool) -> list[Note]:
    """Notes on a matrix that may not be what the user takes it for."""
    if _could_be_attributes(problem):
        return [ZEROS_AND_ONES]
    if maximize and len(problem.block) > 2 and ranks_of(problem) is not None:
        return [Note("The values look like ranks, and the largest total is sought.", _AS_RANKS)]
    return []


@contextmanager
def collected_notes(known: Iterable[str] = ()) -> Iterator[list[str]]:
    """Gather the block's input warnings in a list, once each. Other warnings go their way.

    An ``InputError`` gets the notes so far, since a wrong guess about a file may be its cause.
    """
    notes = list(known)
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        show = warnings.showwarning

        def collect(message: Warning | str, category: type[Warning], *rest: Any) -> None:
            if not isinstance(message, InputWarning):
                show(message, category, *rest)
            elif message.note not in notes:
                notes.append(message.note)

        warnings.showwarning = collect  # type: ignore[assignment]
        try:
            yield notes
        except InputError as error:
            error.args = (Note(error.note, *notes),)
            raise


def _for_widget(note: str, is_path: bool) -> Note:
    """The note with the calls that work where a widget takes the source."""

    def reworded(mend: Mend) -> Mend:
        if mend.option in ("attributes", "missing", "diagonal"):
            return mend._replace(call="")
        if not is_path or mend.option in ("layout", "python"):
            return mend
        if mend.option in OPTIONS:
            return mend._replace(call=f"read_table(path, {mend.option}={mend.value!r})")
        return mend._replace(call="balance(read_table(path))" * (mend.option == "balance"))

    return Note(*(reworded(part) if isinstance(part, Mend) else part for part in Note(note).parts))


def _as_given(table: Any) -> Any:
    return unbalanced(table) if isinstance(table, Problem) else table


def _without(matrix: Any, drop: Any) -> Any:
    if drop is None or (isinstance(drop, list | tuple) and not drop):
        return matrix
    import pandas as pd

    table = as_table(_as_given(matrix))
    kept = kept_columns(table, drop)
    if isinstance(matrix, pd.DataFrame):
        return matrix.iloc[:, kept].infer_objects()
    frame = pd.DataFrame({at: table.column(position) for at, position in enumerate(kept)})
    if table.names is not None:
        frame.index = pd.Index(table.names)
    if table.column_names is not None:
        frame.columns = pd.Index([table.column_names[position] for position in kept])
    return frame.infer_objects()


def _without_remarks(frame: pd.DataFrame) -> pd.DataFrame:
    """The matrix less its columns of words, if they are plainly remarks. Others are refused."""
    words = {}
    for at in (at for at, dtype in enumerate(frame.dtypes) if dtype.kind == "O"):
        cells = set(frame.iloc[:, at].dropna())
        if (
            all(isinstance(cell, str) for cell in cells)
            and not {c.lower() for c in cells} <= PLACEHOLDERS
        ):
            words[str(frame.columns[at])] = cells
    if not words:
        return frame
    labels, width = list(words), frame.shape[1]
    is_square = len(frame) == width - len(words) > max(len(words), 1)
    if is_square or (len(words) < width and all(map(_REMARKS.search, labels))):
        warn(f"Left out, as words and not values: {listed([repr(label) for label in labels])}.")
        return frame.loc[:, [str(label) not in words for label in frame.columns]]
    is_shared = len(set().union(*words.values())) < sum(map(len, words.values()))
    are_marks = all(cell.lower() in MARKS for cells in words.values() for cell in cells)
    which = (
        f"Column {labels[0]!r} holds"
        if len(words) == 1
        else f"Columns {listed([repr(label) for label in labels])} hold"
    )
    raise InputError(
        f"{which} text, and a matrix must be numbers.",
        Mend(f"To leave {'it' if len(words) == 1 else 'them'} out", "drop", labels)
        if len(words) < min(width - 1, 6)
        else "",
        AS_CHOICES if (is_shared or len(words) == width) and not are_marks else "",
        AS_LIST
        if width in (2, 3) and len(words) < width and labels[0] == str(frame.columns[0])
        else "",
        _AS_ATTRIBUTES,
    )


def _could_be_attributes(problem: Problem) -> bool:
    if problem.block.shape != problem.shape or problem.forbidden is not None or problem.capacities:
        return False
    return all(np.all((row == 0) | (row == 1)) for row in problem.values)


def _renamed(problem: Problem, names: Iterable[Any]) -> Problem:
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError(f"names is {names!r}, and must be a list with one name per row.")
    given = tuple(str(name) for name in names)
    rows = len(problem) - len(problem.dummy_rows)
    if len(given) != rows:
        raise InputError(
            f"names has {counted(len(given), 'name')}, and the matrix has {counted(rows, 'row')}. "
            "Give one name per row."
        )
    given += tuple(f"dummy {number + 1}" for number in range(len(problem.dummy_rows)))
    square = problem.block.shape == problem.shape and problem.capacities is None
    shared = square and problem.column_names in (None, problem.names)
    return replace(problem, names=given, column_names=given if shared else problem.column_names)
