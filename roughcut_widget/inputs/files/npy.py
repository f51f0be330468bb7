"""NumPy's own format. Pickled arrays are never loaded."""

from __future__ import annotations

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from ...model.errors import InputError
from .limits import check_shape

MAGIC = b"\x93NUMPY"

_SAVE = "Save it again with numpy.save(path, array.astype(float))."


def read_npy(data: bytes) -> NDArray[Any]:
    """The 2-D array in a .npy file, as a read-only view of ``data``."""
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            old = npy_format.read_magic(stream) == (1, 0)
            read = npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
            shape, by_columns, dtype = read(stream)
    except Exception:  # The header is Python source, so its parser can raise almost anything.
        raise InputError(f"The .npy file's header is damaged. {_SAVE}") from None
    if dtype.hasobject:
        raise InputError(f"The .npy file holds pickled objects, which could run code. {_SAVE}")
    if dtype.kind not in "biufU" or not dtype.itemsize:
        raise InputError(f"The .npy file holds {dtype.name} values, not real numbers. {_SAVE}")
    if len(shape) != 2 or min(shape) < 1:
        raise InputError(
            f"The array has the shape {shape}, and must be 2-D with at least one row and column."
        )
    check_shape(*shape)
    if len(data) - stream.tell() < math.prod(shape) * dtype.itemsize:
        raise InputError(f"The .npy file is cut short. {_SAVE}")
    array = np.frombuffer(data, dtype, count=math.prod(shape), offset=stream.tell())
    return array.reshape(shape, order="F" if by_columns else "C")
