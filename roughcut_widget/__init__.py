"""Watch, debug and teach the rough-cut assignment heuristic in Jupyter."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__
from .solver.errors import InputError, InputWarning
from .solver.state import Method, State, Stop

if TYPE_CHECKING:
    from . import examples
    from .classics.auction import auction
    from .classics.hungarian import hungarian
    from .clustering.cells import cell_steps, form_cells
    from .clustering.cells_state import Cells
    from .clustering.clusters import cluster, cluster_steps
    from .clustering.estimator import RoughCutClustering as RoughCutClustering
    from .files.pictures import export_picture
    from .files.tables import read_table
    from .solver.balance import balance
    from .solver.exact import optimum
    from .solver.similarity import similarity
    from .solver.steps import solve, steps
    from .widget.compare import CompareWidget
    from .widget.solver_widget import SolverWidget

# Loaded on first use, so that a script that only solves never pays for pandas or the widgets.
_HOMES = {
    "Cells": "clustering.cells_state",
    "CompareWidget": "widget.compare",
    "RoughCutClustering": "clustering.estimator",
    "SolverWidget": "widget.solver_widget",
    "auction": "classics.auction",
    "balance": "solver.balance",
    "cell_steps": "clustering.cells",
    "cluster": "clustering.clusters",
    "cluster_steps": "clustering.clusters",
    "export_picture": "files.pictures",
    "form_cells": "clustering.cells",
    "hungarian": "classics.hungarian",
    "optimum": "solver.exact",
    "read_table": "files.tables",
    "similarity": "solver.similarity",
    "solve": "solver.steps",
    "steps": "solver.steps",
}

# RoughCutClustering is left out so that `import *` works without scikit-learn.
__all__ = [
    "Cells",
    "CompareWidget",
    "InputError",
    "InputWarning",
    "Method",
    "SolverWidget",
    "State",
    "Stop",
    "__version__",
    "auction",
    "balance",
    "cell_steps",
    "cluster",
    "cluster_steps",
    "examples",
    "export_picture",
    "form_cells",
    "hungarian",
    "optimum",
    "read_table",
    "similarity",
    "solve",
    "steps",
]


def __getattr__(name: str) -> Any:
    if name == "examples":
        return import_module(".examples", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
