"""The constants of the format. Files rely on them, so none may change within a version."""

from ..clustering.clusters import CLUSTERING
from ..solvers.rough_cut.pseudocode import ROUGH_CUT

FORMAT = "roughcut-run"
VERSION = 1

#: The widget knows these methods by identity, so a file names them and a rewording breaks nothing.
BUILT_IN = {"rough_cut": ROUGH_CUT, "clustering": CLUSTERING}

MAX_BYTES = 10**9
MAX_CELLS = 5_000**2
MAX_STEPS = 200_000
#: A solver that changes its matrix in place needs a whole copy in memory for each change.
MAX_WORKING_CELLS = 250_000_000
