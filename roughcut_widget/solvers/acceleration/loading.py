"""When a solver's compiled path is worth loading. Until then Numba is not even imported."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

SWITCH = "ROUGHCUT_NUMBA"

# A matrix this small never waits for the loading, but gains by it afterwards.
_SMALL_CELLS = 500**2
_LOADING_SECONDS = 1.0
# Time spent is a sign of more to come, and compiled code is kept for later processes too.
_WEIGHT_OF_THE_PAST = 3

_LOADING = threading.Lock()


class CompiledPath:
    """One solver's compiled code, which is loaded once the plain path would cost as much.

    Parameters
    ----------
    module
        The module to import. Its ``KERNELS`` are cached, and its ``warm_up()`` calls each of them.
    compiling_seconds
        About how long it takes to compile.
    seconds_per_cell
        About what the plain path takes on a large matrix.
    """

    def __init__(self, module: str, compiling_seconds: float, seconds_per_cell: float) -> None:
        self._module = module
        self._sources = Path(__file__).parents[3].joinpath(*module.split(".")[:-1])
        self._compiling_seconds, self._seconds_per_cell = compiling_seconds, seconds_per_cell
        self._plain_seconds = 0.0
        #: ``None`` until loading has been tried.
        self._is_usable: bool | None = None

    def is_chosen(self, cells: int, *, may_compile: bool = True) -> bool:
        """Whether a matrix of so many cells takes the compiled path, which is loaded if so."""
        setting = os.environ.get(SWITCH, "").strip().lower()
        if setting in ("0", "false", "no", "off"):
            return False
        if self._is_usable is None:
            saving = _WEIGHT_OF_THE_PAST * self._plain_seconds + cells * self._seconds_per_cell
            if setting in ("1", "true", "yes", "on"):
                self._load()
            elif cells > _SMALL_CELLS and saving >= _LOADING_SECONDS:
                from .disk_cache import DiskCache

                is_worth_compiling = may_compile and saving >= self._compiling_seconds
                if is_worth_compiling or DiskCache(self._sources).is_sound():
                    self._load()
        return bool(self._is_usable)

    @contextmanager
    def timing(self, cells: int) -> Iterator[None]:
        """Count the block's time towards loading, unless the matrix is too small to gain much."""
        if cells <= _SMALL_CELLS:
            yield
            return
        # Processor time, since a busy machine would slow the compiling just as much.
        began = time.process_time()
        try:
            yield
        finally:
            self._plain_seconds += time.process_time() - began

    def _load(self) -> None:
        from .disk_cache import DiskCache

        with _LOADING:
            if self._is_usable is not None:
                return
            try:
                from .jit import prepare

                module = import_module(self._module)
            except (ImportError, OSError):
                self._is_usable = False
            else:
                self._is_usable = prepare(module.KERNELS, module.warm_up, DiskCache(self._sources))
