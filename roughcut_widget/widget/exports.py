"""What both widgets export: pages and pictures."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from IPython.display import display

from ..export.embedding import Embedded, embedded, is_static
from ..export.page import page_bytes
from ..export.pictures import kind_of, picture_bytes
from ..model.writing import PathLike, checked_target, write_file
from .snapshot import Snapshot


class Exports(Snapshot):
    """Each method that takes a path writes the whole file, or leaves the old one."""

    def embed(self) -> Embedded:
        """An object to display, which plays the whole run with no kernel and no network.

        It is the page of ``export_html``, opened at the step on show. With ``ROUGHCUT_STATIC=1``
        in the environment, every widget is displayed this way.

        Examples
        --------
        >>> from roughcut_widget import SolverWidget
        >>> widget = SolverWidget([[1, 5], [7, 2]])
        >>> widget.embed()
        Embedded(title='Rough cut: 2 × 2 matrix')
        >>> widget.close()
        """
        return self._embedded(())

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

    def _ipython_display_(self) -> None:
        if is_static() and self.comm is not None:
            display(self.embed())
        else:
            super()._ipython_display_()

    def _embedded(self, alone: tuple[str, ...]) -> Embedded:
        """The whole widget, or only the views that an output shows ``alone``."""
        with self._looking_ahead():
            shown = self._presentation()
            return embedded(replace(shown, views=alone, panel=None) if alone else shown)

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

    @contextmanager
    def _looking_ahead(self) -> Iterator[None]:
        """Around work that may compute more of the run, which the scrubber must then show."""
        with self.lock:
            scene = self._scene()
            histories = [lane.history for lane in scene.lanes] or [scene.history]
            known = [(len(history), history.done) for history in histories]
            try:
                yield
            finally:
                if known != [(len(history), history.done) for history in histories]:
                    self._run.tell("marks")
