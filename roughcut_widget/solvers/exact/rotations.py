"""The cycles in which two assignments differ, and what each gains."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.options import ROUNDING


class Rotation(NamedTuple):
    """Rows that each take the next one's column, the last taking the first's, and the gain."""

    rows: tuple[int, ...]
    gain: float


def gaining(values: Floats, assignment: Ints, best: Ints, maximize: bool) -> list[Rotation]:
    """The rotations towards ``best`` that gain more than rounding, largest first."""
    everyone = np.arange(len(values))
    now, then = values[everyone, assignment], values[everyone, best]
    # Only a rotation's own fractions can be rounded, so a huge cell never hides a real gain.
    rounding = ROUNDING * np.maximum(*(np.abs(cells) * (cells % 1 != 0) for cells in (now, then)))
    sign = 1 if maximize else -1
    giver = dict(enumerate(np.argsort(assignment)[best].tolist()))
    found = []
    for first in range(len(values)):
        rows, row = [], first
        while row in giver:
            rows.append(row)
            row = giver.pop(row)
        if len(rows) > 1:
            gain = sign * math.fsum([*then[rows], *-now[rows]])
            if gain > rounding[rows].max():
                found.append(Rotation(tuple(rows), gain))
    return sorted(found, key=lambda rotation: -rotation.gain)
