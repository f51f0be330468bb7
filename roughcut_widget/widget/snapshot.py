"""The picture that stands in for a widget wherever there is no kernel."""

from __future__ import annotations

import base64
import io
import time
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import ipywidgets
from IPython import get_ipython
from IPython.display import display

from ..export.embedding import is_static
from ..export.presentation import Presentation
from ..export.step_picture import step_picture
from ..export.svg import escaped
from ..model.errors import InputError
from ..playback.session import Event
from . import freeing
from .throttle import Timer, call_later

if TYPE_CHECKING:
    from .player import Player as _Base
else:
    _Base = object

#: The names of the views that an output shows alone. Empty, it shows the whole widget.
Part = tuple[str, ...]

#: The picture is redrawn once the widget has stood still for this long.
_SETTLE_SECONDS = 1.0

# JupyterLab prefers a widget to any picture in the same output, even a widget that it can't find.
# So the picture is an output of its own. It hides beside a live widget (the second rule is for
# hosts with other markup), and otherwise it hides what is left of the widget.
_HIDING = (
    ".jp-OutputArea:has(.{live}) .jp-OutputArea-child:has(>*>.{still}),"
    ":root:has(.{live}) .{still}:not(.jp-OutputArea *),"
    ".jp-OutputArea-child:not(:has(.widget-box,img)):has(+.jp-OutputArea-child>*>.{still})"
    "{{display:none}}"
)


class Snapshot(_Base):
    """Shows a player with a picture beside it, and keeps that the picture of the state on show."""

    _parts_displayed: tuple[Part, ...] = ()
    #: How many changes there have been, and how many of them the pictures show.
    _changes = _changes_pictured = 0
    _settled_at = 0.0
    _settling: Timer | None = None

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._stage.on_look = self._outdate
        self.observe(lambda _: self._outdate(), "playing")
        freeing.follow(self)
        if hasattr(shell := get_ipython(), "kernel"):
            shell.display_formatter.ipython_display_formatter.for_type(ipywidgets.Box, _display_box)
            shell.events.register("post_run_cell", _refresh_all)

    def close(self) -> None:
        if getattr(self, "comm", None) is not None and self in freeing.followed():
            self._refresh_pictures()
        self._parts_displayed = ()
        super().close()

    def _presentation(self) -> Presentation:
        """The scene on show, as the user has set the views."""
        return Presentation(self._scene(), self.views, self._stage.look(), speed=self.speed)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        if self.comm is None:
            return {"text/plain": repr(self)}
        freeing.displayed(self, self, [], is_whole=True)
        return _picture_bundle(self._still(())[0]) | _live_bundle(self)

    def _ipython_display_(self) -> None:
        if self.comm is None or not hasattr(get_ipython(), "kernel"):
            display({"text/plain": repr(self)}, raw=True)
            return
        # The widget goes first, so that the browser builds it while the picture is drawn.
        display(_live_bundle(self), raw=True)
        self._display_picture((), self, [])

    def _display_picture(self, part: Part, shown: Any, boxes: list[Any]) -> None:
        """Follow the output of ``shown``, which holds ``part`` in ``boxes``, with its picture."""
        freeing.displayed(self, shown, boxes, is_whole=not part)
        with self.lock:
            for widget in [self._stage.views[name] for name in part] or [self]:
                widget.add_class(f"roughcut-live-{self.model_id}")
            self._parts_displayed = tuple(dict.fromkeys([*self._parts_displayed, part]))
            self._send_picture(part, _output_of(*self._still(part)), update=False)

    def _command(self, name: str, value: Any) -> None:
        if name == "shown":
            (freeing.shown_again if value else freeing.hidden)(self)
        else:
            super()._command(name, value)

    def _changed(self, event: Event) -> None:
        super()._changed(event)
        self._outdate()

    def _outdate(self) -> None:
        if self._parts_displayed:
            self._changes += 1
            self._settled_at = time.monotonic() + _SETTLE_SECONDS
            self._settling = self._settling or call_later(_SETTLE_SECONDS, self._wake)

    def _wake(self) -> None:
        with self.lock:
            self._settling, left = None, self._settled_at - time.monotonic()
            if self._parts_displayed and left > 0:
                self._settling = call_later(left, self._wake)
                return
        if not self.playing:
            self._refresh_pictures()

    def _refresh_pictures(self) -> None:
        with self.lock:
            changes = self._changes
            if changes == self._changes_pictured:
                return
            stills = {part: self._still(part) for part in self._parts_displayed}
        # The slow part is outside the lock, so that a click need not wait for it.
        outputs = {part: _output_of(*still) for part, still in stills.items()}
        with self.lock:
            if changes > self._changes_pictured and self.comm is not None:
                self._changes_pictured = changes
                for part, output in outputs.items():
                    self._send_picture(part, output, update=True)

    def _still(self, part: Part) -> tuple[str, str]:
        """The picture as SVG, and its sentence."""
        with self.lock:
            presentation = self._presentation()
            presentation = replace(presentation, views=part or presentation.views)
            status = self._status(presentation.scene)
            return step_picture(presentation, presentation.scene, status, "light"), status[
                "message"
            ]

    def _send_picture(self, part: Part, output: dict[str, Any], *, update: bool) -> None:
        live = f"roughcut-live-{self.model_id}"
        still = "-".join(["roughcut-still", self.model_id, *part])
        style = _HIDING.format(live=live, still=still)
        markup = f'<style>{style}</style><img class="{still}" {output["text/html"]}>'
        display(output | {"text/html": markup}, raw=True, display_id=still, update=update)


def _output_of(svg: str, words: str) -> dict[str, Any]:
    """A picture by its MIME types. As HTML, it is only the attributes of an ``img``."""
    bundle = _picture_bundle(svg)
    kind, picture = next(iter(bundle.items()))
    data = picture if kind == "image/png" else base64.b64encode(picture.encode()).decode()
    attributes = f'style="max-width:100%" alt="{escaped(words)}" src="data:{kind};base64,{data}"'
    return bundle | {"text/html": attributes, "text/plain": words}


def _picture_bundle(svg: str) -> dict[str, Any]:
    try:
        from ..export.raster import image_of, indexed, palette_of

        image = image_of(svg)
    except (ImportError, InputError):
        # With no rasteriser or no font here, the reader's browser must draw it.
        return {"image/svg+xml": svg}
    file = io.BytesIO()
    indexed(image, palette_of([image])).save(file, "png")
    return {"image/png": base64.b64encode(file.getvalue()).decode()}


def _live_bundle(widget: ipywidgets.Widget) -> dict[str, Any]:
    """What shows a widget. ipywidgets 7 has no method that gives it."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {"text/plain": repr(widget)[:200], freeing.VIEW_TYPE: view}


def _display_box(box: ipywidgets.Box) -> None:
    """IPython shows every box through this, so that one with our widgets gets their pictures."""
    inside = [] if isinstance(box, Snapshot) or box.comm is None else _players_in(box)
    if inside and is_static():
        for player, part, _ in inside:
            display(player._embedded(part))
        return
    if (own_way := getattr(box, "_ipython_display_", None)) is not None:
        own_way()
    elif inside:
        display(_live_bundle(box), raw=True)
    else:
        # IPython then goes on in its usual way.
        raise NotImplementedError
    for player, part, boxes in inside:
        player._display_picture(part, box, boxes)


def _players_in(box: ipywidgets.Box) -> list[tuple[Any, Part, list[Any]]]:
    """Each player with something in a box, what that is, and the boxes around it."""
    around: dict[Any, list[Any]] = {box: []}
    for widget in (found := [box]):
        children = () if isinstance(widget, Snapshot) else getattr(widget, "children", ())
        fresh = [child for child in children if child not in around]
        around |= {child: [*around[widget], widget] for child in fresh}
        found += fresh
    players = []
    for player in freeing.followed():
        views = {name: view for name, view in player._stage.views.items() if view in around}
        if player in around or views:
            parts = [player] if player in around else views.values()
            part = () if player in around else tuple(views)
            players.append((player, part, [each for one in parts for each in around[one]]))
    return players


def _refresh_all(_: object = None) -> None:
    """After each cell, since a notebook that is run by a program ends before any timer."""
    for player in freeing.followed():
        if not player.playing:
            player._refresh_pictures()
