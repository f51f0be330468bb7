"""The settings of a rough-cut run."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """The options of ``steps``, checked and with their defaults worked out."""

    subtraction: float
    max_steps: int
    tolerance: float
    phases: bool = False
    finish: bool = False
