"""The upload panel's controls, and which of them each mend sets."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ....model.errors import Mend, Note
from .file import Upload


class Control(NamedTuple):
    caption: str
    #: A menu's fixed options.
    options: Mapping[Any, str] = {}


CONTROLS = {
    "kind": Control(
        "Read as",
        {
            "matrix": "Matrix",
            "attributes": "Attribute table",
            "similarity": "Similarities to cluster",
            "distance": "Distances to cluster",
        },
    ),
    "maximize": Control(
        "Values", {True: "Gains, to maximise", False: "Costs or ranks, to minimise"}
    ),
    "missing": Control("Blank cells", {"forbid": "Forbidden", "number": "A number"}),
    "filler": Control("Blanks count as"),
    "capacity": Control("Rows per column"),
    "no_diagonal": Control("Pair no row with itself"),
    "balance": Control("Balance"),
    "task": Control(
        "Run",
        {"rough_cut": "The rough cut", "clusters": "Final clusters", "cells": "Machine cells"},
    ),
    "n_clusters": Control("Clusters"),
    "measurements": Control("Whole numbers", {True: "Measurements", False: "Categories"}),
    "sheet": Control("Sheet"),
    "layout": Control(
        "Layout",
        {
            "table": "Table",
            "long": "List of pairs",
            "choices": "Ranked choices",
            "baskets": "Baskets of items",
            "triangle": "Triangle",
        },
    ),
    "header": Control("Top row", {True: "Names", False: "Values"}),
    "names": Control("Row names", {True: "Left column", False: "None"}),
    "decimal": Control("Decimal mark", {".": "Point", ",": "Comma"}),
    "encoding": Control(
        "Encoding",
        {
            "utf-8": "UTF-8",
            "utf-16": "UTF-16",
            "cp1252": "Western (cp1252)",
            "cp1250": "Central European (cp1250)",
            "cp1251": "Cyrillic (cp1251)",
            "cp1253": "Greek (cp1253)",
            "cp1254": "Turkish (cp1254)",
            "cp1255": "Hebrew (cp1255)",
            "cp1256": "Arabic (cp1256)",
            "cp1257": "Baltic (cp1257)",
            "cp932": "Japanese (cp932)",
            "gb18030": "Simplified Chinese (GB18030)",
            "cp950": "Traditional Chinese (cp950)",
            "cp949": "Korean (cp949)",
            "mac_roman": "Mac Roman",
        },
    ),
    "drop": Control("Leave out"),
}


def in_controls(note: str) -> str:
    """A note, for someone who has only the panel.

    >>> in_controls(Note("It is odd.", Mend("If it holds values", "index", False)))
    'It is odd. If it holds values, set “Row names” to None.'
    """
    return Note(note).worded(_in_words)


def offers_of(note: Note, upload: Upload) -> list[dict[str, Any]]:
    """A note's sentences and, for each mend, a button with the choices that it makes."""
    told: list[dict[str, Any]] = []
    for part in note.parts:
        if isinstance(part, str):
            told.append({"text": part})
        elif choices := _choices(part):
            words = _in_words(part) or ""
            if "drop" in choices and upload.reading is not None:
                labels = map(str, upload.reading.frame.columns)
                named = [at for at, label in enumerate(labels) if label in part.value]
                choices, words = {"drop": sorted({*upload.choices.drop, *named})}, "leave out"
            button = words[0].upper() + words[1:]
            told.append({"text": part.purpose, "button": button, "choices": choices})
    return told


def _choices(mend: Mend) -> dict[str, Any]:
    """What to choose, the chief control first. Empty if the panel has none for this mend."""
    value = mend.value
    match mend.option:
        case "attributes":
            return {"kind": "attributes" if value else "matrix"}
        case "precomputed":
            return {"kind": value or "attributes"}
        case "index":
            return {"names": value}
        case "diagonal":
            return {"no_diagonal": not value}
        case "missing" if value not in (None, "forbid"):
            return {"missing": "number", "filler": str(value)}
        case "n_clusters" | "capacity":
            return {mend.option: str(value or "")}
        case "measurements":
            return {"measurements": bool(value), "task": "clusters"}
    return {mend.option: value} if mend.option in CONTROLS else {}


def _in_words(mend: Mend) -> str | None:
    for name, value in _choices(mend).items():
        caption, options = CONTROLS[name]
        if name == "drop":
            return f"use “{caption}”"
        if isinstance(value, bool) and not options:
            return f"{'tick' if value else 'untick'} “{caption}”"
        if value in (None, ""):
            return f"clear “{caption}”"
        return f"set “{caption}” to {options.get(value, value).partition(',')[0]}"
    return None
