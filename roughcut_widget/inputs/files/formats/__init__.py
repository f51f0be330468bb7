"""The table of formats. To add one, write a module here with a ``read``, and list it.

``read(file)`` returns ``None`` for a file of another format. For one of its own it returns a
``Sheet`` of rows whose names and layout are still to be worked out, or a finished ``Values`` or
``Scattered``. It imports a heavy library only once it knows that the file is its own.
"""

from importlib import import_module

from ..file import File
from ..rows import Sheet
from ..scattered import Scattered
from ..values import Values

#: In the order in which they are tried: those that are not text come first.
FORMATS = (
    "xlsx",
    "xls_and_ods",
    "npy",
    "npz",
    "matlab",
    "parquet",
    "refused",
    "matrix_market",
    "printed",
    "json_tables",
    "arff",
    "tsplib",
    "benchmarks",
    "phylip",
    "delimited",
)


def read_format(file: File) -> Sheet | Values | Scattered:
    """What the first format that knows the file makes of it. The last takes any text."""
    readers = (import_module(f".{name}", __package__).read for name in FORMATS)
    found: Sheet | Values | Scattered = next(
        table for read in readers if (table := read(file)) is not None
    )
    return found
