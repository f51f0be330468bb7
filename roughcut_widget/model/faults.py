"""What can be seen to be wrong with a user's solver."""

from typing import Literal, NamedTuple

FaultKind = Literal["repeat", "answer", "input", "shared", "gain", "error"]


class Fault(NamedTuple):
    """One finding. Its step is that of the state which bears it."""

    kind: FaultKind
    #: A sentence or two, ending with the line.
    text: str
    #: For a repeat, how many steps ago the solver was in the same position.
    back: int = 0
