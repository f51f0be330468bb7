"""The widget that races several solvers on one matrix."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import traitlets

from ..export.presentation import Presentation
from ..model.errors import InputError
from ..playback.breakpoints import Breakpoint, Breakpoints
from ..playback.history import History, Step
from ..playback.race import Race
from ..playback.recipe import Solver
from ..playback.session import Session
from ..scene.scene import Lane, Scene
from ..scene.status import status_of
from .exports import Exports
from .player import Player, chosen_from
from .sources import Reading, is_states, open_run

Entrant = Solver | Mapping[str, Any] | None

_MOST_ENTRANTS = 8


class CompareWidget(Exports, Player):
    """Two or more solvers, or settings, on one matrix: side by side, on one clock.

    Parameters
    ----------
    source
        A matrix, or a path to a table.
    solvers
        By name: a generator function, a dict of options for the rough cut (which may hold a
        ``"solver"`` too), or ``None`` for the rough cut as it is. A list of functions will do.
    names, attributes, drop, maximize, renderer
        As for ``SolverWidget``, and the same for all.
    speed, views
        First values for the traits of those names.

    Examples
    --------
    >>> race = CompareWidget([[4, 5], [4, 5]], {"with": None, "without": {"subtraction": 0}})
    >>> race.run()
    >>> {name: state.stop for name, state in race.states.items()}
    {'with': 'zero_difference', 'without': 'step_limit'}
    >>> race.close()
    """

    shown = traitlets.Unicode(help="The run whose whole sentence is on show.")

    def __init__(
        self,
        source: Any,
        solvers: Mapping[str, Entrant] | Sequence[Solver],
        *,
        names: Sequence[str] | None = None,
        attributes: bool = False,
        drop: Sequence[str] = (),
        maximize: bool = True,
        speed: float = 2.0,
        views: Sequence[str] = ("matrix", "objective"),
        renderer: str | None = None,
    ) -> None:
        entrants = _entrants(solvers)
        if is_states(source):
            raise InputError("An iterator can only be run once. Pass CompareWidget the matrix.")
        direction = {} if maximize else {"maximize": False}
        lead = open_run(source, None, Reading(names, attributes, drop), direction, False)
        assert lead.recipe is not None
        sessions, remarks = {}, lead.remarks
        for name, options in entrants.items():
            solver = options.pop("solver", None)
            if options.get("maximize", maximize) != maximize:
                raise InputError(
                    f"{name!r} has its own maximize. Give it to CompareWidget, for all."
                )
            run = open_run(lead.recipe.problem, solver, Reading(), direction | options, False)
            sessions[name] = Session(run)
            remarks += run.remarks
        self._race = Race(sessions)
        self._breakpoints = Breakpoints(lambda: None)
        self._remarks = tuple(dict.fromkeys(remarks))
        for session in sessions.values():
            session.breakpoints = self._breakpoints
        super().__init__(self._race)
        self.observe(lambda _: self._changed("marks"), "shown")
        try:
            self.shown, self.speed, self.views = next(iter(sessions)), speed, views
        except BaseException:
            self.close()
            raise

    @property
    def states(self) -> dict[str, Step]:
        """Each run's state at this position, or its last."""
        return {name: session.state for name, session in self._race.sessions.items()}

    @property
    def histories(self) -> dict[str, History]:
        """Each run's states so far."""
        return {name: session.history for name, session in self._race.sessions.items()}

    def break_when(
        self, predicate: Callable[[Step], object], label: str | None = None
    ) -> Breakpoint:
        """Pause when any of the runs arrives at a state that ``predicate`` is true of."""
        return self._breakpoints.add_predicate(predicate, label)

    @traitlets.validate("shown")
    def _check_shown(self, proposal: dict[str, Any]) -> str:
        return chosen_from(tuple(self._race.sessions), proposal["value"], "solvers")[0]

    @property
    def _session(self) -> Session:
        return self._race.sessions[self.shown]

    def _scene(self) -> Scene:
        # One matrix has one optimum, so whichever run found it lends it to the rest.
        runs = [session.current for session in self._race.sessions.values()]
        self._session.current.optimum = next((run.optimum for run in runs if run.optimum), None)
        lanes = [Lane(name, history) for name, history in self.histories.items()]
        return replace(super()._scene(), lanes=lanes, clock=self._race.position)

    def _show(self, scene: Scene) -> None:
        runs = []
        for number, (name, session) in enumerate(self._race.sessions.items(), 1):
            own = replace(scene, history=session.history, position=session.position)
            runs.append((own, f"{number}. {name} · {status_of(own, {})['brief']}"))
        self._stage.show(scene, self.views, self._pace, runs=runs)

    def _status(self, scene: Scene) -> dict[str, Any]:
        return super()._status(scene) | {
            "label": f"step {self._race.position:,}",
            "phases": None,
            "lanes": list(self._race.sessions),
            "lane": self.shown,
            "note": " ".join(self._remarks) or None,
        }

    def _presentation(self) -> Presentation:
        return replace(super()._presentation(), remarks=self._remarks)

    def _command(self, name: str, value: Any) -> None:
        if name == "lane":
            self.shown = value
        else:
            super()._command(name, value)


def _entrants(solvers: Mapping[str, Entrant] | Sequence[Solver]) -> dict[str, dict[str, Any]]:
    if isinstance(solvers, list | tuple):
        titles = [getattr(solver, "__name__", "solver") for solver in solvers]
        solvers = {
            title if titles.count(title) == 1 else f"{title} {at + 1}": solver
            for at, (title, solver) in enumerate(zip(titles, solvers, strict=True))
        }
    if not isinstance(solvers, Mapping) or not 2 <= len(solvers) <= _MOST_ENTRANTS:
        raise InputError(
            f"solvers must name 2 to {_MOST_ENTRANTS} runs, as in "
            "{'rough cut': None, 'Hungarian': hungarian}."
        )
    return {
        str(name): dict(entrant) if isinstance(entrant, Mapping) else {"solver": entrant}
        for name, entrant in solvers.items()
    }
