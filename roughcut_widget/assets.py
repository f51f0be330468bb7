"""The JavaScript, CSS and notebooks that ship beside the Python."""

import posixpath
import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_assets" if (_PACKAGE / "_assets").is_dir() else _PACKAGE.parent

NOTEBOOKS = _ROOT / "notebooks"

_LOCAL_IMPORT = re.compile(r'^import \{[^}]*\} from "(\.[\w./-]+)";\n', re.MULTILINE)


@cache
def stylesheet(*names: str) -> str:
    """The named files of ``js/``, one after another."""
    return "\n".join(_read(name) for name in names)


@cache
def script(name: str) -> str:
    """A module of ``js/`` with its local imports inlined.

    anywidget and the exported page both load one module from a string, where a relative import
    has nothing to resolve against. The modules end up in one scope, so their top-level names
    must differ.
    """
    sources: dict[str, str] = {}

    def add(module: str) -> None:
        source = _read(module)
        for relative in _LOCAL_IMPORT.findall(source):
            needed = posixpath.normpath(posixpath.join(module, "..", relative))
            if needed not in sources:
                add(needed)
        sources[module] = _LOCAL_IMPORT.sub("", source)

    add(name)
    return "\n".join(sources.values())


def _read(name: str) -> str:
    return (_ROOT / "js" / name).read_text(encoding="utf-8")
