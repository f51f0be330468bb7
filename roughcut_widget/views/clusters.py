"""The cluster view."""

from ..scene.clusters import draw_clusters
from ..scene.drawing import Drawing, Size
from ..scene.scene import Scene
from ..solver.state import State
from .view import View


class ClusterView(View):
    """Every object, grouped and coloured by cluster."""

    name = "clusters"
    usual_size = Size(450, 240)

    def _draw(self, scene: Scene, size: Size) -> Drawing:
        return draw_clusters(scene, size)

    def _title(self, scene: Scene) -> str:
        summary = scene.cluster_summary
        return f"Clusters: {summary}" if isinstance(scene.state, State) else summary
