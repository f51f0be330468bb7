"""Saving and opening a SolverWidget's run."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, TypeVar

from ..export.presentation import Presentation
from ..model.writing import PathLike, checked_target, write_file
from ..playback.session import Session
from ..saved.runs import open_saved, run_bytes
from .exports import Exports

Opened = TypeVar("Opened", bound="Outputs")

_SHOWING = ("speed", "views", "panels", "presenting", "predict", "renderer")


class Outputs(Exports):
    """The exports of ``SolverWidget``, with its notes, and its saved runs."""

    session: Session

    def __init__(self, *arguments: Any) -> None:
        # ipywidgets calls an `open()` of its own on each new widget, to connect it to the browser.
        self.__dict__["open"] = super().open
        try:
            super().__init__(*arguments)
        finally:
            del self.__dict__["open"]

    def save(self, path: PathLike) -> None:
        """Save the run as JSON: input, options, notes, position and every step.

        The rest of the run is computed first, without moving the position, so that the file
        replays without the solver's code.

        Examples
        --------
        >>> import tempfile
        >>> from roughcut_widget import SolverWidget
        >>> widget = SolverWidget([[1, 5], [7, 2]])
        >>> widget.step()
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     widget.save(f"{folder}/run.json")
        ...     again = SolverWidget.open(f"{folder}/run.json")
        >>> again.position, again.state.objective, len(again.history)
        (1, 12.0, 3)
        >>> widget.close(), again.close()
        (None, None)
        """
        checked_target(path)
        write_file(path, self._saved_run())

    @classmethod
    def open(cls: type[Opened], path: PathLike, **showing: Any) -> Opened:
        """A widget on a run that ``save`` wrote.

        Parameters
        ----------
        path
            The file.
        **showing
            ``speed``, ``views``, ``panels``, ``presenting``, ``predict`` and ``renderer``.

        Raises
        ------
        InputError
            If the file is damaged, is not a saved run, or comes from a newer version.
        """
        for name in showing:
            if name not in _SHOWING:
                raise TypeError(f"open() has no {name}=. It takes {', '.join(_SHOWING)}.")
        return cls(open_saved(path), **showing)

    def _saved_run(self) -> bytes:
        with self._looking_ahead():
            return run_bytes(self.session.current)

    def _presentation(self) -> Presentation:
        run = self.session.current
        # A page has these two panels, and no others.
        panel = next((name for name in ("predict", "inspect") if name in self.open_panels), None)
        shown = super()._presentation()
        return replace(shown, notes=dict(run.notes), remarks=run.remarks, panel=panel)
