"""The membership timeline."""

from ..scene.drawing import Drawing, Size
from ..scene.scene import Scene
from ..scene.timeline import draw_timeline
from .view import View


class TimelineView(View):
    """Each object's cluster at each step."""

    name = "timeline"
    usual_size = Size(926, 234)

    def _draw(self, scene: Scene, size: Size) -> Drawing:
        return draw_timeline(scene, size)

    def _title(self, scene: Scene) -> str:
        return "Membership over time"
