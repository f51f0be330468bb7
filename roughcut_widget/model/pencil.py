"""What an exact method pencils on the matrix at one step, besides its covering lines.

``row_offsets`` and ``offsets`` are the duals, and the working matrix is the original less both.
A state's covering lines, if it has any, cover every zero of its own working matrix. A boxed zero
is a row's cell in ``assignment``. Fields that an action does not name are empty.

Both forms of the Hungarian method:

``start``, ``reduce_rows``, ``reduce_columns``
    No marks. The reductions show in the duals.
``pick``
    ``cells`` are the zeros just boxed, in the order of boxing.
``adjust``
    The matrix is already adjusted, so the lines are gone. They ran through the rows that are not
    in ``ticked_rows`` and through ``ticked_columns``. ``amount`` came off the cells under no line
    and went onto those under two. ``cells`` are the new zeros.
``augment``
    ``cells`` is the path just applied: its first, third, ... cells are now boxed.
``optimal``
    No marks. The state has ``duals``.

The lines form alone:

``dummies``, ``forbid``
    No marks: ``problem`` says where they are.
``regrets``
    Every row's offset is now the largest cell. From here on the textbooks show ``-matrix``.
``tick_rows``, ``tick_columns``
    ``ticked_rows`` and ``ticked_columns`` are all the ticks so far, in the order of ticking.
    ``cells`` are the zeros that led to the new ones: none for the rows that have no box.
``path``
    The ticks, and the ``path`` that the next state applies, from a row with no box.
``cover``
    The ticks, and the fewest lines. With a line for every row, there are no ticks.
``smallest``
    The ticks and the lines. ``amount`` is the smallest uncovered value, which ``cells`` hold.

The paths form alone, in which any state before an ``augment`` has that one's ``path``:

``blocked``
    As ``smallest``, but the search is from one row, so its lines are one fewer than the rows,
    and need not be the fewest.

The auction, on whose states ``epsilon`` is always set, and ``offsets`` are the prices:

``start``, ``optimal``, ``converged``
    No marks.
``bid``
    ``cells`` are the bidder's best cell and, if there is one, its second best, at the prices
    before the bid. ``amount`` is the raise. ``State.rows`` is the bidder, then any row ousted.
``reopen``
    ``cells`` are those given up, now that ``epsilon`` is finer.
"""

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
