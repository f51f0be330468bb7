"""The controls and views around a run, shared by SolverWidget and CompareWidget."""

from __future__ import annotations

import math
import operator
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any

import ipywidgets
import traitlets
from IPython import get_ipython

from ..model.errors import InputError
from ..model.problem import Problem
from ..model.state import State
from ..playback.race import Race
from ..playback.session import Event, Session
from ..scene.catalogue import VIEW_NAMES
from ..scene.drawing import Hit
from ..scene.scene import Scene
from ..scene.status import status_of
from ..solvers.exact.background import find_later
from ..views.closing import close_all, close_parts
from .controls import Controls
from .portable.renderers import RENDERERS, player_class
from .stage import Stage
from .throttle import Throttle

# A frame that takes several steps gives up after this long, so that Pause is never far away.
_FRAME_SECONDS = 0.03


class Player(ipywidgets.VBox):
    """Traits and methods for moving through a run, and the views that follow it."""

    position = traitlets.CInt(0, help="The index in `history` of the state on show.")
    playing = traitlets.Bool(False)
    speed = traitlets.CFloat(2.0, help="Steps per second.")
    selected: Any = traitlets.Any((), help="The selected rows, as a tuple.")
    views: Any = traitlets.Any((), help="The names of the views on show.")
    presenting = traitlets.Bool(False, help="Large type, for a projector.")

    #: ``"bqplot"`` or ``"svg"``.
    renderer = "bqplot"

    def __new__(cls, *arguments: Any, renderer: str | None = None, **options: Any) -> Any:
        return super().__new__(player_class(cls, renderer))

    def __init__(self, run: Session | Race) -> None:
        self.lock = threading.RLock()
        self._run = run
        self._controls = Controls(speed=self.speed)
        self._stage = Stage(self.lock, self._clicked, self.find_optimum, RENDERERS[self.renderer])
        self._throttle = Throttle(self._paint)
        self._for_browser = False
        self._sought: tuple[Problem, bool] | None = None
        self._pointed: tuple[int, ...] = ()
        super().__init__([self._controls, self._stage], _dom_classes=["roughcut"])
        for name in ("playing", "speed", "presenting"):
            traitlets.link((self, name), (self._controls, name))
        self._controls.on_msg(self._receive)
        self.observe(lambda _: self._changed("marks"), ["selected", "views"])
        run.listeners.append(self._changed)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._session.state!r})"

    @property
    def matrix_view(self) -> Any:
        """The matrix, as a widget that can be shown alone."""
        return self._view("matrix")

    @property
    def cluster_view(self) -> Any:
        """The clusters, as a widget that can be shown alone."""
        return self._view("clusters")

    @property
    def matching_view(self) -> Any:
        """Rows and columns as two sides of a graph, as a widget that can be shown alone."""
        return self._view("matching")

    @property
    def objective_view(self) -> Any:
        """The objective, as a widget that can be shown alone."""
        return self._view("objective")

    @property
    def timeline_view(self) -> Any:
        """Each object's cluster at each step, as a widget that can be shown alone."""
        return self._view("timeline")

    def play(self) -> None:
        """Play, from the start if the run is at its end. A view in a browser sets the pace."""
        self.playing = True

    def pause(self) -> None:
        self.playing = False

    def step(self, n: int = 1) -> None:
        """Pause, and go ``n`` states on, or as far as the run goes."""
        with self._paused():
            self._run.seek(self._run.position + operator.index(n))

    def back(self, n: int = 1) -> None:
        """Pause, and go ``n`` states back, or to the start."""
        self.step(-n)

    def reset(self) -> None:
        """Pause, and go to the start."""
        with self._paused():
            self._run.seek(0)

    def run(self) -> None:
        """Go on to the end, or to the next breakpoint.

        A solver that has no step limit of its own is paused after 10,000 new states.
        """
        with self._paused():
            self._run.advance(math.inf)

    def find_optimum(self) -> float | None:
        """Solve exactly, draw the optimum and return it. Mostly this is done unasked."""
        with self.lock:
            best = self._session.optimum()
            self._changed("marks")
        return None if best is None else best.objective

    def close(self) -> None:
        """Close this widget, and every widget that it made."""
        if getattr(self, "comm", None) is None:
            return
        with self.lock:
            self.pause()
            self._throttle.cancel()
            self._run.listeners.clear()
            super().close()
            for part in self._spares():
                close_all(part)
            close_parts(self)

    def _spares(self) -> list[ipywidgets.Widget]:
        """The widgets of its own that may be out of sight."""
        return list(self._stage.views.values())

    @property
    def _session(self) -> Session:
        """The run whose matrix and clusters are on show."""
        raise NotImplementedError

    def _scene(self) -> Scene:
        return Scene.of(self._session, self.selected)

    def _status(self, scene: Scene) -> dict[str, Any]:
        return status_of(scene, self._session.current.notes, self._run.notice) | {
            "position": self._run.position,
            "extent": self._run.extent,
            "atEnd": self._run.at_end,
        }

    def _view(self, name: str) -> Any:
        with self.lock:
            return self._stage.view(name, self._scene)

    @contextmanager
    def _paused(self) -> Iterator[None]:
        with self.lock:
            self.pause()
            yield

    @traitlets.validate("position")
    def _seek(self, proposal: dict[str, Any]) -> int:
        with self.lock:
            if proposal["value"] != self._run.position:
                self._run.seek(proposal["value"])
            return self._run.position

    @traitlets.validate("speed")
    def _check_speed(self, proposal: dict[str, Any]) -> float:
        if not 0 < proposal["value"] < math.inf:
            raise InputError(f"speed is {proposal['value']}. Give steps per second, above 0.")
        return float(proposal["value"])

    @traitlets.validate("selected")
    def _check_selected(self, proposal: dict[str, Any]) -> tuple[int, ...]:
        count, value = len(self._session.state.labels), proposal["value"]
        try:
            rows = tuple(dict.fromkeys(map(operator.index, () if value is None else value)))
        except TypeError:
            rows = (-1,)
        if not all(0 <= row < count for row in rows):
            raise InputError(f"selected is {value!r}. Give a list of rows, from 0 to {count - 1}.")
        return rows

    @traitlets.validate("views")
    def _check_views(self, proposal: dict[str, Any]) -> tuple[str, ...]:
        return chosen_from(VIEW_NAMES, proposal["value"], "views")

    @traitlets.observe("playing")
    def _rewind_to_play(self, change: dict[str, Any]) -> None:
        with self.lock:
            if change["new"] and self._run.at_end:
                self._run.seek(0)

    @traitlets.observe("presenting")
    def _present(self, change: dict[str, Any]) -> None:
        (self.add_class if change["new"] else self.remove_class)("roughcut-presenting")

    def _changed(self, event: Event) -> None:
        with self.lock:
            if event != "marks":
                self._point_at()
            if event == "run":
                self.pause()
                count = len(self._session.state.labels)
                self.selected = [row for row in self.selected if row < count]
            if self._run.notice is not None and event == "position":
                self.pause()
            shell = get_ipython()
            if self._for_browser or not hasattr(shell, "kernel"):
                self._paint()
            else:
                self._throttle()
            self.position = self._run.position

    def _paint(self) -> None:
        with self.lock:
            if self.comm is not None:
                scene = self._scene()
                marked = tuple(dict.fromkeys([*self.selected, *self._pointed]))
                self._show(replace(scene, selected=marked) if self._pointed else scene)
                with self._controls.hold_sync():
                    self._controls.arrangement = self._stage.css
                    self._controls.status = self._status(scene)
                if "objective" in self.views:
                    self._seek_optimum()

    def _seek_optimum(self) -> None:
        """Have a large matrix solved behind the frames, and draw its optimum when it comes."""

        def missing() -> tuple[Problem, bool] | None:
            session = self._session
            first = session.history[0]
            if self.comm is None or session.current.optimum or not isinstance(first, State):
                return None
            return first.problem, session.history.maximize

        def is_wanted() -> bool:
            with self.lock:
                return missing() == sought

        def found(best: State) -> None:
            with self.lock:
                if is_wanted():
                    self._session.current.optimum, self._sought = best, None
                    self._changed("marks")

        sought = missing()
        if sought and sought != self._sought:
            find_later(*sought, is_wanted, found)
        self._sought = sought

    def _show(self, scene: Scene) -> None:
        self._stage.show(scene, self.views, self._pace)

    @property
    def _pace(self) -> float:
        return self.speed if self.playing else 0

    def _point_at(self, rows: Sequence[int] = (), cell: Sequence[int | None] | None = None) -> None:
        """Mark rows and a cell in the views, until the next call or the next step."""
        with self.lock:
            count = len(self._session.state.labels)
            self._pointed = tuple(row for row in rows if 0 <= row < count)
            is_inside = cell is not None and all(0 <= (at or 0) < count for at in cell)
            self._stage.point_at(tuple(cell) if cell and is_inside else None)

    def _clicked(self, hit: Hit) -> None:
        if hit.time is not None:
            self._obey(lambda: self._seek_time(hit.time or 0))
        elif hit.row in self.selected:
            self.selected = [row for row in self.selected if row != hit.row]
        elif hit.row is not None:
            self.selected = [*self.selected[-1:], hit.row]

    def _seek_time(self, time: float) -> None:
        self.step(int(time) - self._run.position)

    def _receive(self, _: object, message: dict[str, Any], buffers: object) -> None:
        # The answer, the status and the views' changes are one message, and so one paint.
        news: dict[str, Any] = {}
        with self.lock, self._controls.hold_sync():
            try:
                with ExitStack() as stack:
                    for view in self._stage.views.values():
                        stack.enter_context(view.relayed(news))
                    self._obey(lambda: self._command(message["type"], message.get("value")))
            finally:
                if "id" in message:
                    self._controls.answer = {"id": message["id"], "of": message["type"], "to": news}

    def _obey(self, command: Any) -> None:
        """Carry out a command from the browser, where a solver's error is shown and not raised."""
        with self.lock:
            self._for_browser = True
            try:
                command()
            except Exception:
                self.pause()
                if self._run.notice is None:
                    raise
            finally:
                self._for_browser = False

    def _command(self, name: str, value: Any) -> None:
        if name == "tick":
            if self.playing and not self._run.advance(value, _FRAME_SECONDS):
                self.pause()
        elif name == "status":
            self._controls.send_state("status")
        elif name == "seek":
            self.step(value - self._run.position)
        elif name not in ("ping", "rehearse"):
            {"first": self.reset, "back": self.back, "step": self.step, "last": self.run}[name]()


def chosen_from(names: tuple[str, ...], chosen: Any, what: str) -> tuple[str, ...]:
    """``chosen`` as a tuple, if it holds nothing but ``names``."""
    chosen = (chosen,) if isinstance(chosen, str) else tuple(chosen)
    if unknown := [name for name in chosen if name not in names]:
        raise InputError(
            f"{what} has no {unknown[0]!r}. Choose from {', '.join(map(repr, names))}."
        )
    return tuple(dict.fromkeys(chosen))
