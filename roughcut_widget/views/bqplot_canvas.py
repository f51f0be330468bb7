"""A bqplot figure that shows a ``Drawing``, and sends only what changed."""

from __future__ import annotations

import io
import json
import zlib
from collections.abc import Callable, Iterable
from functools import cache, partial
from operator import itemgetter
from typing import Any

import bqplot
import ipywidgets
import numpy as np
import traitlets
from PIL import Image

from ..export.svg import fingerprint
from ..scene.drawing import Drawing, Heat, Paths, Size, Texts
from .closing import close_all
from .kept import Kept

# A GridHeatMap costs the browser a node per cell, while an image costs the same at any size.
_MOST_GRID_CELLS = 30 * 30
_OUT_OF_SIGHT = -9
# Places are rounded to this many a side, about a tenth of a pixel, so that they compress well.
_PLACES = np.float32(2**12)

#: By layer: what it is drawn from, and a call that gives its mark, brought up to date.
_Plan = dict[str, tuple[object, Callable[[], Any]]]


class _Mark(Kept):
    def take(self: Any, changes: dict[str, Any]) -> Any:
        """Set these traits, and return the mark."""
        if self.unsent is None:
            with self.hold_sync():
                for name, value in changes.items():
                    setattr(self, name, value)
        else:
            # Checking and announcing each trait would be half of what a rehearsed step costs.
            self._trait_values.update(changes)
            self.unsent.update(changes)
        return self


# Colours are plain strings here, since the Color of ipywidgets 7 refuses var(...).
class _Lines(_Mark, bqplot.Lines):
    colors: Any = traitlets.List().tag(sync=True)
    fill_colors: Any = traitlets.List().tag(sync=True)


class _Label(_Mark, bqplot.Label):
    colors: Any = traitlets.List().tag(sync=True)


class _GridHeatMap(_Mark, bqplot.GridHeatMap):
    pass


class _Image(_Mark, bqplot.Image):
    pass


class BqplotCanvas:
    """Keeps one mark per layer. The scales run from 0 to 1 and never change."""

    def __init__(self) -> None:
        self._x, self._y = (bqplot.LinearScale(min=0, max=1, allow_padding=False) for _ in "xy")
        self.figure = bqplot.Figure(
            scale_x=self._x,
            scale_y=self._y,
            fig_margin=dict.fromkeys(("top", "right", "bottom", "left"), 0),
            padding_y=0,
        )
        self._marks: dict[tuple[str, type], Any] = {}
        self._pictures: dict[str, _Picture] = {}
        #: By layer, what it was drawn from, and its mark.
        self._drawn: dict[str, tuple[object, Any]] = {}
        self._rehearsed: tuple[Drawing, float, _Plan] | None = None
        self._is_batching = False
        self._batched: dict[Any, set[str]] = {}

    def draw(self, drawing: Drawing, zoom: float = 1.0) -> None:
        rehearsed, self._rehearsed = self._rehearsed, None
        is_ready = rehearsed and rehearsed[0] is drawing and rehearsed[1] == zoom
        plan = rehearsed[2] if rehearsed and is_ready else self._plan(drawing, zoom)
        self._drawn = {name: (key, renew()) for name, (key, renew) in plan.items()}
        marks = [mark for _, mark in self._drawn.values()]
        if marks != self.figure.marks:
            self.figure.marks = marks

    def rehearse(self, drawing: Drawing, zoom: float) -> None:
        self._rehearsed = drawing, zoom, self._plan(drawing, zoom)

    def start_batching(self) -> None:
        # A host that builds its models from a record of messages has not seen the batches.
        self._is_batching = True
        for mark in self._marks.values():
            mark.unsent = set(self._batched.get(mark, ()))

    def batch(self, motions: list[Any]) -> bytes:
        changed = [mark for mark in self._marks.values() if mark.unsent]
        states = {mark.model_id: _state(mark, mark.unsent) for mark in changed}
        for mark in changed:
            self._batched.setdefault(mark, set()).update(mark.unsent)
            mark.unsent = set()
        return _packed({"marks": states, "motions": motions}) if states else b""

    def close(self) -> None:
        spares = [image for picture in self._pictures.values() for image in picture.images]
        for widget in (self.figure, *self._marks.values(), *spares):
            close_all(widget)

    def _plan(self, drawing: Drawing, zoom: float) -> _Plan:
        plan: _Plan = {}
        for name, layer in drawing.layers.items():
            key, size = (fingerprint(layer), drawing.size, zoom), drawing.size
            if name in self._drawn and self._drawn[name][0] == key:
                plan[name] = key, partial(itemgetter(1), self._drawn[name])
            elif isinstance(layer, Paths):
                plan[name] = key, self._renewal(name, _Lines, _lines(layer, size, zoom))
            elif isinstance(layer, Texts):
                plan[name] = key, self._renewal(name, _Label, _label(layer, size, zoom))
            else:
                plan[name] = key, partial(self._heat, name, layer, size)
        return plan

    def _renewal(self, name: str, kind: type, traits: dict[str, Any]) -> Callable[[], Any]:
        if (mark := self._marks.get((name, kind))) is None:
            return partial(self._make, name, kind, traits)
        return partial(mark.take, _changes(mark, traits))

    def _heat(self, name: str, layer: Heat, size: Size) -> Any:
        rows, columns = layer.levels.shape
        x = np.linspace(layer.box.left, layer.box.right, columns + 1) / size.width
        y = 1 - np.linspace(layer.box.top, layer.box.bottom, rows + 1) / size.height
        # GridHeatMap squeezes away an axis of length 1.
        if min(rows, columns) > 1 and layer.levels.size <= _MOST_GRID_CELLS:
            traits = {"color": layer.levels.astype(float), "row": y, "column": x}
            stroke = "rgba(255,255,255,0.6)" if layer.ruled else "rgba(255,255,255,0)"
            mark = self._renewal(name, _GridHeatMap, traits | {"stroke": stroke})()
            with (scale := mark.scales["color"]).hold_sync():
                scale.colors, scale.max = list(layer.palette), len(layer.palette) - 1
            return mark
        if name not in self._pictures:
            self._pictures[name] = _Picture()
        image = self._pictures[name].showing(layer)
        return self._renewal(name, _Image, {"image": image, "x": x[[0, -1]], "y": y[[-1, 0]]})()

    def _make(self, name: str, kind: type, traits: dict[str, Any]) -> Any:
        scales = {"x": self._x, "y": self._y}
        if kind is _GridHeatMap:
            scales = {"column": self._x, "row": self._y, "color": bqplot.ColorScale(min=0, max=1)}
        keep = dict.fromkeys(scales, True)
        mark = kind(
            scales=scales, preserve_domain=keep, apply_clip=False, enable_hover=False, **traits
        )
        mark.unsent = set() if self._is_batching else None
        self._marks[name, kind] = mark
        return mark


class _Picture:
    """Two image widgets that take turns, since bqplot only notices a change of widget."""

    def __init__(self) -> None:
        self.images = [ipywidgets.Image(format="png") for _ in range(2)]
        self._heat: Heat | None = None

    def showing(self, heat: Heat) -> ipywidgets.Image:
        old, self._heat = self._heat, heat
        if (
            old is None
            or old.palette != heat.palette
            or not np.array_equal(old.levels, heat.levels)
        ):
            picture, file = Image.fromarray(heat.levels), io.BytesIO()
            picture.putpalette(bytes.fromhex("".join(colour[1:] for colour in heat.palette)))
            picture.save(file, "png", compress_level=1)
            self.images.reverse()
            self.images[0].value = file.getvalue()
        return self.images[0]


def _changes(mark: Any, traits: dict[str, Any]) -> dict[str, Any]:
    return {name: new for name, new in traits.items() if not _same(getattr(mark, name), new)}


def _same(old: Any, new: Any) -> bool:
    if isinstance(new, np.ndarray):
        return bool((old.shape, old.dtype, old.tobytes()) == (new.shape, new.dtype, new.tobytes()))
    return bool(old == new)


def _state(mark: Any, names: Iterable[str]) -> dict[str, Any]:
    """As ``get_state``, which takes several times as long."""
    kind: Any = type(mark)
    return {name: _to_json(kind, name)(getattr(mark, name), mark) for name in names}


@cache
def _to_json(kind: Any, name: str) -> Any:
    return getattr(kind, name).metadata.get("to_json", lambda value, _: value)


def _packed(batch: dict[str, Any]) -> bytes:
    """For ``js/views/marks.js``: a line of JSON and then the arrays that it places, deflated."""
    arrays = bytearray()

    def place_of(array: memoryview) -> list[int]:
        arrays.extend(array.tobytes())
        return [len(arrays) - array.nbytes, len(arrays)]

    line = json.dumps(batch, default=place_of, separators=(",", ":"))
    return zlib.compress(f"{line}\n".encode() + arrays, 4)


def _shares(points: Any, size: Size) -> Any:
    """Points in pixels as shares of the figure, from its bottom left corner."""
    shares = np.rint(points * (_PLACES / np.array(size, np.float32))) / _PLACES
    shares[..., 1] = 1 - shares[..., 1]
    return shares


def _css(colour: str) -> str:
    return colour if colour.startswith("#") else f"var(--rc-{colour})"


def _lines(paths: Paths, size: Size, zoom: float) -> dict[str, Any]:
    count = len(paths.curves)
    points = np.full((count, 2 + max(map(len, paths.curves)), 2), np.nan, np.float32)
    # bqplot hangs a label on each curve's last point, and logs an error if that is NaN.
    points[:, -1] = _OUT_OF_SIGHT * np.array(size)
    for row, curve in zip(points, paths.curves, strict=True):
        row[: len(curve)] = curve
    points = _shares(points, size)
    colours = [_css(colour) for colour in paths.colours]
    return {
        "x": points[..., 0].squeeze().copy(),
        "y": points[..., 1].squeeze().copy(),
        "colors": colours,
        "stroke_width": paths.width * zoom,
        "line_style": "dashed" if paths.dashed else "solid",
        "opacities": [paths.opacity] * count,
        "fill": "inside" if paths.fill else "none",
        "fill_colors": colours if paths.fill else [],
        "fill_opacities": [paths.fill] * count,
    }


def _label(texts: Texts, size: Size, zoom: float) -> dict[str, Any]:
    colours = [_css(item.colour) for item in texts.items]
    points = _shares(np.array([item[:2] for item in texts.items], np.float32).reshape(-1, 2), size)
    return {
        "x": points[:, 0].copy(),
        "y": points[:, 1].copy(),
        "text": np.array([item.text for item in texts.items], str),
        "colors": colours if len(set(colours)) > 1 else colours[:1] or [_css("ink")],
        "default_size": texts.size * zoom,
        "align": texts.anchor,
        "font_weight": "bold" if texts.bold else "normal",
        "rotate_angle": texts.angle,
    }
