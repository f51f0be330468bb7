"""Which columns set a cluster apart from the other objects."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..model.arrays import Bools, Floats
from ..model.attributes import Attributes
from ..model.state import State
from ..model.wording import number

# A column that goes with membership more weakly than this says little about the cluster.
_LEAST_CORRELATION = 0.2


def sets_apart(state: State, row: int, most: int = 3) -> list[str]:
    """Phrases for the columns that go best with being in this row's cluster, strongest first.

    There are none for a run on a matrix, or for a cluster that holds every object.
    """
    attributes: Attributes | None = getattr(state, "attributes", None)
    labels = state.labels
    inside = labels == labels[row]
    if attributes is None or inside.all():
        return []
    found = [*_attributes(attributes, inside, most), *_measurements(attributes, inside)]
    found.sort(key=lambda trait: -trait[0])
    return [phrase for strength, phrase in found[:most] if strength >= _LEAST_CORRELATION]


def _attributes(attributes: Attributes, inside: Bools, most: int) -> Iterator[tuple[float, str]]:
    here, elsewhere = (
        np.asarray(attributes.values[rows].sum(axis=0)).ravel() / np.count_nonzero(rows)
        for rows in (inside, ~inside)
    )
    share = inside.mean()
    overall = share * here + (1 - share) * elsewhere
    strengths = _correlation(here - elsewhere, overall * (1 - overall), share)
    # "legs=4: 100%" says all that "legs=2: 0%" would, so a category speaks once, of what is there.
    names = attributes.column_names
    told = set()
    for at in np.lexsort((here < elsewhere, -strengths.round(9))).tolist():
        name = f"column {at}" if names is None else names[at]
        column = name.rpartition("=")[0] or at
        if column not in told:
            told.add(column)
            yield strengths[at], f"{name}: {here[at]:.0%} here, {elsewhere[at]:.0%} elsewhere"
        if len(told) >= most:
            return


def _measurements(attributes: Attributes, inside: Bools) -> Iterator[tuple[float, str]]:
    if attributes.measurements is None:
        return
    for name, values in zip(attributes.measurement_names, attributes.measurements.T, strict=True):
        known = ~np.isnan(values)
        unit = np.abs(values[known]).max(initial=0)
        ours, others = (values[rows & known] / (unit or 1) for rows in (inside, ~inside))
        if len(ours) and len(others):
            gap, share = ours.mean() - others.mean(), len(ours) / known.sum()
            strength = _correlation(gap, np.concatenate([ours, others]).var(), share)
            here, elsewhere = number(ours.mean() * unit), number(others.mean() * unit)
            yield float(strength), f"{name}: mean {here} here, {elsewhere} elsewhere"


def _correlation(gap: Floats, variance: Floats, share: float) -> Floats:
    """How strongly a column goes with membership, from the gap between the two sides' means."""
    return np.abs(gap) * np.sqrt(share * (1 - share) / np.maximum(variance, 1e-24))
