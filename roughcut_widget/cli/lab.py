"""``roughcut demo``: the user's own copies of the notebooks, and JupyterLab on them."""

from __future__ import annotations

import hashlib
import itertools
import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from .. import assets
from ..model.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

TOUR = "tour.ipynb"

# The digest of each file as it was written, which tells an edited copy from an outdated one.
_RECORD = ".roughcut-copies.json"
# Defaults for JupyterLab, which the user's own settings override: no question about its news.
_CONFIG = Path(__file__).with_name("jupyter")
_ROOT_OPTIONS = ("--notebook-dir", "--ServerApp.root_dir")


def copy_notebooks(folder: Path) -> Path:
    """Bring the folder's copies up to date, but for any that were edited. Returns the tour."""
    if not (assets.NOTEBOOKS / TOUR).is_file():
        raise InputError("This installation lacks its notebooks. Install the package again.")
    record = _read_record(folder)
    for original in sorted(assets.NOTEBOOKS.rglob("*")):
        name = original.relative_to(assets.NOTEBOOKS)
        if not original.is_file() or any(part.startswith((".", "__")) for part in name.parts):
            continue
        copy, content = folder / name, original.read_bytes()
        if not os.path.lexists(copy) or _is_outdated(copy, content, record.get(name.as_posix())):
            _write(copy, content)
            record[name.as_posix()] = _digest(content)
    _write_record(folder, record)
    return folder / TOUR


def write_notebook(folder: Path, stem: str, code: str) -> Path:
    """A notebook that runs ``code``. One made for the same code before is kept, edits and all."""
    content, record = _notebook(code), _read_record(folder)
    stem = re.sub(r"[^\w-]+", "-", stem)[:50].strip("-") or "table"
    names = (f"my-{stem}{f'-{n}' if n > 1 else ''}.ipynb" for n in itertools.count(1))
    name = next(
        name
        for name in names
        if not os.path.lexists(folder / name) or record.get(name) == _digest(content)
    )
    if not os.path.lexists(folder / name):
        _write(folder / name, content)
        _write_record(folder, record | {name: _digest(content)})
    return folder / name


def code_for(
    path: Path,
    frame: pd.DataFrame,
    *,
    read_options: Mapping[str, Any],
    attributes: bool,
    balanced: bool,
    rules: Mapping[str, Any],
    drop: Sequence[str],
    maximize: bool,
    finish: bool,
) -> str:
    """The cell that shows a file in the widget. All that the user wrote goes through ``repr``."""
    direction = {} if maximize else {"maximize": False}
    options: dict[str, Any] = {"attributes": True} if attributes else {}
    imports, lines, source = ["SolverWidget"], [f"path = {str(path)!r}"], "path"
    if read_options or balanced:
        imports.append("read_table")
        lines.append(f"table = {_call('read_table', 'path', read_options)}")
        source = "table"
    if balanced:
        imports.append("balance")
        if labels := [label for label in frame.columns.tolist() if str(label) in drop]:
            lines.append(f"table = table.drop(columns={labels!r})")
        source = _call("balance", source, {**direction, **rules})
    elif drop:
        options["drop"] = list(drop)
    options |= direction | ({"finish": True} if finish else {})
    lines += [f"widget = {_call('SolverWidget', source, options)}", "widget"]
    return "\n".join([f"from roughcut_widget import {', '.join(sorted(imports))}", "", *lines])


def lab_command(notebook: Path, extra: Sequence[str]) -> list[str]:
    """JupyterLab on this interpreter, so that its kernel has this package."""
    defaults = {}
    if not any(argument.startswith(_ROOT_OPTIONS) for argument in extra):
        defaults["--ServerApp.root_dir"] = str(notebook.parent.absolute())
        # Unlike a file argument, this also reaches the address that JupyterLab prints.
        defaults["--LabApp.default_url"] = f"/lab/tree/{quote(notebook.name)}"
    given = {argument.partition("=")[0] for argument in extra}
    arguments = [f"{option}={value}" for option, value in defaults.items() if option not in given]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in given:
        arguments.append("--allow-root")
    return [sys.executable, "-m", "jupyterlab", *arguments, *extra]


def start_lab(notebook: Path, extra: Sequence[str]) -> int:
    """Run JupyterLab until it is stopped."""
    if find_spec("jupyterlab") is None:
        raise InputError(f"JupyterLab is missing. Run: {sys.executable} -m pip install jupyterlab")
    command = lab_command(notebook, extra)
    folders = [os.environ.get("JUPYTER_CONFIG_PATH"), str(_CONFIG)]
    environment = os.environ | {"JUPYTER_CONFIG_PATH": os.pathsep.join(filter(None, folders))}
    if os.name == "posix":
        # It takes this process's place, so signals reach it and it can't be left running.
        os.execve(command[0], command, environment)
    with subprocess.Popen(command, env=environment) as lab:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        return lab.wait()


def _call(function: str, first: str, options: Mapping[str, Any]) -> str:
    return f"{function}({', '.join([first, *(f'{k}={v!r}' for k, v in options.items())])})"


def _notebook(code: str) -> bytes:
    def cell(name: str, source: str, kind: str = "code") -> dict[str, Any]:
        unrun: dict[str, Any] = {"execution_count": None, "outputs": []} if kind == "code" else {}
        return {"cell_type": kind, "id": name, "metadata": {}, "source": source, **unrun}

    opening = "# Your table\n\nRun the next cell with Shift+Enter, then press **Play**."
    closing = f"The step on show, as a table. [The tour]({TOUR}) explains the views."
    notebook = {
        "cells": [
            cell("opening", opening, "markdown"),
            cell("widget", code),
            cell("closing", closing, "markdown"),
            cell("result", "widget.state.to_frame()"),
        ],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"}
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1).encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _is_outdated(copy: Path, latest: bytes, written: str | None) -> bool:
    return copy.is_file() and _digest(copy.read_bytes()) == written != _digest(latest)


def _read_record(folder: Path) -> dict[str, str]:
    # With no record every copy counts as edited, which is the safe mistake.
    try:
        record = json.loads((folder / _RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def _write_record(folder: Path, record: dict[str, str]) -> None:
    if record != _read_record(folder):
        _write(folder / _RECORD, json.dumps(record, indent=1).encode())


def _write(path: Path, content: bytes) -> None:
    """Write whole or not at all, since half a copy would pass for an edited one."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"The notebooks can't be written to {path.parent}: {error.strerror}. "
            "Name another folder with --dir."
        ) from None
