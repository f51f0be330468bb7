"""The files that a site offers: the lessons, and a teacher's notebooks and data."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import nbformat

from .. import assets
from ..model.errors import InputError

_KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
_FIRST_CELL = """\
# Run this cell first. It loads the libraries into your browser.
%pip install -q roughcut-widget
from roughcut_widget.site.libraries import fetch_all

await fetch_all()"""


class Entry(NamedTuple):
    """One file. Only a notebook has a title."""

    name: str
    data: bytes
    title: str | None = None


def lessons() -> list[Entry]:
    """The tour, the numbered lessons, and then the others."""
    paths = sorted(assets.NOTEBOOKS.glob("[!._]*.*"), key=lambda path: (path.stem != "tour", path))
    return [_entry(path) for path in paths]


def own_files(paths: Sequence[Path]) -> list[Entry]:
    named: dict[str, Path] = {}
    for path in paths:
        # Many web servers, and the disks of Windows and macOS, take A and a for one letter.
        if (first := named.setdefault(path.name.casefold(), path)).resolve() != path.resolve():
            raise InputError(f"{first} and {path} would have one name on the site. Rename one.")
    return [_entry(path) for path in named.values()]


def _entry(path: Path) -> Entry:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name the notebooks in it, and their data files.")
    if path.name.startswith("."):
        raise InputError(f"{path} would be hidden on the site. Give it a name with no leading dot.")
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} can't be read: {error.strerror}.") from None
    if path.suffix.lower() != ".ipynb":
        return Entry(path.name, data)
    try:
        notebook = nbformat.reads(data.decode("utf-8-sig"), as_version=4)
        prose = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
        heading = re.search(r"^# +(.+)", prose[0] if prose else "", re.MULTILINE)
        notebook.metadata["kernelspec"] = _KERNEL
    except (ValueError, AttributeError, KeyError, TypeError, nbformat.ValidationError):
        raise InputError(
            f"{path} is not a notebook, or is damaged. Open it in Jupyter and save it again."
        ) from None
    if all(cell.source != _FIRST_CELL for cell in notebook.cells):
        cell = nbformat.v4.new_code_cell(_FIRST_CELL, id="roughcut-libraries")
        if notebook.get("nbformat_minor", 0) < 5:
            del cell["id"]
        notebook.cells.insert(0, cell)
    title = heading[1].strip() if heading else path.stem
    return Entry(f"{path.stem}.ipynb", json.dumps(notebook, indent=1).encode(), title)
