"""What SolverWidget writes to files."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from ..export.page import page_bytes
from ..export.pictures import kind_of, picture_bytes
from ..export.presentation import Presentation
from ..model.writing import PathLike, checked_target, write_file
from ..playback.session import Session
from ..saved.runs import open_saved, run_bytes
from .snapshot import Snapshot

Opened = TypeVar("Opened", bound="Outputs")

_SHOWING = ("speed", "views", "panels", "presenting", "predict", "renderer")


class Outputs(Snapshot):
    """The file methods of ``SolverWidget``. Each writes the whole file, or leaves the old one."""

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

    def export_html(self, path: PathLike) -> None:
        """Write the whole run as one web page, which plays with no Python and no network.

        The page has the views on show, the matrix's order and values, the speed and the notes.
        """
        checked_target(path)
        write_file(path, self._page())

    def export_picture(
        self, path: PathLike, *, theme: str = "light", scale: float | None = None
    ) -> None:
        """Draw the sentence and the views as they are now, with no browser.

        Parameters
        ----------
        path
            The file to write, ending in ``.svg`` or ``.png``.
        theme
            ``"light"`` or ``"dark"``.
        scale
            A PNG's pixels for each unit of a picture that is 952 wide. The default is 2.
        """
        write_file(path, self._picture(kind_of(path), theme, scale))

    def export_gif(
        self,
        path: PathLike,
        *,
        theme: str = "light",
        scale: float | None = None,
        speed: float | None = None,
    ) -> None:
        """Draw the whole run as an animated GIF, with no browser.

        Parameters
        ----------
        path
            The file to write, ending in ``.gif``.
        theme, scale
            As for ``export_picture``. The default scale is 1, and the largest is 2.
        speed
            Steps per second. The default is the widget's.
        """
        write_file(path, self._picture(kind_of(path, ["gif"]), theme, scale, speed))

    def _saved_run(self) -> bytes:
        with self._looking_ahead():
            return run_bytes(self.session.current)

    def _page(self) -> bytes:
        with self._looking_ahead():
            return page_bytes(self._presentation())

    def _picture(
        self, kind: str, theme: str, scale: float | None = None, speed: float | None = None
    ) -> bytes:
        with self._looking_ahead():
            presentation = self._presentation()
            speed = presentation.speed if speed is None else speed
            return picture_bytes(
                presentation, self._status(presentation.scene), kind, theme, scale, speed
            )

    def _presentation(self) -> Presentation:
        run = self.session.current
        return replace(super()._presentation(), notes=dict(run.notes), remarks=run.remarks)

    @contextmanager
    def _looking_ahead(self) -> Iterator[None]:
        """Around work that may compute more of the run, which the scrubber must then show."""
        with self.lock:
            history = self.session.history
            known = len(history), history.done
            try:
                yield
            finally:
                if known != (len(history), history.done):
                    self.session.tell("marks")
