"""Frees the widgets that no output shows and no variable holds.

ipywidgets keeps every widget until it is closed. So those that are not on show are taken off its
register for one garbage collection, which closes the ones that nothing else holds.
"""

from __future__ import annotations

import gc
import itertools
import threading
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import ipywidgets
import traitlets
from IPython import get_ipython

from ..views.closing import parts_of

VIEW_TYPE = "application/vnd.jupyter.widget-view+json"

#: A collection takes about as long as making a widget, so within a cell it waits for this many.
_WORTH_COLLECTING = 4

_SERIALS = itertools.count()
_LOCK = threading.RLock()


@dataclass
class _Display:
    """One output of a widget, or of a part of it, or of boxes around those."""

    model_id: str
    is_whole: bool
    boxes: list[weakref.ref[Any]]
    #: The cell that it is under, if the host says, or else the Output widgets that took it.
    cell: str | None
    outputs: list[weakref.ref[Any]]
    serial: int = field(default_factory=_SERIALS.__next__)
    is_gone: bool = False


_DISPLAYS: weakref.WeakKeyDictionary[Any, list[_Display]] = weakref.WeakKeyDictionary()
#: Those that something held at the last collection.
_HELD: weakref.WeakSet[Any] = weakref.WeakSet()


def register() -> dict[str, ipywidgets.Widget]:
    """Every open widget. ipywidgets 8 has no public name for this."""
    module = ipywidgets.widgets.widget
    found: dict[str, Any] = getattr(module, "_instances", None)  # type: ignore[assignment]
    return ipywidgets.Widget.widgets if found is None else found


def follow(player: Any) -> None:
    """Free this widget when its time comes. It lists its hidden parts in ``_spares()``."""
    collect(_WORTH_COLLECTING)
    with _LOCK:
        _DISPLAYS[player] = []
    if hasattr(shell := get_ipython(), "kernel"):
        for event, callback in (("pre_run_cell", _before_cell), ("post_run_cell", _after_cell)):
            shell.events.register(event, callback)


def followed() -> list[Any]:
    with _LOCK:
        return [player for player in _DISPLAYS if player.comm is not None]


def displayed(player: Any, shown: Any, boxes: Iterable[Any], *, is_whole: bool) -> None:
    """Note that the output being made now is ``shown``, with some of ``player`` in ``boxes``."""
    request = _request()
    asker = request.get("header", {}).get("msg_id")
    outputs = [
        widget
        for widget in list(register().values())
        if isinstance(widget, ipywidgets.Output) and asker and widget.msg_id == asker
    ]
    for output in outputs:
        output.observe(_after_output, "outputs")
    cell = None if outputs else _cell_of(request)
    boxes, outputs = list(map(weakref.ref, boxes)), list(map(weakref.ref, outputs))
    with _LOCK:
        _HELD.discard(player)
        _DISPLAYS[player].append(_Display(shown.model_id, is_whole, boxes, cell, outputs))


def hidden(player: Any) -> None:
    """The browser has removed the last of a widget's outputs, bar those of lone views."""
    for display in _DISPLAYS[player]:
        display.is_gone |= display.is_whole


def shown_again(player: Any) -> None:
    """The browser shows a widget by itself, as when a cell that was cut is pasted."""
    for display in _DISPLAYS[player][-1:]:
        display.is_gone = False


def _request() -> dict[str, Any]:
    kernel = getattr(get_ipython(), "kernel", None)
    return dict(getattr(kernel, "get_parent", dict)() or {})


def _cell_of(request: dict[str, Any]) -> str | None:
    metadata = request.get("metadata") or {}
    cell: str | None = metadata.get("cellId") or metadata.get("colab", {}).get("cell_id")
    return cell


def _all_displays() -> list[_Display]:
    with _LOCK:
        return [display for displays in _DISPLAYS.values() for display in displays]


def _before_cell(_: object = None) -> None:
    if cell := _cell_of(_request()):
        for display in _all_displays():
            display.is_gone |= display.cell == cell


def _after_cell(_: object = None) -> None:
    collect(1)


def _after_output(change: traitlets.Bunch) -> None:
    """The browser reports an Output's contents late, so only a later display proves one gone."""
    inside = {item.get("data", {}).get(VIEW_TYPE, {}).get("model_id") for item in change.new}
    mine = [each for each in _all_displays() if weakref.ref(change.owner) in each.outputs]
    latest = max((each.serial for each in mine if each.model_id in inside), default=-1)
    for display in mine:
        display.is_gone |= display.serial < latest and display.model_id not in inside
    collect(_WORTH_COLLECTING)


def collect(least: int = 0) -> None:
    """Free what can be, if at least so many widgets have gone out of sight since the last time."""
    with _LOCK:
        unseen = [each for each in followed() if all(at.is_gone for at in _DISPLAYS[each])]
        # Many that are held, as in a list, would otherwise be gone through again and again.
        enough = max(least, len(_HELD.intersection(unseen))) if least > 1 else least
        if sum(each not in _HELD for each in unseen) < enough:
            return
        _HELD.update(unseen)
        widgets = [widget for player in unseen for widget in _holders(player)]
        with _out_of_the_output_cache(widgets), _off_the_register(widgets):
            del unseen, widgets
            gc.collect()


def _holders(player: Any) -> list[Any]:
    """The widgets that go with a player."""
    found = [player, *player._spares()]
    for widget in found:
        found += parts_of(widget)
    boxes = [box for display in _DISPLAYS[player] for held in display.boxes if (box := held())]
    return [*found, *boxes, *(box.layout for box in boxes)]


@contextmanager
def _off_the_register(widgets: list[Any]) -> Iterator[None]:
    taken = [
        weakref.ref(register().pop(widget.model_id))
        for widget in widgets
        if widget.comm is not None and widget.model_id in register()
    ]
    for held in taken:
        held().comm.on_msg(None)  # type: ignore[union-attr]
    del widgets
    try:
        yield
    finally:
        for widget in filter(None, (held() for held in taken)):
            # On this news a widget registers itself, and listens to its comm.
            widget.notify_change(
                traitlets.Bunch(name="comm", old=None, new=widget.comm, owner=widget, type="change")
            )


@contextmanager
def _out_of_the_output_cache(widgets: list[Any]) -> Iterator[None]:
    """IPython keeps the value of every cell that was ever run, as ``Out[7]`` and ``_7``."""
    shell, ids = get_ipython(), set(map(id, widgets))
    del widgets
    taken = []
    if shell is not None:
        cache = shell.history_manager.output_hist
        for number in [number for number, value in cache.items() if id(value) in ids]:
            places = [
                (cache, number),
                (shell.user_ns, f"_{number}"),
                (shell.user_ns_hidden, f"_{number}"),
            ]
            taken += [
                (names, key, weakref.ref(names.pop(key)))
                for names, key in places
                if id(names.get(key)) in ids
            ]
    try:
        yield
    finally:
        for names, key, held in taken:
            if (value := held()) is not None:
                names[key] = value
