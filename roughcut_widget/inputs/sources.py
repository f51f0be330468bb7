"""The one way from whatever a user hands over to a checked matrix."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..model.checks import as_problem
from ..model.errors import InputError, InputWarning, Mend, Note
from ..model.problem import Problem
from ..model.wording import counted
from .attribute_tables import as_table
from .attributes import Attributes, as_attributes, kept_columns
from .balance import balance, unbalanced
from .files.tables import Reading, read_file
from .similarity import similarity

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

    Examples
    --------
    >>> load_problem([[4, 5], [4, 5]], names=["a", "b"]).problem.column_names
    ('a', 'b')
    """
    if isinstance(source, str | os.PathLike):
        source = read_file(source)
        # Someone who named a file has no matrix in hand to convert or to pass on.
        try:
            problem, told = load_problem(
                source,
                attributes=attributes,
                drop=drop,
                names=names,
                maximize=maximize,
                balanced=balanced,
            )
        except InputError as error:
            error.args = (_for_path(error.note),)
            raise
        return Loaded(problem, tuple(map(_for_path, told)))
    from_file = isinstance(source, Reading)
    table = source.frame if from_file else source
    with collected_notes(source.notes if from_file else ()) as notes:
        if attributes or isinstance(table, Attributes):
            problem = as_problem(similarity(as_attributes(_as_given(table), drop)))
        else:
            matrix = _without(table, drop)
            if from_file:
                _refuse_text_column(matrix)
            problem = balance(matrix, maximize=maximize) if balanced else as_problem(matrix)
            if _could_be_attributes(problem):
                notes.append(ZEROS_AND_ONES)
    if names is not None:
        problem = _renamed(problem, names)
    return Loaded(problem, tuple(notes))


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


def _for_path(note: str) -> Note:
    def on_path(mend: Mend) -> Mend:
        if mend.option in ("header", "index", "sheet", "decimal", "encoding"):
            return mend._replace(call=f"read_table(path, {mend.option}={mend.value!r})")
        return mend._replace(call="balance(read_table(path))" * (mend.option == "balance"))

    return Note(*(on_path(part) if isinstance(part, Mend) else part for part in Note(note).parts))


def _as_given(table: Any) -> Any:
    return unbalanced(table) if isinstance(table, Problem) else table


def _without(matrix: Any, drop: Any) -> Any:
    if drop is None or (isinstance(drop, list | tuple) and not drop):
        return matrix

    table = as_table(_as_given(matrix))
    kept = kept_columns(table, drop)
    frame = pd.DataFrame({at: table.column(position) for at, position in enumerate(kept)})
    if table.names is not None:
        frame.index = pd.Index(table.names)
    if table.column_names is not None:
        frame.columns = pd.Index([table.column_names[position] for position in kept])
    return frame.infer_objects()


def _refuse_text_column(frame: pd.DataFrame) -> None:
    """A column of remarks makes a matrix too wide, and the shape would not say why."""
    texts = [at for at, dtype in enumerate(frame.dtypes) if dtype.kind == "O"]
    if len(texts) != 1 or frame.shape[1] < 3:
        return
    column = frame.iloc[:, texts[0]]
    if all(isinstance(cell, str) for cell in column.dropna()):
        raise InputError(
            f"Column {str(column.name)!r} holds text, and a matrix must be numbers.",
            Mend("To leave it out", "drop", [str(column.name)]),
            Mend("For objects × attributes", "attributes"),
        )


def _could_be_attributes(problem: Problem) -> bool:
    if problem.dummy_rows or problem.dummy_columns or problem.forbidden is not None:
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
    square = not problem.dummy_rows and not problem.dummy_columns
    shared = square and problem.column_names in (None, problem.names)
    return replace(problem, names=given, column_names=given if shared else problem.column_names)
