"""The Hungarian method: make zeros by shifting rows and columns, and assign along the zeros."""

from collections.abc import Iterator
from typing import Any

from ...model.checks import as_problem
from ...model.errors import InputError
from ...model.state import State
from .by_lines import ByLines
from .by_paths import ByPaths


def hungarian(matrix: Any, *, maximize: bool = True, form: str = "paths") -> Iterator[State]:
    """The steps of the Hungarian method, which always ends at the optimum.

    Subtracting one number from a whole row or column changes every assignment's total alike.
    The method subtracts until no cell is better than zero and each row can have a zero of its
    own. A state's ``matrix`` shows the zeros, ``row_offsets`` and ``offsets`` are the duals, and
    ``iteration`` counts the rows assigned. The objective is the total of those rows alone, and
    ``bound``, the sum of the duals, closes on the optimum from the other side.

    Parameters
    ----------
    matrix
        A square matrix, as for ``steps``. It is checked at once; states are computed as needed.
    maximize
        Whether to seek the largest total, or the smallest.
    form
        ``"paths"`` places one row at a time, as programs do. ``"lines"`` steps as the textbooks
        do on paper: it covers the zeros with the fewest lines, and shows how they are found.

    Examples
    --------
    >>> *_, last = hungarian([[7, 9, 2], [4, 8, 7], [9, 4, 5]])
    >>> last.assignment.tolist(), last.objective, last.stop
    ([1, 2, 0], 25.0, 'optimal')
    >>> run = hungarian([[1, 2, 3], [2, 4, 6], [3, 6, 9]], maximize=False, form="lines")
    >>> next((s.covered_rows, s.covered_columns, s.bound) for s in run if s.covered_rows)
    ((0,), (0,), 9.0)
    """
    if not isinstance(form, str) or form not in ("paths", "lines"):
        raise InputError(f"form is {form!r}, and must be 'paths' or 'lines'.")
    return (ByLines if form == "lines" else ByPaths)(as_problem(matrix), maximize).run()
