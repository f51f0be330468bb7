"""Small matrices, each named for its lesson. No run here turns on how a tie is broken."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..model.arrays import Ints

if TYPE_CHECKING:
    import pandas as pd


def workers_and_jobs() -> pd.DataFrame:
    """How well each of five trades does each of five jobs, from 1 to 9. The scores are invented.

    Three workers are best at the same job, so they can't all have their first choice. Three
    exchanges reach the optimum, and in the last one a worker loses for the good of the total.

    Examples
    --------
    >>> workers_and_jobs()
               Door  Fence  Patio  Roof  Wall
    Joiner        9      7      2     8     3
    Glazier       9      5      2     7     6
    Plasterer     9      1      3     8     7
    Labourer      7      9      8     8     7
    Paver         2      1      9     8     4
    """
    import pandas as pd

    return pd.DataFrame(
        [[9, 7, 2, 8, 3], [9, 5, 2, 7, 6], [9, 1, 3, 8, 7], [7, 9, 8, 8, 7], [2, 1, 9, 8, 4]],
        index=["Joiner", "Glazier", "Plasterer", "Labourer", "Paver"],
        columns=["Door", "Fence", "Patio", "Roof", "Wall"],
    )


def vans_and_calls() -> pd.DataFrame:
    """How many minutes each of four vans is from each of four calls. The times are invented.

    These are costs, so pass ``maximize=False``. By covering lines they take two adjustments.

    Examples
    --------
    >>> from roughcut_widget import hungarian
    >>> run = hungarian(vans_and_calls(), maximize=False, form="lines")
    >>> [state.bound for state in run if state.phase == "subtract"]
    [18.0, 21.0, 24.0, 26.0]
    """
    import pandas as pd

    return pd.DataFrame(
        [[19, 7, 10, 12], [14, 10, 5, 18], [14, 3, 16, 15], [6, 13, 11, 3]],
        index=["Red", "Blue", "Green", "White"],
        columns=["Dock", "Farm", "Mill", "Park"],
    )


def endless_cycle() -> Ints:
    """Two rows that would exchange for ever, were it not for the subtraction.

    Examples
    --------
    >>> from roughcut_widget import solve
    >>> solve(endless_cycle()).stop, solve(endless_cycle(), subtraction=0).stop
    ('zero_difference', 'step_limit')
    """
    return np.array([[4, 5], [4, 5]])


def zero_increment_opens_a_gain() -> Ints:
    """The first exchange gains nothing, but opens the way to one that gains 4.

    Examples
    --------
    >>> from roughcut_widget import steps
    >>> [s.increment for s in steps(zero_increment_opens_a_gain()) if s.phase == "subtract"]
    [0.0, 4.0]
    """
    return np.array([[6, 8, 2], [2, 4, 7], [5, 1, 6]])


def stops_below_the_optimum() -> Ints:
    """Two exchanges gain, and then none does, though a better assignment exists.

    Examples
    --------
    >>> from roughcut_widget import optimum, solve
    >>> solve(stops_below_the_optimum()).objective, optimum(stops_below_the_optimum()).objective
    (30.0, 34.0)
    """
    return np.array([[9, 5, 9, 4], [3, 7, 8, 4], [7, 2, 1, 8], [6, 9, 1, 6]])


def needs_a_rotation() -> Ints:
    """Every exchange loses, so the run stops at once. Moving all three rows together gains 5.

    Examples
    --------
    >>> from roughcut_widget import solve
    >>> solve(needs_a_rotation()).objective, solve(needs_a_rotation(), finish=True).objective
    (20.0, 25.0)
    """
    return np.array([[7, 9, 2], [4, 8, 7], [9, 4, 5]])


def splits_a_cluster() -> Ints:
    """Three exchanges join all four objects, and a fourth, within that cluster, splits it.

    Examples
    --------
    >>> from roughcut_widget import steps
    >>> [len(s.clusters) for s in steps(splits_a_cluster()) if s.phase == "subtract"]
    [3, 2, 1, 2]
    """
    return np.array([[8, 8, 6, 2], [1, 2, 9, 3], [9, 3, 7, 2], [4, 7, 2, 4]])
