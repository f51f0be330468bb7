"""Parquet, through pandas and whichever engine it finds."""

from __future__ import annotations

import io
from contextlib import suppress

from ....model.errors import InputError
from .. import limits
from ..file import File
from ..rows import Sheet
from ..values import Values, from_frame
from .containers import damage_told


def read(file: File) -> Sheet | Values | None:
    if not file.data.startswith(b"PAR1\x15"):
        return None
    import pandas as pd

    with damage_told("Parquet file"):
        with suppress(ImportError):
            from pyarrow.parquet import read_metadata

            about = read_metadata(io.BytesIO(file.data))
            if about.num_rows > limits.MAX_LINES or about.num_columns > limits.LIST_COLUMNS:
                limits.check_shape(about.num_rows, about.num_columns - 1)
        try:
            frame = pd.read_parquet(io.BytesIO(file.data))
        except ImportError:
            raise InputError(
                "To read Parquet, install its engine with: pip install pyarrow. "
                "Or save the table as CSV."
            ) from None
    return from_frame(frame, file.options, "Parquet")
