"""A table of objects, once its columns have been read."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Bools, Floats, Ints, frozen


@dataclass(frozen=True, eq=False, repr=False)
class Attributes:
    """Which objects have which attributes, and how they measure.

    Attributes
    ----------
    values
        Objects × yes/no attributes: a read-only boolean array, or SciPy CSR.
    names, column_names
        One string per object and per attribute, or ``None``.
    measurements, measurement_names
        Objects × measurements, in their own units and with NaN for unknown, or ``None``.
    categories
        For each attribute, a number that the values of one category share, and else -1.
    """

    values: Any
    names: tuple[str, ...] | None = None
    column_names: tuple[str, ...] | None = None
    measurements: Floats | None = None
    measurement_names: tuple[str, ...] = ()
    categories: Ints | None = None

    def __len__(self) -> int:
        return int(self.values.shape[0])

    def __repr__(self) -> str:
        return f"<Attributes {len(self)} × {self.values.shape[1] + len(self.measurement_names)}>"

    def dense(self) -> Bools:
        """The yes/no values as a read-only array."""
        values = self.values
        dense: Bools = values if isinstance(values, np.ndarray) else frozen(values.toarray())
        return dense

    def scaled(self) -> Floats:
        """The measurements that vary, each from 0 to 1."""
        if self.measurements is None:
            return np.empty((len(self), 0))
        # Halves, since the range of two finite numbers need not be finite.
        halves = self.measurements / 2
        low, high = np.fmin.reduce(halves), np.fmax.reduce(halves)
        varies = high > low
        scaled: Floats = (halves[:, varies] - low[varies]) / (high - low)[varies]
        return scaled
