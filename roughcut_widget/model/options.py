"""The settings of a rough-cut run."""

from dataclasses import dataclass

#: The default tolerance, as a share of the matrix's largest absolute value.
ROUNDING = 2.0**-44


@dataclass(frozen=True)
class Options:
    """The options of ``steps``, checked and with their defaults worked out."""

    subtraction: float
    max_steps: int
    tolerance: float
    phases: bool = False
    finish: bool = False
