"""Exercises that check themselves."""

import math
from collections.abc import Collection, Mapping, Set
from numbers import Real
from typing import Any

import numpy as np

from ..debugging.counterexample import EXPECTATIONS, UNWRITTEN, search

_ROUNDING = 1e-9
_BLANK = "Not answered yet."


def check(
    answer: Any, expected: Any, hint: str = "", *, tolerance: float = 0.0, maximize: bool = True
) -> None:
    """Print whether an answer is right, without giving the right one away. It never raises.

    Parameters
    ----------
    answer
        ``None`` or ``...``, alone or within a list, stands for no answer yet.
    expected
        A number, text, a list, a tuple, an array or a dict. A set accepts its items in any order,
        so write ``{0, 2}`` for a pair of rows. A function is called with the answer, and returns
        whether it is right. If the answer is a solver, ``"valid"``, ``"no_gaining_exchange"`` or
        ``"optimal"`` tries it as ``find_counterexample`` does, and prints where it fails.
    hint
        Printed after a wrong answer.
    tolerance
        How far a number may be out, beyond floating-point rounding.
    maximize
        For a solver, whether a larger total is better.

    Examples
    --------
    >>> check(..., 12)
    Not answered yet.
    >>> check((2, 0), {0, 2})
    Right.
    >>> check(11, 12, hint="Add the two indicators.")
    Not quite. Hint: Add the two indicators.
    """
    try:
        remark = _BLANK if _is_blank(answer) else _objection(answer, expected, tolerance, maximize)
        if remark is None or remark == _BLANK:
            print(remark or "Right.")
            return
    # A student's function may fail in any way, and the rest of the notebook must still run.
    except Exception as error:
        remark = f" Checking it gave {type(error).__name__}: {str(error).rstrip('.')}."
    print(f"Not quite.{remark}" + (f" Hint: {hint}" if hint else ""))


def _objection(answer: Any, expected: Any, tolerance: float, maximize: bool) -> str | None:
    """``None`` for a right answer, and else what can be said of a wrong one, if anything."""
    if callable(answer) and isinstance(expected, str) and expected in EXPECTATIONS:
        found = search(answer, maximize, expected, seed=0)
        if found is None:
            return None
        return _BLANK if found.reason == UNWRITTEN else f" {found}"
    if expected(answer) if callable(expected) else _same(answer, expected, tolerance):
        return None
    return _remark(_plain(answer), _plain(expected), tolerance)


def _plain(value: Any) -> Any:
    """Arrays, tables and NumPy's scalars as Python's own lists and numbers."""
    return np.asarray(value).tolist() if hasattr(value, "__array__") else value


def _has_items(value: Any) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes)


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, list | tuple | Set | Mapping):
        return any(map(_is_blank, answer.values() if isinstance(answer, Mapping) else answer))
    return answer is None or answer is ...


def _same(answer: Any, expected: Any, tolerance: float) -> bool:
    answer, expected = _plain(answer), _plain(expected)
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.strip().casefold() == expected.casefold()
    if isinstance(expected, Real):
        return isinstance(answer, Real) and _is_close(float(answer), float(expected), tolerance)
    if isinstance(expected, Mapping):
        return (
            isinstance(answer, Mapping)
            and answer.keys() == expected.keys()
            and all(_same(answer[key], expected[key], tolerance) for key in expected)
        )
    if not _has_items(expected):
        return bool(answer == expected)
    if not _has_items(answer) or len(answer) != len(expected):
        return False
    if isinstance(expected, Set) or isinstance(answer, Set):
        return _same_items(answer, expected, tolerance) and _may_be_unordered(expected)
    return all(_same(a, e, tolerance) for a, e in zip(answer, expected, strict=True))


def _is_close(answer: float, expected: float, tolerance: float) -> bool:
    # No share of zero is any use as a margin, and a sum that cancels leaves a little behind.
    margin = tolerance + (_ROUNDING * abs(expected) if expected else 1e-12)
    return answer == expected or (math.isfinite(expected) and abs(answer - expected) <= margin)


def _may_be_unordered(expected: Any) -> bool:
    """Whether a set can stand for this: it is one, or is sorted, as pairs and clusters are."""
    return isinstance(expected, Set) or (
        isinstance(expected, tuple) and list(expected) == sorted(expected)
    )


def _same_items(answer: Any, expected: Any, tolerance: float) -> bool:
    left = list(expected)
    for item in answer:
        index = next((i for i, other in enumerate(left) if _same(item, other, tolerance)), None)
        if index is None:
            return False
        del left[index]
    return not left


def _remark(answer: Any, expected: Any, tolerance: float) -> str:
    """What is wrong with the answer's form, which the hint can't know."""
    if isinstance(expected, Real) and not isinstance(answer, Real):
        return f" The answer is {'True or False' if isinstance(expected, bool) else 'one number'}."
    if _has_items(expected) and not _has_items(answer):
        return " The answer is a collection, such as a list."
    if isinstance(expected, tuple) and _same_items(answer, expected, tolerance):
        return " Those are the right items, but the order matters."
    return ""
