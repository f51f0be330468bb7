"""Real data."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_EVENTS = range(1, 15)
_ATTENDED = {
    "Evelyn Jefferson": (1, 2, 3, 4, 5, 6, 8, 9),
    "Laura Mandeville": (1, 2, 3, 5, 6, 7, 8),
    "Theresa Anderson": (2, 3, 4, 5, 6, 7, 8, 9),
    "Brenda Rogers": (1, 3, 4, 5, 6, 7, 8),
    "Charlotte McDowd": (3, 4, 5, 7),
    "Frances Anderson": (3, 5, 6, 8),
    "Eleanor Nye": (5, 6, 7, 8),
    "Pearl Oglethorpe": (6, 8, 9),
    "Ruth DeSand": (5, 7, 8, 9),
    "Verne Sanderson": (7, 8, 9, 12),
    "Myra Liddel": (8, 9, 10, 12),
    "Katherina Rogers": (8, 9, 10, 12, 13, 14),
    "Sylvia Avondale": (7, 8, 9, 10, 12, 13, 14),
    "Nora Fayette": (6, 7, 9, 10, 11, 12, 13, 14),
    "Helen Lloyd": (7, 8, 10, 11, 12),
    "Dorothy Murchison": (8, 9),
    "Olivia Carleton": (9, 11),
    "Flora Price": (9, 11),
}


def southern_women() -> pd.DataFrame:
    """Which of 14 social events each of 18 women attended: 1 for present, 0 for absent.

    The table was collected by A. Davis, B. B. Gardner and M. R. Gardner (*Deep South*,
    University of Chicago Press, 1941). The names and attendances are those that the networkx
    package gives in ``davis_southern_women_graph``.

    Examples
    --------
    >>> table = southern_women()
    >>> table.shape, int(table.loc["Flora Price"].sum())
    ((18, 14), 2)
    """
    import pandas as pd

    return pd.DataFrame(
        [[int(event in events) for event in _EVENTS] for events in _ATTENDED.values()],
        index=list(_ATTENDED),
        columns=[f"E{event}" for event in _EVENTS],
    )
