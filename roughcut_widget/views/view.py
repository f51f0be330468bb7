"""What all views share: a title bar, a figure, and the pointer."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import anywidget
import ipywidgets
import traitlets

from ..assets import script, stylesheet
from ..playback.history import Step
from ..scene.catalogue import VIEWS
from ..scene.drawing import Count, Drawing, Hit, Size, Slide
from ..scene.layout import HEAD, arranged
from ..scene.palette import theme_variables
from ..scene.scene import Scene
from .canvas import Batching, Canvas, CanvasMaker
from .closing import close_parts
from .kept import Kept

_ROOTS = ":is(.roughcut, .roughcut-view)"
_DARK = ':is([data-jp-theme-light="false"], .vscode-dark, .theme-dark, .dark)'
THEME_CSS = (
    f"{_ROOTS}{{{theme_variables('light')}}}\n{_DARK} {_ROOTS}{{{theme_variables('dark')}}}\n"
)


#: Each view's place in the usual arrangement. It has that height when it is shown alone.
_USUAL = {name: arranged({"matrix", "objective", name})[name] for name in VIEWS}
_USUAL["objective"] = _USUAL["clusters"]
_SIZES_CSS = f".roughcut-view.widget-box{{--rc-head:calc({HEAD}px * var(--rc-zoom, 1))}}" + "".join(
    f".roughcut-view.roughcut-{name}{{height:{place.height}px}}" for name, place in _USUAL.items()
)


def bqplot_canvas() -> Canvas:
    # Imported here, since bqplot brings pandas, and the other renderer needs neither.
    from .bqplot_canvas import BqplotCanvas

    return BqplotCanvas()


class Pane(Kept, anywidget.AnyWidget):
    """The title bar, and the pane over the figure that reports its size and the pointer."""

    _esm = script("views/pane.js")
    _css = THEME_CSS + _SIZES_CSS + stylesheet("views/view.css")

    title = traitlets.Unicode().tag(sync=True)
    #: Menus ``{name, label, options, value}`` and buttons ``{name, label, text}``.
    tools: traitlets.List[dict[str, Any]] = traitlets.List().tag(sync=True)
    description = traitlets.Unicode().tag(sync=True)
    layers: traitlets.List[str] = traitlets.List().tag(sync=True)
    zoomable = traitlets.Bool().tag(sync=True)
    #: The latest ``Frame`` of ``js/views/figure.js``.
    frame: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)


class View(ipywidgets.Box):
    """One view of a run. It can be shown alone, or placed in any layout.

    Attributes
    ----------
    figure
        The bqplot figure.
    drawing
        The shapes on show.
    """

    def __init__(self, name: str, canvas: CanvasMaker = bqplot_canvas) -> None:
        self.name = name
        self._canvas, self._pane = canvas(), Pane()
        self.figure = self._canvas.figure
        super().__init__(
            [self.figure, self._pane], _dom_classes=["roughcut-view", f"roughcut-{self.name}"]
        )
        #: Browser messages may arrive on another thread than the cells run on.
        self.lock = threading.RLock()
        # Until the browser has said, the size is that in the usual arrangement.
        self._size, self._zoom = _USUAL[name].size, 1.0
        self._title: str | None = None
        self.drawing = Drawing(self._size)
        self._scene: Scene | None = None
        self._rehearsed: tuple[object, Drawing] = None, self.drawing
        self._takes_batches = False
        self._clicks = ipywidgets.CallbackDispatcher()
        self._pane.on_msg(self._receive)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.drawing.description!r})"

    def show(self, state: Scene | Step, *, speed: float = 0, title: str | None = None) -> None:
        """Draw a state, or a scene: a state with its run around it.

        ``speed`` is that of a run that is playing, which the step's motions must keep up with.
        """
        with self.lock:
            self.prepare(state, speed=speed, title=title)()

    def prepare(
        self, state: Scene | Step, *, speed: float = 0, title: str | None = None
    ) -> Callable[[], None]:
        """``show`` in two halves, so that several views can reach the browser together."""
        old, new = self._scene, Scene.of(state)
        self._scene, self._title, moved = new, title, 0
        if old is not None:
            moved = new.position - old.position if new.history is old.history else -1
        self._suit(new)
        (inputs, drawing), self._rehearsed = self._rehearsed, (None, self.drawing)
        self.drawing = drawing if inputs == self._inputs(new) else self._draw(new, self._size)
        self._canvas.draw(self.drawing, self._zoom)
        return lambda: self._announce(new, moved, speed)

    def rehearse(self, scene: Scene) -> None:
        """Draw the scene that is likely to come next, without showing it."""
        drawing = self._draw(scene, self._size)
        self._rehearsed = self._inputs(scene), drawing
        self._canvas.rehearse(drawing, self._zoom)

    @contextmanager
    def relayed(self, news: dict[str, Any]) -> Iterator[None]:
        """Meanwhile send nothing, but leave in ``news`` what the browser must hand to the pane."""
        pane = self._pane
        pane.unsent = set() if self._takes_batches else None
        try:
            yield
        finally:
            names, pane.unsent = pane.unsent, None
            if names and pane.comm is not None:
                news[pane.model_id] = {name: getattr(pane, name) for name in names}

    def on_click(self, callback: Any, remove: bool = False) -> None:
        """Call ``callback(hit)`` when something is clicked. A ``Hit`` has row, column and time."""
        self._clicks.register_callback(callback, remove)

    def close(self) -> None:
        if self.comm is not None:
            self._scene, self._rehearsed = None, (None, self.drawing)
            super().close()
            self._canvas.close()
            close_parts(self)

    def _suit(self, scene: Scene) -> None:
        """Choose the settings for a scene that is about to be shown."""

    def _inputs(self, scene: Scene) -> object:
        """All that ``_draw`` depends on."""
        return scene.fingerprint(), self._size

    def _draw(self, scene: Scene, size: Size) -> Drawing:
        return VIEWS[self.name].draw(scene, size)

    def _tools(self, scene: Scene) -> list[dict[str, Any]]:
        return []

    def _act(self, message: dict[str, Any]) -> None:
        """Respond to a tool, a zoom or a pan."""

    def _redraw(self, _: object = None) -> None:
        with self.lock:
            if self._scene is not None:
                self.show(self._scene, title=self._title)

    def _announce(self, scene: Scene, moved: int, speed: float) -> None:
        motions = [_rounded(motion) for motion in self.drawing.motions] if moved == 1 else []
        batch = self._canvas.batch(motions) if isinstance(self._canvas, Batching) else b""
        with (pane := self._pane).hold_sync():
            pane.title = self._title or VIEWS[self.name].title(scene)
            pane.tools = self._tools(scene)
            pane.description = self.drawing.description
            pane.layers = list(self.drawing.layers)
            # An empty frame ends the motions of the one before.
            if batch or motions or (moved and pane.frame.get("motions")):
                news = {"batch": batch} if batch else {"motions": motions}
                pane.frame = {"count": pane.frame.get("count", 0) + 1, "speed": speed, **news}

    def _hit(self, message: dict[str, Any]) -> Hit | None:
        width, height = self.drawing.size
        return self.drawing.hit(message["x"] * width, message["y"] * height)

    def _receive(self, _: object, message: dict[str, Any], buffers: object) -> None:
        with self.lock:
            reply = {"type": "done", "id": message.get("id")}
            try:
                if message["type"] == "size":
                    self._resize(message["width"], message["height"], message["zoom"])
                elif message["type"] == "batches":
                    if isinstance(self._canvas, Batching):
                        self._takes_batches = True
                        self._canvas.start_batching()
                        self._pane.send_state(["title", "tools", "description", "layers"])
                        self._redraw()
                elif message["type"] == "hover":
                    hit = self._hit(message)
                    reply["text"] = hit and hit.text
                elif message["type"] != "click":
                    self._act(message)
                elif hit := self._hit(message):
                    self._clicks(hit)
            finally:
                self._pane.send(reply)

    def _resize(self, width: float, height: float, zoom: float) -> None:
        # Below these, the margins would leave no room; the drawing is squeezed instead.
        size = Size(max(240, width / zoom), max(110, height / zoom))
        if math.dist(size, self._size) > 1 or zoom != self._zoom:
            self._size, self._zoom = size, zoom
            self._redraw()


def _rounded(motion: Slide | Count) -> list[Any]:
    if isinstance(motion, Count):
        return [motion.layer, int(motion.item), list(motion.texts)]
    return [motion.layer, int(motion.item), round(float(motion.dx), 1), round(float(motion.dy), 1)]
