"""NumPy's archives of arrays, and SciPy's of a sparse matrix."""

from __future__ import annotations

import io

import numpy as np

from .. import limits
from ..file import File
from ..rows import Sheet
from ..scattered import Scattered, from_sparse
from ..values import Values
from .containers import archive_with, choose_matrix, damage_told
from .npy import from_array, read_header, read_npy


def read(file: File) -> Sheet | Values | Scattered | None:
    archive = archive_with(file, lambda name: name.endswith(".npy"), limits.MAX_NPY_BYTES)
    if archive is None:
        return None
    with damage_told(".npz file"):
        names = [name[:-4] for name in archive.namelist() if name.endswith(".npy")]
        if {"format", "shape", "data"} <= set(names):
            from scipy.sparse import load_npz

            limits.check_shape(*np.load(archive.open("shape.npy")).tolist())
            matrix = load_npz(io.BytesIO(file.data))
            if hasattr(matrix, "check_format"):
                matrix.check_format(full_check=True)
            return from_sparse(matrix, "SciPy sparse matrix")
        shapes = {name: read_header(archive.open(f"{name}.npy"))[0] for name in names}
        array = read_npy(archive.read(f"{choose_matrix(file, shapes)}.npy"))
    return from_array(array, file, "NumPy archive")
