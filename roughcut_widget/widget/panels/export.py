"""The panel that downloads the run, pictures of it and its tables."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...assets import script, stylesheet
from ...export.spreadsheet import to_csv
from ...export.worked.formats import FORMATS, rendered
from ...export.worked.solution import check_size, solution_of
from ...inputs.sources import collected_notes
from ...model.errors import InputError
from ...playback.ending import complete
from .panel import Panel

if TYPE_CHECKING:
    import pandas as pd

#: A download is one message to the browser, and a larger one would stall the notebook.
MOST_BYTES = 100 * 10**6
_MOST_CELLS = 2000**2

_FILES = {
    "page": ("run.html", "export_html(path)"),
    "saved": ("run.json", "save(path)"),
    "gif": ("run.gif", "export_gif(path)"),
    "svg": ("state-{position}.svg", "export_picture(path)"),
    "png": ("state-{position}.png", "export_picture(path)"),
    "html": ("solution.html", "history"),
    "tex": ("solution.tex", "history"),
    "md": ("solution.md", "history"),
    "result": ("result.csv", "state.to_frame()"),
    "run": ("run.csv", "history.to_frame()"),
    "matrix": ("matrix.csv", "matrix"),
}


class ExportPanel(Panel):
    """A button for each file. Nothing is made until it is asked for."""

    _esm = script("panels/export.js")
    _css = stylesheet("panels/export.css")

    _attempts = 0
    _outcome = ""

    def content(self) -> dict[str, Any]:
        return {"attempts": self._attempts, "outcome": self._outcome}

    def do_download(self, kind: str, theme: str = "light") -> tuple[str, bytes]:
        self._attempts, self._outcome = self._attempts + 1, ""
        name, member = _FILES[kind]
        too_large = InputError(
            f"The file is too large to download here. In Python, use the widget's {member}."
        )
        if kind in ("saved", "matrix") and len(self.session.state.labels) ** 2 > _MOST_CELLS:
            raise too_large
        with collected_notes() as notes:
            data = self._file(kind, theme, notes)
        if len(data) > MOST_BYTES:
            raise too_large
        name = "roughcut-" + name.format(position=self.session.position)
        size = f"{len(data) / 1e6:.1f} MB" if len(data) > 1e6 else f"{len(data) / 1e3:.3g} kB"
        self._outcome = " ".join([f"Made {name}, {size}.", *notes])
        return name, data

    def _file(self, kind: str, theme: str, notes: list[str]) -> bytes:
        owner = self.owner
        if kind == "page":
            return owner._page()
        if kind == "saved":
            return owner._saved_run()
        if kind == "result":
            return to_csv(self.session.state.to_frame())
        if kind == "matrix":
            return to_csv(self._matrix())
        if kind == "run":
            self._complete(notes)
            return to_csv(self.session.history.to_frame())
        if kind in FORMATS:
            check_size(self.session.state)
            self._complete(notes)
            return rendered(kind, solution_of(self.session.history))
        return owner._picture(kind, theme)

    def _complete(self, notes: list[str]) -> None:
        with self.owner._looking_ahead():
            notes += filter(None, [complete(self.session.history).message])

    def _matrix(self) -> pd.DataFrame:
        """The input with a name on every row and column, so that none is read back as a value."""
        import pandas as pd

        frame, state = pd.DataFrame(self.owner.matrix), self.session.state
        rows, columns = frame.shape
        frame = frame.astype(int) if frame.dtypes.iloc[0].kind == "b" else frame
        frame.index = pd.Index((state.names or [f"row {at}" for at in range(rows)])[:rows])
        frame.columns = pd.Index(
            (state.column_names or [f"column {at}" for at in range(columns)])[:columns]
        )
        return frame
