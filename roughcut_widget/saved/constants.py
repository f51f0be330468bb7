"""The constants of the format. Files rely on them, so none may change within a version."""

from ..clustering.stages import CLUSTERING, MIXTURE
from ..solvers.rough_cut.pseudocode import ROUGH_CUT

FORMAT = "roughcut-run"
VERSION = 2

#: The widget knows these methods by identity, so a file names them and a rewording breaks nothing.
BUILT_IN = {"rough_cut": ROUGH_CUT, "clustering": CLUSTERING, "mixture": MIXTURE}

MAX_BYTES = 10**9
MAX_CELLS = 5_000**2
MAX_STEPS = 200_000
#: Counted over all steps, since a step that changes one variable, or one cell, holds them all.
MAX_VARIABLES = 20_000_000
MAX_HELD_CELLS = 250_000_000
