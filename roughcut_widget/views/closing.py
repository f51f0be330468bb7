"""Closing a widget together with all that it is made of."""

from collections.abc import Iterator

from ipywidgets import Widget


def close_parts(widget: Widget) -> None:
    """Close every widget in this one's traits, at any depth.

    ipywidgets and bqplot leave children, layouts, styles, marks and scales open.
    """
    for part in _widgets(list(widget._trait_values.values())):
        if part.comm is not None:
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
