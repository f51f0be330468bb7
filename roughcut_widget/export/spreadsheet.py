"""CSV that a spreadsheet opens as it was meant."""

from __future__ import annotations

import csv
import io
import math
import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_FORMULA = re.compile(r"[\t\r]|['\s]*[=+\-@＝＋－＠]")
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?", re.ASCII)


def to_csv(frame: pd.DataFrame) -> bytes:
    """A frame as CSV in UTF-8, with the byte-order mark that Excel needs to see that.

    Text that a spreadsheet would take for a formula gets a leading apostrophe, which
    ``read_table`` takes off again. The index is written unless it is an unnamed count from 0.

    >>> import pandas as pd
    >>> to_csv(pd.DataFrame({"value": [-1.5]}, index=["=1+1"])).decode("utf-8-sig")
    ",value\\r\\n'=1+1,-1.5\\r\\n"
    """
    import pandas as pd

    index = frame.index
    with_index = index.names != [None] or not index.equals(pd.RangeIndex(len(frame)))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, [*(index.names if with_index else []), *frame.columns]))
    for label, *cells in frame.itertuples(name=None):
        labels = [] if not with_index else label if index.nlevels > 1 else [label]
        writer.writerow(map(_cell, [*labels, *cells]))
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _cell(value: Any) -> str:
    import pandas as pd

    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if pd.api.types.is_float(value) or pd.api.types.is_integer(value):
        if math.isnan(value):
            return ""
        if value != -math.inf:
            return str(value)
    text = str(value)
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after each one.
    text = re.sub(r"(?<=;)(?=[\s\"]*[=+\-@])", "'", text)
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text
