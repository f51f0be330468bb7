"""Who is in which cluster, in the form that both layouts of the cluster view need."""

import numpy as np

from ..model.cycles import groups, renumbered
from ..model.state import State
from .drawing import Hit
from .palette import CLUSTERS
from .scene import Scene


class Membership:
    """The items on show: the rows, and after them the parts in a run of machine cells."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self.state = state = scene.state
        #: Whether any step of this run has arrows, and whether this one has.
        self.linked_ever = isinstance(state, State)
        self.linked = isinstance(state, State) and not state.regrouped
        if isinstance(state, State):
            self.names, self.labels, self.colours = scene.row_names, scene.labels, scene.colours
            self._assignment = state.assignment
        else:
            cells = np.concatenate([state.machine_cells, state.part_cells])
            machines = scene.row_names if state.names else [f"M{n}" for n in scene.row_names]
            parts = (
                scene.column_names if state.column_names else [f"P{n}" for n in scene.column_names]
            )
            self.names = (*machines, *parts)
            self.labels, self.colours = renumbered(cells), cells % len(CLUSTERS)

    def is_minor(self, item: int) -> bool:
        """Whether an item is a part, or a row with no column."""
        return item >= len(self._scene.labels) or (self.linked and self._assignment[item] < 0)

    def chains(self) -> list[list[int]]:
        """Each cluster's items, in the order of its arrows."""
        return [self.chain(cluster) for cluster in groups(self.labels)]

    def chain(self, cluster: tuple[int, ...]) -> list[int]:
        if not self.linked or len(cluster) == 1:
            return list(cluster)
        pointed_at = set(self._assignment[list(cluster)].tolist())
        chain = [next((item for item in cluster if item not in pointed_at), cluster[0])]
        while len(chain) < len(cluster):
            chain.append(int(self._assignment[chain[-1]]))
        return chain

    def hit(self, item: int) -> Hit:
        scene, state = self._scene, self.state
        rows = len(scene.labels)
        if not isinstance(state, State):
            if item < rows:
                return Hit(
                    f"{scene.row_title(item)}: a machine in cell {state.machine_cells[item]}", item
                )
            return Hit(
                f"{scene.column_title(item - rows)}: a part in cell {state.part_cells[item - rows]}"
            )
        column = int(self._assignment[item])
        link = " has no column" if column < 0 else f" → {scene.column_title(column)}"
        return Hit(
            f"{scene.row_title(item)}{link if self.linked else ''}, {scene.cluster_title(item)}",
            item,
        )
