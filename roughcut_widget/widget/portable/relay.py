"""Carries a tree of boxes and anywidgets over one channel, to ``js/portable/parts.js``."""

from __future__ import annotations

import json
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import anywidget
import ipywidgets

from .patches import patch_between

Json = dict[str, Any]

_OF_EVERY_WIDGET = ("layout", "tabbable", "tooltip")


class Relay:
    """Keeps a description of the tree under ``root``, and sends what changes in it.

    A browser misses the messages that come while it loads our code. So until one has said hello,
    the whole description goes to ``publish`` in place of them.
    """

    def __init__(self, root: Any, publish: Callable[[Json], None] | None) -> None:
        self._root, self._publish = root, publish
        self._is_heard = False
        self._depth = 0
        self._whole: Json = {"turn": 0, "root": root.model_id, "parts": {}, "sources": {}}
        self._widgets: dict[str, Any] = {}
        self._outbox: list[Json] = []
        self._buffers: list[Any] = []
        self._describe()
        self.changed()

    @contextmanager
    def batch(self) -> Iterator[Json]:
        """Send all that happens inside as one message, with what is put into the dict."""
        with self._root.lock:
            self._depth += 1
            extras: Json = {}
            try:
                yield extras
            finally:
                self._depth -= 1
                if not self._depth and self._root.comm is not None:
                    self._flush(extras)

    def changed(self, _: object = None) -> None:
        with self.batch():
            pass

    def forward(self, part: str, content: Json, buffers: list[Any]) -> None:
        """Pass on a part's message to the browser."""
        if self._is_heard:
            with self.batch():
                self._outbox.append({"to": part, "content": content, "buffers": len(buffers)})
                self._buffers += buffers

    def receive(self, message: Json, buffers: list[Any]) -> None:
        """Take a hello from the browser, or a message or new values for a part."""
        self._is_heard = True
        if "hello" in message:
            self._describe_and_count()
            if message["hello"] != self._whole["turn"]:
                self._root.send(_plain({"whole": self._whole}))
        elif (widget := self._widgets.get(message["to"])) is not None and widget.comm is not None:
            if "content" in message:
                widget._handle_custom_msg(message["content"], buffers)
            for name, value in message.get("values", {}).items():
                if name in _own_traits(widget):
                    widget.set_trait(name, value)

    def _flush(self, extras: Json) -> None:
        if not self._is_heard:
            if self._publish is not None:
                self._describe_and_count()
                self._publish(self._whole | {"parts": _plain(self._whole["parts"])})
            return
        message = dict(extras)
        if patch := self._describe_and_count():
            message |= {"turn": self._whole["turn"], "patch": patch}
        if self._outbox:
            message["messages"] = self._outbox
        buffers, self._outbox, self._buffers = self._buffers, [], []
        if message:
            self._root.send(_plain(message), buffers)

    def _describe_and_count(self) -> Any:
        described = self._whole | self._describe()
        if patch := patch_between(self._whole, described):
            self._whole = described | {"turn": described["turn"] + 1}
        return patch

    def _describe(self) -> Json:
        parts: Json = {}
        sources = dict(self._whole["sources"])

        def visit(widget: Any) -> str:
            name = str(widget.model_id)
            if name not in self._widgets:
                self._follow(name, widget)
            part = parts[name] = {"classes": list(widget._dom_classes), "style": {}}
            if widget is not self._root:
                part["style"] = _style(widget.layout)
            if isinstance(widget, ipywidgets.Box):
                column = isinstance(widget, ipywidgets.VBox)
                part["classes"] += ["widget-box", *["widget-vbox"] * column]
                part["children"] = [visit(child) for child in widget.children if _is_part(child)]
            else:
                code, style = widget._esm, getattr(widget, "_css", "")
                part["source"] = _source_name(code, style)
                sources.setdefault(part["source"], {"code": code, "style": style})
                part["traits"] = {key: getattr(widget, key) for key in _own_traits(widget)}
            return name

        visit(self._root)
        return {"parts": parts, "sources": sources}

    def _follow(self, name: str, widget: Any) -> None:
        self._widgets[name] = widget
        widget.layout.observe(self.changed)
        if isinstance(widget, ipywidgets.Box):
            widget.observe(self.changed, ["children", "_dom_classes"])
        else:
            (vars(widget).get("_diversion") or _Diversion(widget)).relays.append(self)


class _Diversion:
    """Takes what an anywidget would send to its own model, for the relays that carry it."""

    def __init__(self, widget: Any) -> None:
        self.relays: list[Relay] = []
        self._name, self._answer = widget.model_id, widget.send_state
        vars(widget).update(_diversion=self, send=self._send, send_state=self._send_state)

    def _send(self, content: Json, buffers: list[Any] | None = None) -> None:
        for relay in self.relays:
            relay.forward(self._name, content, list(buffers or ()))

    def _send_state(self, key: object = None) -> None:
        if key is None:
            # A page that is reloaded may ask every model for its state, and wait for them all.
            self._answer()
        elif key:
            for relay in self.relays:
                relay.changed()


def _plain(value: Json) -> Any:
    """In JSON's own types. marimo would send a subclass of ``str`` as an object."""
    return json.loads(json.dumps(value, default=lambda number: number.item()))


def _is_part(widget: Any) -> bool:
    return isinstance(widget, ipywidgets.Box | anywidget.AnyWidget) and widget.comm is not None


def _own_traits(widget: Any) -> list[str]:
    return [key for key in widget.keys if key[0] != "_" and key not in _OF_EVERY_WIDGET]


def _style(layout: Any) -> dict[str, str]:
    values = ((key, getattr(layout, key)) for key in _own_traits(layout))
    return {key.replace("_", "-"): value for key, value in values if value is not None}


@cache
def _source_name(code: str, style: str) -> str:
    return f"source-{zlib.crc32((code + style).encode()):x}"
