"""Numba's decorators as both solvers use them. Importing this loads Numba."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from .disk_cache import DiskCache

Function = TypeVar("Function", bound=Callable[..., Any])

_njit: Any = numba.njit
_config: Any = numba.config

#: An unsigned index is spared the test for being negative.
uint64 = cast(Callable[[Any], int], numba.uint64)
int64 = cast(Callable[[Any], int], numba.int64)

# Compiled code allocates nothing, so it can do without counting references to its arrays.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """A compiled function that Python calls. Other threads run meanwhile."""
    return cast(Function, _njit(nogil=True, **_OPTIONS)(function))


def helper(function: Function) -> Function:
    """A compiled function that only compiled code calls."""
    return cast(Function, _njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A helper that is too short to be worth a call."""
    return cast(Function, _njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def prepare(kernels: Sequence[Any], warm_up: Callable[[], None], cache: DiskCache) -> bool:
    """Load the kernels from the cache, or compile them into it. Returns whether they can run."""
    if _config.DISABLE_JIT:
        return False
    if folder := cache.open():
        usual, _config.CACHE_DIR = _config.CACHE_DIR, str(folder)
        try:
            with suppress(RuntimeError, OSError):
                for each in kernels:
                    each.enable_caching()
        finally:
            _config.CACHE_DIR = usual
    # A kernel that can't be saved, say to a full disk, raises once and is compiled all the same.
    for _ in range(len(kernels) + 1):
        with suppress(OSError):
            warm_up()
            if folder:
                cache.seal(folder)
            return True
    return False
