"""NumPy's own format. Pickled arrays are never loaded."""

from __future__ import annotations

import io
import math
import warnings
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from ....model.errors import InputError
from ..file import File
from ..limits import LIST_COLUMNS, check_shape
from ..rows import Sheet
from ..values import Values

MAGIC = b"\x93NUMPY"

_SAVE = "Save it again with numpy.save(path, array.astype(float))."


def read(file: File) -> Sheet | Values | None:
    if not file.data.startswith(MAGIC):
        return None
    return from_array(read_npy(file.data, file.options.layout == "long"), file, "NumPy array")


def from_array(array: NDArray[Any], file: File, description: str) -> Sheet | Values:
    """An array as it is, unless it holds text or the user has said that it is laid out."""
    if array.dtype.kind == "c":
        raise InputError("The matrix holds complex values. Save real numbers.")
    options, sheet = file.options, Sheet(description, exact=True)
    if array.dtype.kind != "U":
        if not options.header and not options.index and options.layout in (None, "table"):
            return Values(array.astype(array.dtype.newbyteorder("=")), format=description)
        sheet.header = sheet.index = False
    for at, row in enumerate(array):
        sheet.add_values(at, row.tolist(), len(row))
    return sheet


def read_header(stream: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    """The shape, whether it is stored by columns, and the type."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            old = npy_format.read_magic(stream) == (1, 0)
            parse = npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
            return parse(stream)
    except Exception:  # The header is Python source, so its parser can raise almost anything.
        raise InputError(f"The .npy file's header is damaged. {_SAVE}") from None


def read_npy(data: bytes, is_list: bool = False) -> NDArray[Any]:
    """The 2-D array in a .npy file, as a read-only view of ``data``."""
    stream = io.BytesIO(data)
    shape, by_columns, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(f"The .npy file holds pickled objects, which could run code. {_SAVE}")
    if dtype.kind not in "biufU" or not dtype.itemsize:
        raise InputError(f"The .npy file holds {dtype.name} values, not real numbers. {_SAVE}")
    if len(shape) != 2 or min(shape) < 1:
        raise InputError(
            f"The array has the shape {shape}, and must be 2-D with at least one row and column."
        )
    if not is_list or shape[1] > LIST_COLUMNS:
        check_shape(*shape)
    if len(data) - stream.tell() < math.prod(shape) * dtype.itemsize:
        raise InputError(f"The .npy file is cut short. {_SAVE}")
    array = np.frombuffer(data, dtype, count=math.prod(shape), offset=stream.tell())
    return array.reshape(shape, order="F" if by_columns else "C")
