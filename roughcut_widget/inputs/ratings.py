"""Whether columns of a few whole numbers are amounts, such as ratings, or codes for categories."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..model.arrays import Floats
from .attribute_columns import MAX_VALUES

# Of what the values explain as categories, a straight line must explain this share.
_LEAST_SHARE = 0.65
_MOST_WITNESSES = 200


def are_ratings(wholes: list[Floats], measured: list[Floats], marks: Any) -> list[bool]:
    """For each column of whole numbers, whether their order matters.

    Where it does, the other columns rise or fall steadily with the number, and where the numbers
    are codes they jump about. Such columns mostly come in sets, so the evidence is pooled. Two
    values give none, and go with the rest.
    """
    shown = marks[:, :_MOST_WITNESSES]
    shown = shown if isinstance(shown, np.ndarray) else shown.toarray()
    columns = [*wholes[:_MOST_WITNESSES], *measured[:_MOST_WITNESSES], *shown.T]
    witnesses = np.column_stack([_standard(column) for column in columns])
    spread = [_is_spread(values) for values in wholes]
    by_line = by_category = variance = 0.0
    for at, values in enumerate(wholes[:_MOST_WITNESSES]):
        distinct = np.unique(values[~np.isnan(values)])
        if len(distinct) < 3 or spread[at]:
            continue
        others = np.delete(witnesses, at, axis=1)
        groups = values == distinct[:, None]
        # Each sum of squares is less what chance alone would give.
        chance = float((others**2).mean(axis=0).sum())
        by_line += ((witnesses[:, at] @ others) ** 2).sum() / len(values) - chance
        by_category += ((groups @ others) ** 2 / groups.sum(axis=1, keepdims=True)).sum()
        by_category -= chance * (len(distinct) - 1)
        variance += 4 * chance * (len(distinct) - 1)
    ordered = by_line > _LEAST_SHARE * by_category and by_category > 2 * variance**0.5
    return [bool(ordered) or is_spread for is_spread in spread]


def _is_spread(values: Floats) -> bool:
    """Whether they are few only because the rows are, as the ages of ten people would be."""
    distinct = np.unique(values[~np.isnan(values)])
    return bool(len(distinct) > max(2, len(values) / 2) and np.ptp(distinct) > MAX_VALUES)


def _standard(values: Floats) -> Floats:
    known = ~np.isnan(values)
    scaled = values / (np.abs(values[known]).max(initial=0) or 1)
    centred = np.where(known, scaled - scaled[known].mean(), 0)
    standard: Floats = centred / (centred.std() or 1)
    return standard
