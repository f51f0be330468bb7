"""The widget that plays one run."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import traitlets

from ..inputs.balance import unbalanced
from ..model.errors import InputError
from ..model.state import State
from ..playback.breakpoints import Breakpoint
from ..playback.history import History, Step
from ..playback.recipe import Solver
from ..playback.session import Event, Run, Session, portable
from ..scene.catalogue import usual_views
from ..scene.scene import Scene
from ..teaching.quiz import Quiz, Score
from .drawer import Drawer
from .menu import FIRST_EXAMPLE, Menu
from .outputs import Outputs
from .panels import PANEL_NAMES
from .player import Player, chosen_from
from .sources import Reading, is_states, open_run


class SolverWidget(Outputs, Player):
    """Play, step through and debug a solver, with live views of its matrix, clusters and objective.

    Parameters
    ----------
    source
        A matrix, a path to a table, or an iterator of states such as ``steps(matrix)``.
        With none, the widget opens on the Southern women data.
    solver
        A generator function in place of the rough cut. It is called with a copy of the matrix
        and with ``solver_options``.
    names
        A name for each row.
    attributes, drop
        Read the source as objects × attributes, less the columns in ``drop``, and solve its
        ``similarity``.
    layout
        How a file is laid out, as for ``read_table``.
    missing, diagonal, capacity
        As for ``balance``, which any of them calls.
    renderer
        ``"bqplot"``, or ``"svg"``, which needs only anywidget. ``None`` chooses by the host.
    phases, speed, views, panels, notes, presenting, predict
        First values for the members of those names.
    **solver_options
        The options of ``steps``, or of ``solver``.

    Examples
    --------
    >>> widget = SolverWidget([[4, 5], [4, 5]])
    >>> widget.run()
    >>> widget.position, widget.state.stop
    (2, 'zero_difference')
    >>> widget.close()
    """

    phases = traitlets.Bool(False, help="Whether each exchange is shown as its three phases.")
    panels: Any = traitlets.Any(PANEL_NAMES, help="The names of the panels on offer.")
    open_panels: Any = traitlets.Any((), help="The names of the panels that are unfolded.")
    predict = traitlets.Bool(False, help="Whether the Predict panel is asking for each step.")

    def __init__(
        self,
        source: Any = None,
        *,
        solver: Solver | None = None,
        names: Sequence[str] | None = None,
        attributes: bool = False,
        drop: Sequence[str] = (),
        layout: str | None = None,
        missing: str | float | None = None,
        diagonal: bool = True,
        capacity: int | Mapping[str, int] | None = None,
        phases: bool | None = None,
        speed: float = 2.0,
        views: Sequence[str] | None = None,
        panels: Sequence[str] = PANEL_NAMES,
        notes: Mapping[int, str] | None = None,
        presenting: bool = False,
        predict: bool = False,
        renderer: str | None = None,
        **solver_options: Any,
    ) -> None:
        is_example = source is None
        if not isinstance(source, Run):
            reading = Reading(names, attributes, drop, layout, missing, diagonal, capacity)
            source = open_run(source, solver, reading, solver_options, phases)
        #: The run under the widget, which the panels work on.
        self.session = Session(source)
        #: The answers given in Predict mode.
        self.quiz = Quiz()
        self._views_chosen = views is not None
        super().__init__(self.session)
        self._drawer = Drawer(self)
        self._menu = Menu(self, FIRST_EXAMPLE if is_example else None)
        self.children = [self._menu, self._controls, self._stage]
        try:
            self.speed, self.presenting, self.panels = speed, presenting, panels
            if views is not None:
                self.views = views
            if notes is not None:
                self.notes = notes
            self.predict = predict
            self._changed("run")
        except BaseException:
            self.close()
            raise

    @property
    def state(self) -> Step:
        """The state on show."""
        return self.session.state

    @property
    def history(self) -> History:
        """The states computed so far."""
        return self.session.history

    @property
    def score(self) -> Score:
        """The right answers in Predict mode and the questions asked, over every matrix loaded."""
        return self.quiz.score

    @property
    def matrix(self) -> Any:
        """A copy of the matrix as edited: a DataFrame if it has names, or else an array."""
        if not isinstance(self.state, State):
            return self.state.table.copy()
        return unbalanced(self.state.problem)

    @property
    def notes(self) -> Mapping[int, str]:
        """A teacher's notes, by whole step. Assign a dict to replace them."""
        return MappingProxyType(self.session.current.notes)

    @notes.setter
    def notes(self, notes: Mapping[int, str]) -> None:
        try:
            checked = {operator.index(step): str(text) for step, text in notes.items() if text}
        except (AttributeError, TypeError):
            checked = {-1: ""}
        if min(checked, default=0) < 0:
            raise InputError(
                "notes must map step numbers from 0 to text, as in {2: 'Watch row 1'}."
            )
        with self.lock:
            self.session.current.notes = checked
            self.session.tell("marks")

    def break_when(
        self, predicate: Callable[[Step], object], label: str | None = None
    ) -> Breakpoint:
        """Make Play, Last and ``run`` pause on arriving at a state that ``predicate`` is true of.

        Returns a handle with ``remove()``.
        """
        with self.lock:
            return self.session.breakpoints.add_predicate(predicate, label)

    def load(
        self,
        source: Any,
        *,
        solver: Solver | None = None,
        names: Sequence[str] | None = None,
        attributes: bool = False,
        drop: Sequence[str] = (),
        layout: str | None = None,
        missing: str | float | None = None,
        diagonal: bool = True,
        capacity: int | Mapping[str, int] | None = None,
        phases: bool | None = None,
        **solver_options: Any,
    ) -> None:
        """Replace the input and start again. If that fails, nothing changes.

        Unless another solver is given, the solver and its options stay, bar ``start`` and
        ``tolerance``, which belong to one matrix. Attributes are maximised unless you say not.
        """
        with self.lock:
            recipe = self.session.current.recipe
            if attributes and recipe is not None and not recipe.maximize:
                # Minimising a similarity would pair the least alike.
                solver_options.setdefault("maximize", True)
            if not is_states(source):
                phases = self.phases if phases is None else phases
                if recipe is not None and solver in (None, recipe.solver):
                    solver = recipe.solver
                    solver_options = portable(dict(recipe.options)) | solver_options
                elif recipe is not None and not recipe.maximize:
                    solver_options = {"maximize": False} | solver_options
            reading = Reading(names, attributes, drop, layout, missing, diagonal, capacity)
            run = open_run(source, solver, reading, solver_options, phases)
            self.session.replace(run)

    def step_over(self) -> None:
        """Go on until the loop that your solver is in is over, or else the helper's call."""
        with self._paused():
            self.session.step_over()

    def go_to_difference(self, reference: Solver | None = None) -> int | None:
        """Go to the first step at which the assignment differs from that of another solver.

        ``reference`` is a function or a generator; ``None`` is the rough cut. Returns the
        position, or ``None`` if the two runs never part.
        """
        with self._paused():
            return self.session.go_to_difference(reference)

    def force(self, s: int, t: int) -> None:
        """Exchange rows ``s`` and ``t`` now, and let the solver go on from there."""
        with self.lock:
            self.session.force(s, t)

    def finish(self) -> None:
        """From the stop, carry on to the exact optimum by rotations. Shows the first of them."""
        with self.lock:
            self.session.finish()

    def undo(self) -> None:
        """Take back the last edit, load, forced exchange or finish."""
        with self.lock:
            self.session.undo()

    def _spares(self) -> list[Any]:
        return [*super()._spares(), self._drawer, *self._drawer.made.values()]

    @property
    def _session(self) -> Session:
        return self.session

    @traitlets.validate("panels", "open_panels")
    def _check_panels(self, proposal: dict[str, Any]) -> tuple[str, ...]:
        return chosen_from(PANEL_NAMES, proposal["value"], proposal["trait"].name)

    @traitlets.observe("panels", "open_panels")
    def _panels_changed(self, _: object) -> None:
        self.predict = "predict" in self.panels and "predict" in self.open_panels
        self._changed("marks")

    @traitlets.observe("predict")
    def _switch_predict(self, change: dict[str, Any]) -> None:
        with self.lock, self.hold_trait_notifications():
            if not change["new"]:
                self.open_panels = [name for name in self.open_panels if name != "predict"]
            else:
                self.panels = [*self.panels, "predict"]
                self.open_panels = [*self.open_panels, "predict"]

    @traitlets.observe("phases")
    def _switch_phases(self, change: dict[str, Any]) -> None:
        with self.lock:
            if change["new"] != self.history.phases:
                self.session.set_phases(change["new"])

    def _changed(self, event: Event) -> None:
        with self.lock:
            if event == "run":
                self.phases = self.history.phases
                self._suit_views()
            super()._changed(event)

    def _suit_views(self) -> None:
        """Show the views that suit the run, unless the user has chosen some."""
        if not self._views_chosen:
            self.views = usual_views(Scene(self.history))
            self._views_chosen = False

    @traitlets.observe("views")
    def _keep_views(self, _: object) -> None:
        self._views_chosen = True

    def _paint(self) -> None:
        with self.lock:
            if self.comm is not None:
                self._menu.refresh()
                self._drawer.refresh()
                super()._paint()

    def _show(self, scene: Scene) -> None:
        self._stage.show(scene, self.views, self._pace, drawer=self._drawer)

    def _rehearse(self) -> None:
        """Draw the next step while the user reads this one, so that Step has only to send it."""
        history, position = self.history, self.position + 1
        with history.borrowing(position if self.session.may_look_ahead else 0):
            if position < len(history):
                self._stage.rehearse(replace(self._scene(), position=position))

    def _seek_time(self, time: float) -> None:
        self.pause()
        self.session.seek_time(time)

    def _command(self, name: str, value: Any) -> None:
        if name == "phases":
            self.phases = value
        elif name == "rehearse":
            self._rehearse()
        else:
            super()._command(name, value)
