"""Closing a widget together with all that it is made of."""

from collections.abc import Iterator

from ipywidgets import Widget


def parts_of(widget: Widget) -> Iterator[Widget]:
    """The open widgets in this one's traits: children, layout, style, marks and scales."""
    parts = _widgets(list(widget.trait_values(sync=True).values()))
    return (part for part in parts if part.comm is not None)


def close_parts(widget: Widget) -> None:
    """Close a widget's parts, at any depth. ipywidgets and bqplot leave them open."""
    for part in parts_of(widget):
        close_all(part)


def close_all(widget: Widget) -> None:
    """Close a widget and its parts."""
    widget.close()
    close_parts(widget)


def _widgets(value: object) -> Iterator[Widget]:
    if isinstance(value, Widget):
        yield value
    elif isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _widgets(item)
