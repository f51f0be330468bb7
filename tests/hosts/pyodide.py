"""A small Pyodide distribution, made of npm's runtime and PyPI's wheels.

The full one is on a CDN. This has its kernel's libraries and NumPy, so pandas, SciPy and Pillow
are simply absent, and nothing stands in for them.
"""

import hashlib
import json
import shutil
import sys

from .environments import HOME, ROOT, run

RUNTIME = ROOT / "node_modules/pyodide"
LOCK = json.loads((RUNTIME / "pyodide-lock.json").read_text("utf-8"))
PLATFORM = f"pyemscripten_{LOCK['info']['abi_version']}_wasm32"

_FILES = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"]
_WANTED = ["ipython", "jedi", "micropip", "numpy", "typing-extensions"]


def with_dependencies(names):
    names = {name.replace("_", "-") for name in names}
    return names.union(*(with_dependencies(LOCK["packages"][name]["depends"]) for name in names))


def distribution():
    """Its folder, made once for each version of the runtime."""
    folder = HOME / f"pyodide-{json.loads((RUNTIME / 'package.json').read_text())['version']}"
    if (folder / "pyodide-lock.json").exists():
        return folder
    shutil.rmtree(folder, ignore_errors=True)
    packages = {name: dict(LOCK["packages"][name]) for name in with_dependencies(_WANTED)}
    # PyPI has WebAssembly wheels only of NumPy's releases after the one that Pyodide locks.
    wanted = [f"{name}=={each['version']}" for name, each in packages.items() if name != "numpy"]
    run(
        *(
            sys.executable,
            "-m",
            "pip",
            "download",
            "--no-deps",
            "--only-binary=:all:",
            "-d",
            folder,
        ),
        *("--python-version", LOCK["info"]["python"], "--platform", PLATFORM),
        *(*wanted, "numpy>=2.5.0rc1"),
    )
    for wheel in folder.glob("*.whl"):
        name, version = wheel.name.lower().split("-")[:2]
        digest = hashlib.sha256(wheel.read_bytes()).hexdigest()
        packages[name.replace("_", "-")].update(
            file_name=wheel.name, version=version, sha256=digest
        )
    for name in _FILES:
        shutil.copy(RUNTIME / name, folder)
    (folder / "pyodide-lock.json").write_text(json.dumps(LOCK | {"packages": packages}))
    return folder
