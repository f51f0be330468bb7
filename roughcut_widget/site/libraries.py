"""In a browser, the package installs with NumPy alone. These fetch the rest when it is wanted."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from importlib import import_module

#: The dependencies that the package leaves out in a browser, though they run there.
LATER = ("pandas", "charset-normalizer", "openpyxl", "pillow", "python-calamine", "scipy", "tqdm")


async def fetch(names: Iterable[str]) -> list[str]:
    """Install these libraries in JupyterLite, and return those that could not be had."""
    if sys.platform != "emscripten":
        return []
    missing = []
    for name in names:
        try:
            await import_module("piplite").install(name)
        except (OSError, ValueError):
            missing.append(name)
    return missing


async def fetch_all() -> None:
    if missing := await fetch(LATER):
        print(
            f"Could not fetch {', '.join(missing)}. Plain matrices will work. For the rest, check "
            "your connection and run this cell again."
        )
