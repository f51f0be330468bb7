"""The picture that stands in for a widget wherever there is no kernel."""

from __future__ import annotations

import base64
import io
import threading
import time
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from IPython import get_ipython
from IPython.display import display

from ..export.presentation import Presentation
from ..export.raster import image_of, indexed, palette_of
from ..export.step_picture import step_picture
from ..export.svg import escaped
from ..model.errors import InputError
from ..playback.session import Event

if TYPE_CHECKING:
    from .player import Player as _Base
else:
    _Base = object

#: The picture is redrawn once the widget has stood still for this long.
_SETTLE_SECONDS = 1.0

# JupyterLab prefers a widget to any picture in the same output, even a widget that it can't find.
# So the picture is an output of its own. It hides beside a live widget (the second rule is for
# hosts with other markup), and otherwise it hides what is left of the widget.
_HIDING = (
    ".jp-OutputArea:has(.{live}) .jp-OutputArea-child:has(>*>.{still}),"
    ":root:has(.{live}) .{still}:not(.jp-OutputArea *),"
    ".jp-OutputArea-child:not(:has(.{live})):has(+.jp-OutputArea-child>*>.{still})"
    "{{display:none}}"
)

_STALE: WeakSet[Snapshot] = WeakSet()


class Snapshot(_Base):
    """Shows a player with a picture beside it, and keeps that the picture of the state on show."""

    _is_displayed = False
    _settled_at = 0.0
    _settling: threading.Timer | None = None

    def close(self) -> None:
        self._refresh_picture()
        self._is_displayed = False
        super().close()

    def _presentation(self) -> Presentation:
        """The scene on show, as the user has set the views."""
        scene = self._scene()
        return Presentation(scene, self.views, self._stage.look(), speed=self.speed)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        live: dict[str, Any] = super()._repr_mimebundle_(**options)
        return live if self.comm is None else self._still()[0] | live

    def _ipython_display_(self) -> None:
        shell = get_ipython()
        if self.comm is None or not hasattr(shell, "kernel"):
            display({"text/plain": repr(self)}, raw=True)
            return
        if not self._is_displayed:
            self.add_class(f"roughcut-live-{self.model_id}")
            if "matrix" in self.views:
                self.matrix_view.observe(lambda _: self._outdate(), ["order", "values"])
            shell.events.register("post_run_cell", _refresh_all)
        # The widget goes first, so that the browser builds it while the picture is drawn.
        display(super()._repr_mimebundle_(), raw=True)
        self._is_displayed = True
        self._send_picture(update=False)

    def _changed(self, event: Event) -> None:
        super()._changed(event)
        self._outdate()

    def _outdate(self) -> None:
        if self._is_displayed:
            _STALE.add(self)
            self._settled_at = time.monotonic() + _SETTLE_SECONDS
            if self._settling is None:
                self._wait(_SETTLE_SECONDS)

    def _wait(self, seconds: float) -> None:
        self._settling = threading.Timer(seconds, self._wake)
        self._settling.daemon = True
        self._settling.start()

    def _wake(self) -> None:
        with self.lock:
            self._settling = None
            if (left := self._settled_at - time.monotonic()) > 0 or self.playing:
                if self._is_displayed:
                    self._wait(left if left > 0 else _SETTLE_SECONDS)
                return
        self._refresh_picture()

    def _refresh_picture(self) -> None:
        if self in _STALE:
            self._send_picture(update=True)

    def _send_picture(self, *, update: bool) -> None:
        # Under the lock, or an older picture from another thread could arrive after a newer one.
        with self.lock:
            _STALE.discard(self)
            if not self._is_displayed:
                return
            bundle, words = self._still()
            kind, picture = next(iter(bundle.items()))
            data = picture if kind == "image/png" else base64.b64encode(picture.encode()).decode()
            live, still = (f"roughcut-{role}-{self.model_id}" for role in ("live", "still"))
            markup = (
                f"<style>{_HIDING.format(live=live, still=still)}</style>"
                f'<img class="{still}" style="max-width:100%" alt="{escaped(words)}" '
                f'src="data:{kind};base64,{data}">'
            )
            bundle |= {"text/html": markup, "text/plain": words}
            display(bundle, raw=True, display_id=still, update=update)

    def _still(self) -> tuple[dict[str, Any], str]:
        """The picture by its MIME type, and its sentence."""
        with self.lock:
            presentation = self._presentation()
            status = self._status(presentation.scene)
            svg = step_picture(presentation, presentation.scene, status, "light")
        try:
            image = image_of(svg)
        except InputError:
            # With no font here, the reader's browser must draw the words.
            return {"image/svg+xml": svg}, status["message"]
        file = io.BytesIO()
        indexed(image, palette_of([image])).save(file, "png")
        return {"image/png": base64.b64encode(file.getvalue()).decode()}, status["message"]


def _refresh_all(_: object = None) -> None:
    """After each cell, since a notebook that is run by a program ends before any timer."""
    for widget in list(_STALE):
        if not widget.playing:
            widget._refresh_picture()
