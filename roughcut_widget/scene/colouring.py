"""Gives each cluster a colour that it keeps from step to step."""

from weakref import WeakKeyDictionary

import numpy as np

from ..model.arrays import Ints, Versioned
from ..model.state import State
from ..playback.history import History
from .palette import CLUSTERS

ALONE = -1


class _Colours:
    """The colours at each whole step so far, and the labels at the last of them."""

    def __init__(self) -> None:
        self.steps: list[Versioned[np.intp]] = []
        self.labels: Ints | None = None


_KNOWN: WeakKeyDictionary[History, _Colours] = WeakKeyDictionary()


def colours_at(history: History, step: int) -> Ints:
    """Each object's colour number at a whole step; ``ALONE`` for one that is on its own."""
    state = history.wholes[step]
    if not isinstance(state, State):
        return state.machine_cells % len(CLUSTERS)
    known = _KNOWN.setdefault(history, _Colours())
    for next_state in history.wholes[len(known.steps) : step + 1]:
        labels = next_state.labels
        if known.labels is None:
            alone = np.arange(len(labels))
            known.steps.append(Versioned(inherited(np.full(len(labels), ALONE), alone, labels)))
        else:
            last = known.steps[-1]
            known.steps.append(last.becoming(inherited(last.array(), known.labels, labels)))
        known.labels = labels
    return known.steps[step].array()


def inherited(colours: Ints, before: Ints, after: Ints) -> Ints:
    """The colours once the labels ``before`` have become ``after``.

    A colour stays with the largest part of its cluster, and a merger takes its largest part's.
    """
    parts, first, part_of, sizes = np.unique(
        before * len(after) + after, return_index=True, return_inverse=True, return_counts=True
    )
    old, new = np.divmod(parts, len(after))
    new_sizes = np.bincount(after)
    changed = (sizes != np.bincount(before)[old]) | (sizes != new_sizes[new])
    colour_of = np.full(len(new_sizes), ALONE)
    colour_of[new[~changed]] = colours[first[~changed]]
    spent = set()
    for part in sorted(np.flatnonzero(changed).tolist(), key=lambda part: -sizes[part]):
        free = colour_of[new[part]] == ALONE and new_sizes[new[part]] > 1
        if free and colours[first[part]] != ALONE and old[part] not in spent:
            colour_of[new[part]] = colours[first[part]]
            spent.add(old[part])
    used = np.bincount(colour_of[colour_of != ALONE], minlength=len(CLUSTERS))
    for cluster in np.flatnonzero((colour_of == ALONE) & (new_sizes > 1)):
        colour_of[cluster] = used.argmin()
        used[colour_of[cluster]] += 1
    return colour_of[new[part_of]]
