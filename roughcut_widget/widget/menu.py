"""The top of the widget: a menu of methods, a menu of matrices, and a tab for each panel."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import anywidget
import traitlets

from ..assets import script
from ..examples.gallery import COSTS, GALLERY
from ..model.checks import as_problem
from ..model.problem import Problem
from ..playback.history import History
from ..playback.own_solver import describe
from ..playback.recipe import Recipe, Solver
from ..playback.session import NO_RESTART, Run, portable
from ..solvers.classics.auction import auction
from ..solvers.classics.hungarian import hungarian
from ..solvers.steps import steps
from .panels import PANEL_TITLES
from .panels.owner import Owner

FIRST_EXAMPLE = next(iter(GALLERY))
OWN_MATRIX = "Your matrix"


class Method(NamedTuple):
    solver: Solver | None
    options: Mapping[str, Any]


class _Setup(NamedTuple):
    recipe: Recipe
    remarks: tuple[str, ...]
    notes: Mapping[int, str]


METHODS = {
    "Rough cut": Method(None, {}),
    "Hungarian: lines": Method(hungarian, {"form": "lines"}),
    "Hungarian: paths": Method(hungarian, {}),
    "Auction": Method(auction, {}),
}


class Menu(anywidget.AnyWidget):
    """Remembers what the user brought, so that their own solver and matrix stay on offer."""

    _esm = script("controls/menu.js")

    #: Each ``{options, value}``.
    method: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    example: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)
    #: Why those two are off, if they are.
    why_not = traitlets.Unicode().tag(sync=True)
    #: Each ``{name, title, open}``.
    tabs: traitlets.List[dict[str, Any]] = traitlets.List().tag(sync=True)
    remarks: traitlets.List[str] = traitlets.List().tag(sync=True)

    def __init__(self, owner: Owner, example: str | None = None) -> None:
        self._owner, self._session = owner, owner.session
        self._methods = dict(METHODS)
        self._examples: dict[str, Problem] = {}
        if example is not None and (recipe := self._session.current.recipe) is not None:
            self._examples[example] = recipe.problem
        #: By method, how the user's own matrix was last run.
        self._own: dict[str, _Setup] = {}
        self._refusal: tuple[Run | None, str] = None, ""
        super().__init__(**self._content())
        self.on_msg(self._receive)

    def refresh(self) -> None:
        with self.hold_sync():
            for name, value in self._content().items():
                setattr(self, name, value)

    def choose(self, method: str | None = None, example: str | None = None) -> None:
        """Start again with another method or another matrix. Undo brings this run back."""
        old = self._session.current
        if old.recipe is None:
            return
        method, example = method or self.method["value"], example or self.example["value"]
        solver, options = self._methods[method]
        remarks: tuple[str, ...] = ()
        notes: Mapping[int, str] = {}
        if example == OWN_MATRIX:
            like, remarks, _ = next(reversed(self._own.values()))
            problem, maximize = like.problem, like.maximize
            if method in self._own:
                options, notes = self._own[method].recipe.options, self._own[method].notes
        else:
            if example not in self._examples:
                self._examples[example] = as_problem(GALLERY[example]())
            problem = self._examples[example]
            maximize = (
                old.recipe.maximize if problem is old.recipe.problem else example not in COSTS
            )
        if not maximize or "maximize" in options:
            options = {**options, "maximize": maximize}
        recipe = Recipe(problem, solver, options)
        history = History(recipe.start(), phases=old.history.phases)
        self._session.replace(Run(history, recipe, remarks, notes=dict(notes)))

    def _content(self) -> dict[str, Any]:
        owner, run = self._owner, self._session.current
        content = {
            "tabs": [
                {"name": name, "title": PANEL_TITLES[name], "open": name in owner.open_panels}
                for name in owner.panels
            ],
            "remarks": [*run.remarks, *[self._refusal[1]] * (self._refusal[0] is run)],
            "why_not": "" if run.recipe else NO_RESTART,
        }
        if run.recipe is None:
            known = run.history[0].method
            method = "Your solver" if known is None else known.name
            methods, examples, example = [method], [OWN_MATRIX], OWN_MATRIX
        else:
            method, example = self._remember(run, run.recipe)
            methods, examples = list(self._methods), [*[OWN_MATRIX] * bool(self._own), *GALLERY]
        return content | {
            "method": {"options": methods, "value": method},
            "example": {"options": examples, "value": example},
        }

    def _remember(self, run: Run, recipe: Recipe) -> tuple[str, str]:
        """Keep a run's settings for when the user comes back to them. Gives its two titles."""
        method = _title(recipe)
        self._methods[method] = Method(recipe.solver, portable(dict(recipe.options)))
        for title, problem in self._examples.items():
            if problem is recipe.problem:
                return method, title
        if any(own.recipe.problem is not recipe.problem for own in self._own.values()):
            self._own.clear()
        self._own.pop(method, None)
        self._own[method] = _Setup(recipe, run.remarks, run.notes)
        return method, OWN_MATRIX

    def _receive(self, _: object, message: dict[str, Any], buffers: object) -> None:
        owner, value = self._owner, message["value"]
        with owner.lock:
            if message["type"] == "tab":
                owner.open_panels = () if value in owner.open_panels else [value]
                return
            try:
                self.choose(**{message["type"]: value})
            except Exception as error:
                # The user's own solver can raise anything.
                self._refusal = self._session.current, f"{value} can't start. {describe(error)}"
                self.refresh()
                self.send({"type": "refused"})


def _title(recipe: Recipe) -> str:
    if recipe.solver is hungarian:
        return f"Hungarian: {recipe.options.get('form', 'paths')}"
    if recipe.solver is auction:
        return "Auction"
    if recipe.solver is None or recipe.solver is steps:
        return "Rough cut"
    return f"Yours: {getattr(recipe.solver, '__name__', 'solver')}"
