"""What an exact method pencils on the matrix at one step, besides its covering lines."""

from dataclasses import dataclass

#: A row and a column.
Cell = tuple[int, int]


@dataclass(frozen=True)
class Pencil:
    """The marks of one step. Only plain values go here, since saved runs store every field."""

    #: Which of the method's steps this is, such as ``"reduce_rows"``, ``"adjust"`` or ``"bid"``.
    action: str
    #: The rows and columns that the search from the unassigned rows has reached.
    ticked_rows: tuple[int, ...] = ()
    ticked_columns: tuple[int, ...] = ()
    #: The cells that the step turns on: the smallest uncovered one, or a bid's best and second.
    cells: tuple[Cell, ...] = ()
    #: An alternating path that is about to be applied. Its cells are taken and given up in turn.
    path: tuple[Cell, ...] = ()
    #: The smallest uncovered value, or how much a bid raises its price. Never negative.
    amount: float | None = None
    #: The least raise of a bid.
    epsilon: float | None = None
