"""Array types, and an immutable array whose versions share their memory."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

Scalar = TypeVar("Scalar", bound=np.generic)

_CHANGES_PER_COPY = 32


def frozen(array: NDArray[Scalar]) -> NDArray[Scalar]:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array


class Versioned(Generic[Scalar]):
    """A vector that is never changed: ``changed`` returns a new version.

    A step touches a few entries of a long vector. A version therefore holds only its changes
    since the last full copy, so a run costs far less than one vector per step, and any version
    is rebuilt in about the same short time.

    >>> first = Versioned(np.arange(3))
    >>> first.changed([0, 1], [1, 0]).array().tolist(), first.array().tolist()
    ([1, 0, 2], [0, 1, 2])
    """

    __slots__ = ("_base", "_indices", "_values")

    def __init__(self, array: NDArray[Scalar]) -> None:
        self._base = frozen(array.copy())
        self._indices: tuple[int, ...] = ()
        self._values: tuple[Any, ...] = ()

    def array(self) -> NDArray[Scalar]:
        """A fresh, writable copy of this version."""
        array = self._base.copy()
        for index, value in zip(self._indices, self._values, strict=True):
            array[index] = value
        return array

    def changed(self, indices: Sequence[int], values: Sequence[Any]) -> Versioned[Scalar]:
        """The version that has ``values`` at ``indices``."""
        version: Versioned[Scalar] = object.__new__(Versioned)
        version._base = self._base
        version._indices = (*self._indices, *indices)
        version._values = (*self._values, *values)
        return Versioned(version.array()) if len(version._indices) > _CHANGES_PER_COPY else version

    def becoming(self, array: NDArray[Scalar]) -> Versioned[Scalar]:
        """The version that equals ``array``, which must have this one's length."""
        indices = np.flatnonzero(self.array() != array)
        if len(indices) > _CHANGES_PER_COPY:
            return Versioned(array)
        return self.changed(indices.tolist(), array[indices].tolist()) if len(indices) else self
