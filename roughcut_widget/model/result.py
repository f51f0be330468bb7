"""A state as a table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .arrays import Ints
from .problem import Problem

if TYPE_CHECKING:
    import pandas as pd


def result_frame(problem: Problem, assignment: Ints, labels: Ints) -> pd.DataFrame:
    """A row per object: its column, that cell's original value, and its cluster.

    A balanced problem gets a ``note`` column too, which says who is left out and who is on a
    forbidden cell. A dummy row is listed, since it names a column that is left out. With
    capacities it would only stand for a free place, and is not.
    """
    import pandas as pd

    rows = np.arange(len(problem))
    values = np.where(assignment < 0, np.nan, problem.cells(rows, assignment))
    columns: Any = np.where(assignment < 0, -1, problem.real_columns[assignment])
    if problem.column_names is not None:
        columns = [None if column < 0 else problem.column_names[column] for column in assignment]
    table = {"column": columns, "value": values, "cluster": labels.copy()}
    if problem.forbidden is not None or problem.dummy_rows or problem.dummy_columns:
        notes = np.full(len(rows), "", dtype=object)
        notes[list(problem.dummy_rows)] = "column left out"
        notes[np.isin(assignment, problem.dummy_columns)] = "left out"
        if problem.forbidden is not None:
            notes[problem.forbidden[rows, assignment]] = "forbidden"
        notes[assignment < 0] = "unassigned"
        table["note"] = notes
    index = pd.RangeIndex(len(rows)) if problem.names is None else pd.Index(problem.names)
    frame = pd.DataFrame(table, index=index.rename("row"))
    return frame if problem.capacities is None else frame.iloc[: len(problem.block)]
