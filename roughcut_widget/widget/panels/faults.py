"""The part of Inspect that hunts faults in a user's solver. ``js/panels/faults.js`` draws it."""

from __future__ import annotations

from typing import Any

from ...debugging.counterexample import search
from ...debugging.tracing import as_solver
from ...debugging.trial_matrices import MOST_ROWS
from ...model.checks import as_problem
from ...model.errors import InputError
from ...playback.findings import findings, is_own
from ...playback.history import History
from ...playback.recipe import Recipe, Solver
from ...playback.session import Run, portable
from ...solvers.classics.auction import auction
from ...solvers.classics.hungarian import hungarian
from .owner import Owner
from .picking import PickingPanel

_REFERENCES: dict[str, Solver | None] = {
    "rough cut": None,
    "Hungarian": hungarian,
    "auction": auction,
}


class FaultFinder(PickingPanel):
    """Lists the faults found, looks for a failing matrix, and compares with another solver."""

    def __init__(self, owner: Owner) -> None:
        super().__init__(owner)
        self._outcome: tuple[Run | None, str] = None, ""

    def faults(self) -> dict[str, Any] | None:
        run = self.session.current
        if not is_own(run.history[0]):
            return None
        return {
            "found": [{"step": step, "text": text} for step, _, text in findings(run.history)],
            "canSearch": run.recipe is not None,
            "outcome": self._outcome[1] if self._outcome[0] is run else "",
            "references": list(_REFERENCES),
        }

    def do_visit(self, step: int) -> None:
        self.owner.pause()
        self.session.seek_time(step)

    def do_search(self, expect: str) -> None:
        recipe = self.session.current.recipe
        if recipe is None or recipe.solver is None:
            raise InputError("There is no function to try. Pass one as solver=your_function.")
        self.owner.pause()
        kept = portable(dict(recipe.options)) | {"maximize": recipe.maximize}
        options = {name: value for name, value in kept.items() if name != "maximize"}
        found = search(recipe.solver, recipe.maximize, expect, 0, options)
        if found is None:
            text = f"It passed on every matrix tried, of 1 to {MOST_ROWS} rows. That is no proof."
        else:
            text = str(found)
            recipe = Recipe(as_problem(found.matrix), as_solver(recipe.solver), kept)
            self.session.replace(Run(History(recipe.start()), recipe))
            self.session.announce(text)
        self._outcome = self.session.current, text

    def do_part(self, name: str) -> None:
        self.owner.pause()
        self.session.go_to_difference(_REFERENCES[name])
