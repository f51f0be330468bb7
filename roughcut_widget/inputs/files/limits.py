"""How large a file may be. Each limit is checked before the memory for it is taken."""

from ...model.checks import MAX_ROWS
from ...model.errors import InputError

MAX_BYTES = 10**9
MAX_NPY_BYTES = 4 * 10**9
MAX_UNPACKED_BYTES = 500 * 10**6
MAX_COLUMNS = 100_000
MAX_CELLS = MAX_ROWS**2
MAX_NESTING = 20
# Room for a header, titles and footers, which can only be told from rows later.
MAX_FILLED_LINES = MAX_ROWS + 100
MAX_LINES = 2**20
#: A list of pairs may have as many lines as a file, if it has no more columns than this.
LIST_COLUMNS = 6
# This many rows at each end are enough to tell the titles, the header and the footers.
END_ROWS = 200


def check_size(size: int, *, npy: bool) -> None:
    limit = MAX_NPY_BYTES if npy else MAX_BYTES
    if size > limit:
        mend = "Use a smaller matrix" if npy else "Save a large matrix with numpy.save"
        raise InputError(
            f"The file is {size / 1e9:,.2f} GB, and the limit is {limit // 10**9} GB. {mend}."
        )


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise too_many_rows()
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"The table is {rows:,} × {columns:,}, and the limit is {MAX_COLUMNS:,} columns and "
            f"{MAX_CELLS:,} cells. Leave some columns out."
        )


def too_many_rows() -> InputError:
    return InputError(
        f"The table has more rows than the limit of {MAX_ROWS:,}. "
        "Use a sample, or split the problem into parts."
    )
