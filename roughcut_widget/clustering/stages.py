"""The stages of a clustering run. Each has an objective of its own."""

from __future__ import annotations

from ..model.state import Method, State

CLUSTERING = Method(
    "Rough cut, then merge and move",
    (
        "start: every object is alone",
        "rough cut: exchange the best pair and subtract, until it stops",
        "split objects off while there are fewer than n_clusters",
        "merge the closest clusters, until a fifth fewer are left",
        "move objects to closer clusters while the sum rises; repeat",
        "stop when no merge or move is left",
    ),
)

MIXTURE = Method(
    "Move by likelihood",
    (
        "describe each cluster by its means and its shares of each value",
        "move objects to the clusters in which they are likeliest; describe again",
        "stop when the log-likelihood no longer rises",
    ),
)

#: The stop after moves by likelihood. It is scored by the sum within clusters, as every result is,
#: so it belongs on no stage's chart.
RESULT = "Result"


def stage_of(state: State) -> str:
    """The title of a clustering state's stage. Objectives compare only within one stage.

    >>> from roughcut_widget import cluster_steps
    >>> stage_of(next(cluster_steps([[1, 0], [0, 1]])))
    'Rough cut'
    """
    if state.method == MIXTURE:
        return "Log-likelihood" if state.stop is None else RESULT
    return "Within clusters" if state.regrouped else "Rough cut"
