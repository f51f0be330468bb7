"""Watch, debug and teach the rough-cut assignment heuristic in Jupyter."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__
from .model.errors import InputError, InputWarning
from .model.state import Method, State, Stop

if TYPE_CHECKING:
    from . import examples
    from .cells.forming import cell_steps, form_cells
    from .cells.state import Cells
    from .clustering.clusters import cluster, cluster_steps
    from .clustering.estimator import RoughCutClustering as RoughCutClustering
    from .debugging.tracing import trace
    from .export.pictures import export_picture
    from .export.worked.solution import worked_solution
    from .inputs.balance import balance
    from .inputs.files.tables import read_table
    from .inputs.similarity import similarity
    from .solvers.classics.auction import auction
    from .solvers.classics.hungarian import hungarian
    from .solvers.exact.optimum import optimum
    from .solvers.steps import solve, steps
    from .widget.compare import CompareWidget
    from .widget.counterexample import Counterexample, find_counterexample
    from .widget.solver_widget import SolverWidget

# Loaded on first use, so that a script that only solves never pays for pandas or the widgets.
_HOMES = {
    "Cells": "cells.state",
    "CompareWidget": "widget.compare",
    "Counterexample": "widget.counterexample",
    "RoughCutClustering": "clustering.estimator",
    "SolverWidget": "widget.solver_widget",
    "auction": "solvers.classics.auction",
    "balance": "inputs.balance",
    "cell_steps": "cells.forming",
    "cluster": "clustering.clusters",
    "cluster_steps": "clustering.clusters",
    "export_picture": "export.pictures",
    "find_counterexample": "widget.counterexample",
    "form_cells": "cells.forming",
    "hungarian": "solvers.classics.hungarian",
    "optimum": "solvers.exact.optimum",
    "read_table": "inputs.files.tables",
    "similarity": "inputs.similarity",
    "solve": "solvers.steps",
    "steps": "solvers.steps",
    "trace": "debugging.tracing",
    "worked_solution": "export.worked.solution",
}

# RoughCutClustering is left out so that `import *` works without scikit-learn.
__all__ = [
    "Cells",
    "CompareWidget",
    "Counterexample",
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
    "find_counterexample",
    "form_cells",
    "hungarian",
    "optimum",
    "read_table",
    "similarity",
    "solve",
    "steps",
    "trace",
    "worked_solution",
]


def __getattr__(name: str) -> Any:
    if name == "examples":
        return import_module(".examples", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
