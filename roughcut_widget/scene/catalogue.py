"""The views: what each is called, what draws it, and which of them a run opens with."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..model.state import State
from ..solvers.classics.tableau import LINES
from .clusters import draw_clusters
from .drawing import Drawing, Size
from .matching import draw_matching
from .matrix import Look, draw_matrix
from .objective import draw_objective
from .scene import Scene
from .timeline import draw_timeline


class ViewKind(NamedTuple):
    title: Callable[[Scene], str]
    draw: Callable[[Scene, Size], Drawing]


def _cluster_title(scene: Scene) -> str:
    return "Clusters: " * isinstance(scene.state, State) + scene.cluster_summary


def _objective_title(scene: Scene) -> str:
    return f"Objective: as {'high' if scene.history.maximize else 'low'} as possible"


#: In the order in which they are laid out.
VIEWS = {
    "matrix": ViewKind(lambda _: "Matrix", draw_matrix),
    "matching": ViewKind(lambda _: "Who has what", draw_matching),
    "clusters": ViewKind(_cluster_title, draw_clusters),
    "objective": ViewKind(_objective_title, draw_objective),
    "timeline": ViewKind(lambda _: "Membership over time", draw_timeline),
}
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
