"""A solver's own folder in which Numba keeps its compiled code, and a seal on it.

Numba trusts its cache: a damaged file makes it raise or crash, and it misses a change to any
source file but a kernel's own. So the seal is a checksum of the cached files and of all that they
were made from, and a folder whose seal does not match is emptied before Numba sees it.
"""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
import zlib
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path


class DiskCache:
    """The cache of the code in the folder ``sources``. No method raises over a file."""

    def __init__(self, sources: Path) -> None:
        self._sources = sources

    def is_sound(self) -> bool:
        """Whether the code can be loaded without compiling. Numba is not imported to tell."""
        return any(map(self._is_sealed, self._folders()))

    def open(self) -> Path | None:
        """A folder that is sound or empty, or ``None`` if there is nowhere to write."""
        for folder in sorted(self._folders(), key=self._is_sealed, reverse=True):
            with suppress(OSError):
                if not self._is_sealed(folder):
                    shutil.rmtree(folder, ignore_errors=True)
                    folder.mkdir(parents=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        return None

    def seal(self, folder: Path) -> None:
        """Vouch for what the folder now holds."""
        with suppress(OSError):
            if not self._is_sealed(folder):
                (folder / "seal").write_bytes(self._checksum(folder))

    def _folders(self) -> Sequence[Path]:
        install = zlib.crc32(os.fsencode(self._sources))
        name = f"roughcut-{self._sources.name}-{sys.implementation.cache_tag}-{install:08x}"
        if chosen := os.environ.get("NUMBA_CACHE_DIR"):
            return [Path(chosen, name)]
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        return [self._sources / "__pycache__" / name, Path(home, "numba", name)]

    def _is_sealed(self, folder: Path) -> bool:
        try:
            return (folder / "seal").read_bytes() == self._checksum(folder)
        except OSError:
            return False

    def _checksum(self, folder: Path) -> bytes:
        sources = [*self._sources.glob("*.py"), *Path(__file__).parent.glob("*.py")]
        if (numba := find_spec("numba")) and numba.origin:
            sources.append(Path(numba.origin))
        stamps = sorted((stat.st_mtime_ns, stat.st_size) for stat in map(os.stat, sources))
        checksum = zlib.crc32(repr(stamps).encode())
        for file in sorted(folder.rglob("*.nb[ic]")):
            checksum = zlib.crc32(file.read_bytes(), checksum)
        return b"%08x" % checksum
