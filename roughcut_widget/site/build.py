"""Building a site in a folder, with JupyterLite's own builder."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from jupyter_core.paths import jupyter_path

from ..model.errors import InputError
from .contents import Entry, lessons, own_files
from .first_page import APP, SIGNATURE, first_page
from .wheels import write_wheels

_JUPYTERLITE = ("jupyterlite-core>=0.8.7,<0.9", "jupyterlite-pyodide-kernel>=0.8.7,<0.9")
# Named, because by default a site takes every extension that is installed, whether it runs or not.
_EXTENSIONS = (
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    "anywidget",
)
# JupyterLite's own variable, for an archive of Pyodide to serve in place of the CDN's.
_OWN_PYODIDE = "JUPYTERLITE_PYODIDE_URL"
_CONSOLE = {
    "disabledExtensions": [
        # JupyterLite 0.8's console asks for this plugin, though it lacks what the plugin needs.
        "@jupyterlab/codemirror-extension:commands",
        # The first page reads no files. With them, each import waits on the service worker.
        "@jupyterlite/application-extension:service-worker-manager",
    ]
}


def build_site(folder: Path, files: Sequence[Path] = ()) -> None:
    """Write ``index.html`` and ``jupyter/`` in ``folder``, and touch nothing else there.

    One of ``files`` that has a lesson's name takes that lesson's place.
    """
    own = own_files(files)
    taken = {entry.name.casefold() for entry in own}
    course = [entry for entry in lessons() if entry.name.casefold() not in taken]
    _check_room(folder)
    if version("ipywidgets").startswith("7."):
        raise InputError("A site needs ipywidgets 8. Run: pip install --upgrade ipywidgets")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as work:
        built = _build_app(Path(work), [*course, *own])
        page = first_page({"For this course": own, "Lessons": course})
        (folder / "index.html").write_text(page, encoding="utf-8")
        if (folder / APP).exists():
            shutil.rmtree(folder / APP)
        shutil.move(built, folder / APP)


def _check_room(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder, as in -o site.")
    index = folder / "index.html"
    if index.is_file() and SIGNATURE in index.read_bytes():
        return
    for path in (index, folder / APP):
        if os.path.lexists(path):
            raise InputError(f"{path} would be replaced. Move it, or name another folder.")


def _build_app(work: Path, entries: Sequence[Entry]) -> Path:
    (work / "files").mkdir()
    for entry in entries:
        (work / "files" / entry.name).write_bytes(entry.data)
    write_wheels(work / "pypi")
    tools = work / "tools"
    if not (find_spec("jupyterlite_core") and find_spec("jupyterlite_pyodide_kernel")):
        # Not a dependency: once installed, its kernel logs an error in every JupyterLab page.
        _run(
            ["pip", "install", "--quiet", "--no-compile", "--target", str(tools), *_JUPYTERLITE],
            work,
            os.environ,
            "JupyterLite could not be fetched. Check your connection, or install "
            "jupyterlite-core and jupyterlite-pyodide-kernel yourself.",
        )
    options = {
        "apps": ["lab", "repl"],
        "federated_extensions": [str(_extension(name, tools)) for name in _EXTENSIONS],
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "output_dir": str(work / "_output"),
    }
    (work / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    (work / "repl").mkdir()
    (work / "repl/jupyter-lite.json").write_text(json.dumps({"jupyter-config-data": _CONSOLE}))
    search = filter(None, [str(tools), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONUTF8": "1", "PYTHONPATH": os.pathsep.join(search)}
    if os.path.isdir(pyodide := environment.get(_OWN_PYODIDE, "")):
        shutil.copytree(environment.pop(_OWN_PYODIDE), work / "static/pyodide")
    elif os.path.isfile(pyodide):
        environment[_OWN_PYODIDE] = os.path.abspath(pyodide)
    _run(["jupyterlite_core", "build"], work, environment, "JupyterLite could not build the site.")
    return work / "_output"


def _run(arguments: Sequence[str], work: Path, environment: Mapping[str, str], fault: str) -> None:
    result = subprocess.run(
        [sys.executable, "-m", *arguments],
        cwd=work,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode != 0:
        said = " ".join(result.stdout.strip().splitlines()[-3:])
        raise InputError(f"{fault} {arguments[0]} said: {said}")


def _extension(name: str, tools: Path) -> Path:
    own = [Path(prefix, "share/jupyter/labextensions") for prefix in (tools, sys.prefix)]
    for root in [*own, *map(Path, jupyter_path("labextensions"))]:
        if (root / name / "package.json").is_file():
            return root / name
    raise InputError(f"The JupyterLab extension {name} is missing. Install this package again.")
