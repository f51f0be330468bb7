"""The table behind a clustering in a saved run, both ways."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..model.arrays import frozen
from ..model.attributes import Attributes
from .constants import MAX_CELLS
from .fields import Field

_MOST_COLUMNS = 10**7


def attributes_of(attributes: Attributes) -> dict[str, Any]:
    width, measured = attributes.values.shape[1], attributes.measurements
    rows, columns = attributes.values.nonzero()
    return {
        "width": width,
        "ones": np.sort(rows.astype(np.int64) * width + columns),
        "column_names": attributes.column_names,
        "measurement_names": attributes.measurement_names,
        "measurements": None
        if measured is None
        else np.where(np.isnan(measured), None, measured.astype(object)).tolist(),  # type: ignore[call-overload]
    }


def read_attributes(field: Field, size: int, names: tuple[str, ...] | None) -> Attributes:
    field.only("width", "ones", "column_names", "measurement_names", "measurements")
    width = field["width"].whole(0, _MOST_COLUMNS)
    ones = np.unique(field["ones"].wholes(0, size * width - 1))
    values: Any
    if size * width <= MAX_CELLS:
        values = np.zeros((size, width), bool)
        values.flat[ones] = True
        frozen(values)
    else:
        from scipy.sparse import csr_array

        values = csr_array((np.ones(len(ones), bool), np.divmod(ones, width)), shape=(size, width))
    measurement_names, measured = field["measurement_names"].texts(), None
    if field["measurements"] or measurement_names:
        rows = [row.items(len(measurement_names)) for row in field["measurements"].items(size)]
        measured = frozen(np.array([[it.number() if it else np.nan for it in row] for row in rows]))
    column_names = field["column_names"].texts(width) if field["column_names"] else None
    return Attributes(values, names, column_names, measured, measurement_names)
