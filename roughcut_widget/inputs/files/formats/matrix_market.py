"""Matrix Market, through SciPy."""

from __future__ import annotations

import io
from typing import Any

from ....model.errors import InputError
from ..file import File
from ..limits import check_shape
from ..rows import Sheet
from ..scattered import Scattered, from_sparse
from ..values import Values
from .npy import from_array

_BANNER = "%%MatrixMarket"


def read(file: File) -> Sheet | Values | Scattered | None:
    if not file.text[:200].lstrip().lower().startswith(_BANNER.lower()):
        return None
    from scipy.io import mminfo, mmread

    data = f"{_BANNER}{chr(10).join(file.lines).lstrip()[len(_BANNER) :]}\n".encode()
    try:
        rows, columns, entries, form, _, _ = mminfo(io.BytesIO(data))
        check_shape(rows, columns)
        # Memory is taken for as many entries as are declared. Symmetry lets half go unwritten.
        if entries > len(data) + rows or not rows * columns:
            raise ValueError(f"it declares {entries:,} entries, in {len(data):,} bytes")
        matrix: Any = mmread(io.BytesIO(data))
    except InputError:
        raise
    except (ValueError, OverflowError, RuntimeError) as error:
        cause = str(error).rstrip(".")
        raise InputError(f"The Matrix Market file is damaged: {cause}. Mend it.") from None
    if form == "array":
        return from_array(matrix, file, "Matrix Market")
    table = from_sparse(matrix, "Matrix Market")
    if twice := table.first_repeat():
        row, column = table.rows[twice[0]] + 1, table.columns[twice[0]] + 1
        raise InputError(f"The entry {row} {column} is given twice. Delete one of them.")
    return table
