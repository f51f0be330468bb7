"""The views: what each is called, what draws it, and which of them a run opens with."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from ..model.state import State
from ..solvers.classics.tableau import LINES
from .drawing import Drawing, Size
from .matrix import Look, draw_matrix
from .scene import Scene


class ViewKind(NamedTuple):
    title: Callable[[Scene], str]
    draw: Callable[[Scene, Size], Drawing]


def _cluster_title(scene: Scene) -> str:
    return "Clusters: " * isinstance(scene.state, State) + scene.cluster_summary


def _objective_title(scene: Scene) -> str:
    return f"Objective: as {'high' if scene.history.maximize else 'low'} as possible"


def _view(name: str, title: str | Callable[[Scene], str]) -> tuple[str, ViewKind]:
    """The view that ``draw_NAME`` draws, in the module of that name."""
    draw = getattr(import_module(f".{name}", __package__), f"draw_{name}")
    return name, ViewKind((lambda _: title) if isinstance(title, str) else title, draw)


#: In the order in which they are laid out.
VIEWS = dict(
    [
        _view("matrix", "Matrix"),
        _view("matching", "Who has what"),
        _view("clusters", _cluster_title),
        _view("objective", _objective_title),
        _view("timeline", "Membership over time"),
    ]
)
VIEW_NAMES = tuple(VIEWS)


def usual_views(scene: Scene) -> tuple[str, ...]:
    """The views that a run opens with."""
    if scene.grouping and isinstance(scene.state, State):
        return "matrix", "clusters", "objective", "timeline"
    # The covering-lines form is taught on a tableau and its graph, whatever the names.
    is_by_lines = scene.state.method is not None and scene.state.method.name == LINES
    return "matrix", "matching" if scene.two_sided or is_by_lines else "clusters", "objective"


def draw_view(name: str, scene: Scene, size: Size, look: Look) -> Drawing:
    """One view of one step. Only the matrix has a look to choose."""
    return draw_matrix(scene, size, look) if name == "matrix" else VIEWS[name].draw(scene, size)
