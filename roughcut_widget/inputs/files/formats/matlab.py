"""MATLAB's .mat, through SciPy."""

from __future__ import annotations

import io
from typing import Any

from ....model.errors import InputError
from ..file import File
from ..rows import Sheet
from ..scattered import Scattered, from_sparse
from ..values import Values
from .containers import choose_matrix, damage_told
from .npy import from_array

_NOT_NUMBERS = ("cell", "struct", "object", "char", "function", "opaque", "unknown")


def read(file: File) -> Sheet | Values | Scattered | None:
    data = file.data
    if not data.startswith(b"MATLAB") or data[126:128] not in (b"IM", b"MI"):
        return None
    if data.startswith(b"MATLAB 7.3"):
        raise InputError("The .mat file is of version 7.3. In MATLAB, save it again with -v7.")
    from scipy.io import loadmat, whosmat

    stream: Any = io.BytesIO(data)
    with damage_told(".mat file"):
        variables = whosmat(stream)
        shapes = {name: shape for name, shape, kind in variables if kind not in _NOT_NUMBERS}
        name = choose_matrix(file, shapes)
        matrix = loadmat(stream, variable_names=[name])[name]
        if hasattr(matrix, "nnz"):
            matrix.check_format(full_check=True)
            return from_sparse(matrix, "MATLAB sparse matrix")
    return from_array(matrix, file, "MATLAB matrix")
