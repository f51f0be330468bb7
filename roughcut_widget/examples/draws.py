"""Seeded chance that is the same in every process, on every platform and under every NumPy."""

import hashlib
import unicodedata
from numbers import Integral

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.errors import InputError


class Draws:
    """A stream of random numbers, fixed by a seed and by what it is for.

    A teacher's and a student's machine must make the same matrix. NumPy promises a fixed stream
    for a bit generator but not for ``Generator``'s methods, so only raw bits are taken from it.
    """

    def __init__(self, seed: int | str, purpose: str) -> None:
        if isinstance(seed, bool) or not isinstance(seed, Integral | str):
            raise InputError(f"seed is {seed!r}. Pass a whole number, or text such as a name.")
        text = unicodedata.normalize("NFC", f"{purpose}:{seed}")
        digest = hashlib.sha256(text.encode("utf-8", "surrogatepass")).digest()
        self._bits = np.random.PCG64(int.from_bytes(digest, "big"))

    def fractions(self, *shape: int) -> Floats:
        """Numbers from 0 up to 1."""
        return (self._bits.random_raw(shape) >> np.uint64(11)) * 2.0**-53

    def integers(self, low: int, high: int, *shape: int) -> Ints:
        """Whole numbers from ``low`` to ``high``, both included."""
        return low + (self.fractions(*shape) * (high - low + 1)).astype(np.intp)

    def order(self, count: int) -> Ints:
        """The numbers below ``count``, shuffled."""
        return np.argsort(self.fractions(count), kind="stable")


def whole_number(name: str, value: object, low: int, high: int, why: str = "") -> int:
    """``value`` as an int, if it is a whole number from ``low`` to ``high``."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} is {value!r}. Pass a whole number from {low} to {high:,}{why}.")
    return int(value)
