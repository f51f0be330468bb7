"""What a layout's reader returns."""

from __future__ import annotations

from dataclasses import dataclass

from ....model.errors import Mend, Note
from ..scattered import Scattered
from ..values import Values

AS_TRIANGLE = Mend("If it is one triangle of a symmetric matrix", "layout", "triangle")
AS_IT_STANDS = Mend("If it is a table as it stands", "layout", "table")


@dataclass(frozen=True, eq=False)
class Arranged:
    """The wide table, and how the file was read for it."""

    table: Values | Scattered
    layout: str = "table"
    header: bool = False
    index: bool = False
    #: How many rows each column takes, where a margin of the table says so.
    capacity: dict[str, int] | None = None
    #: Why to solve the table as it was read may give a wrong total.
    doubt: Note | None = None
