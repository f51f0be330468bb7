"""An array of any size whose versions cost only what changed."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import frozen

# What a patch costs beside its cells, counted in cells.
_OVERHEAD = 48


class Patched:
    """One version of an array that a user's solver changes in place.

    ``Versioned`` copies its vector every few changes, which a matrix can't afford. Here a whole
    copy is made only once the patches since the last one weigh as much.

    >>> first = Patched(np.zeros((2, 2)))
    >>> first.becoming(np.eye(2)).array().tolist(), first.becoming(np.zeros((2, 2))) is first
    ([[1.0, 0.0], [0.0, 1.0]], True)
    """

    __slots__ = ("_base", "_built", "_patch", "_weight")
    # Makes `array == patched` plainly false, and not a comparison of each cell.
    __array_ufunc__ = None

    def __init__(self, array: NDArray[Any]) -> None:
        self._base = frozen(np.array(array, order="C"))
        self._patch: tuple[Patched, NDArray[np.intp], NDArray[Any]] | None = None
        self._weight = 0
        # The newest version keeps its cells at hand, and passes them on to the next.
        self._built: NDArray[Any] | None = None

    def __getitem__(self, index: Any) -> Any:
        at_hand = self._base if self._patch is None else self._built
        return np.array((self.array() if at_hand is None else at_hand)[index])

    def array(self) -> NDArray[Any]:
        """A fresh, writable copy of this version."""
        if self._built is not None:
            return self._built.copy()
        patches, version = [], self
        while version._patch is not None:
            version, at, values = version._patch
            patches.append((at, values))
        array = self._base.copy()
        for at, values in reversed(patches):
            array.flat[at] = values
        return array

    def becoming(self, array: NDArray[Any]) -> Patched:
        """The version that equals ``array``: this one, if it does."""
        if (array.shape, array.dtype) != (self._base.shape, self._base.dtype):
            return Patched(array)
        if self._patch is not None and self._built is None:
            self._built = self.array()
        old = self._base if self._built is None else self._built
        if array.nbytes <= 2**16 and array.tobytes() == old.tobytes():
            return self
        at = np.flatnonzero(old != array)
        at = at[~(np.isnan(old.flat[at]) & np.isnan(array.flat[at]))]
        return self.changed(at, array.flat[at]) if len(at) else self

    def changed(self, at: NDArray[np.intp], values: NDArray[Any]) -> Patched:
        """The version that has ``values`` at the flat positions ``at``."""
        built, self._built = self.array() if self._built is None else self._built, None
        built.flat[at] = values
        weight = self._weight + 2 * len(at) + _OVERHEAD
        if weight > built.size:
            return Patched(built)
        version = object.__new__(Patched)
        version._base, version._patch = self._base, (self, at, values)
        version._weight, version._built = weight, built
        return version

    def patch_since(self, before: Patched) -> tuple[NDArray[np.intp], NDArray[Any]] | None:
        """The flat positions and values that make this of ``before``, if they are on record."""
        return self._patch[1:] if self._patch is not None and self._patch[0] is before else None

    def __reduce__(self) -> tuple[Any, ...]:
        # A long chain of patches would exhaust pickle's recursion.
        return Patched, (self.array(),)
