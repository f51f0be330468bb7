"""Wheels made again from what is installed, so that a site runs the versions that built it."""

from __future__ import annotations

import base64
import hashlib
import re
import zipfile
from collections.abc import Mapping
from importlib.metadata import Distribution, distribution
from pathlib import Path

from .. import assets

#: What this package needs in a browser and Pyodide lacks. Each works without its compiled files.
LIBRARIES = (
    "anywidget",
    "comm",
    "et_xmlfile",
    "ipywidgets",
    "jupyterlab_widgets",
    "openpyxl",
    "psygnal",
)

_COMPILED = {".pyc", ".pyd", ".so"}
_WHEEL = b"Wheel-Version: 1.0\nGenerator: roughcut\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def write_wheels(folder: Path) -> None:
    """This package and ``LIBRARIES``, as pure Python wheels."""
    folder.mkdir(parents=True)
    _write(folder, distribution("roughcut-widget"), _own_files())
    for library in map(distribution, LIBRARIES):
        files = {
            file.as_posix(): Path(str(file.locate()))
            for file in library.files or ()
            # A library's front end is served by the site, and would be fetched twice.
            if not {"..", "labextension", "nbextension"} & set(file.parts)
            and not file.parts[0].endswith(".dist-info")
        }
        _write(folder, library, files)


def _own_files() -> dict[str, Path]:
    """In a clone ``js/`` lies beside the package, and an editable install lists no files."""
    package = Path(assets.__file__).parent
    files = {
        file.relative_to(package).as_posix(): file
        for file in package.rglob("*")
        if "_assets" not in file.relative_to(package).parts
    }
    root = assets.NOTEBOOKS.parent
    files |= {f"_assets/{file.relative_to(root).as_posix()}": file for file in root.glob("js/**/*")}
    return {f"{package.name}/{name}": file for name, file in files.items()}


def _write(folder: Path, installed: Distribution, files: Mapping[str, Path]) -> None:
    stem = f"{re.sub(r'[-.]', '_', installed.name).lower()}-{installed.version}"
    info = f"{stem}.dist-info"
    licences = {
        f"{info}/licenses/{file.name}": Path(str(file.locate()))
        for file in installed.files or ()
        if file.parts[0].endswith(".dist-info") and file.name.startswith(("LICEN", "AUTHORS"))
    }
    contents = {
        name: file.read_bytes()
        for name, file in sorted({**files, **licences}.items())
        if file.is_file() and file.suffix not in _COMPILED
    }
    metadata = installed.read_text("METADATA") or ""
    contents |= {f"{info}/METADATA": metadata.encode(), f"{info}/WHEEL": _WHEEL}
    record = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in contents.items()]
    contents[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    with zipfile.ZipFile(folder / f"{stem}-py3-none-any.whl", "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, data in contents.items():
            wheel.writestr(name, data)


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
