"""The Load a file panel: receive a file, show how it was read, and load it when told to."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ....assets import script, stylesheet
from ....inputs.files import limits
from ....model.errors import InputError
from ....playback.session import Run
from ....saved.runs import is_saved_run, read_run
from ..owner import Owner
from ..panel import Panel
from .controls import in_controls
from .file import Upload
from .form import form_of, form_of_saved

# The Jupyter server drops a websocket message of over 10 MB.
_PIECE_BYTES = 4 * 2**20


@dataclass
class _Transfer:
    """A file on its way. The browser sends a piece when it sees that the last has come."""

    token: str
    name: str
    size: int
    pieces: list[bytes] = field(default_factory=list)
    received: int = 0


class UploadPanel(Panel):
    """Nothing but ``load`` touches the run on show."""

    _esm = script("panels/upload/upload.js")
    _css = stylesheet("panels/upload/upload.css")

    def __init__(self, owner: Owner) -> None:
        super().__init__(owner)
        self._transfer: _Transfer | None = None
        self._upload: Upload | None = None
        self._saved: bytes | None = None
        #: Worked out when a choice changes, and not at each step of the run.
        self._form: dict[str, Any] | None = None
        self._files = 0
        self._loaded: Run | None = None

    def content(self) -> dict[str, Any]:
        transfer = self._transfer
        return {
            "limits": {
                "any": limits.MAX_BYTES,
                "npy": limits.MAX_NPY_BYTES,
                "piece": _PIECE_BYTES,
            },
            "transfer": transfer
            and {name: vars(transfer)[name] for name in ("token", "name", "size", "received")},
            "file": self._files,
            "form": self._form,
            "loaded": self._loaded is self.session.current,
        }

    def close(self) -> None:
        self.do_discard()
        super().close()

    def do_begin(self, token: str, name: str, size: int) -> None:
        limits.check_size(size, npy=size <= limits.MAX_NPY_BYTES)
        self.do_discard()
        self._transfer = _Transfer(token, name, size)

    def do_piece(self, token: str, at: int, data: bytes = b"") -> None:
        transfer = self._transfer
        # A piece may still arrive of a file that has been given up for another.
        if transfer is None or (token, at) != (transfer.token, transfer.received):
            return
        transfer.pieces.append(data)
        transfer.received += len(data)
        if transfer.received >= transfer.size:
            whole = b"".join(transfer.pieces)
            transfer.pieces.clear()
            self.do_file(transfer.name, whole)

    def do_file(self, name: str, data: bytes) -> None:
        """Preview a whole file."""
        self.do_discard()
        self._files += 1
        if is_saved_run(data):
            self._saved, self._form = data, {"name": name} | form_of_saved(data)
        else:
            self._upload = Upload(name, data, maximize=self.session.history.maximize)
            self._describe()

    def do_choose(self, **choices: Any) -> None:
        """Change some ``Choices``. ``names`` is ``index``, or the position of a column."""
        if "names" in choices:
            names = choices.pop("names")
            is_column = type(names) is int
            choices |= {"names_from": names} if is_column else {"index": names, "names_from": None}
        self._chosen().choose(**choices)
        self._describe()

    def do_leave_out(self, column: int, out: bool = True) -> None:
        others = [at for at in self._chosen().choices.drop if at != column]
        self.do_choose(drop=(*others, column) if out else tuple(others))

    def do_load(self) -> None:
        if self._saved is None:
            self._load_table()
        else:
            self.session.replace(read_run(self._saved))
        self._loaded = self.session.current
        self.owner.selected = ()
        self.session.tell("marks")

    def do_discard(self) -> None:
        self._transfer = self._upload = self._saved = self._form = self._loaded = None

    def _load_table(self) -> None:
        try:
            source, options, notes = self._chosen().loadable()
            self.owner.load(source, **options)
        except InputError as error:
            raise InputError(in_controls(error.note)) from error
        self.session.current.remarks = tuple(map(in_controls, notes))

    def _chosen(self) -> Upload:
        if self._upload is None:
            raise InputError("There is no table yet. Choose a file, or drop one here.")
        return self._upload

    def _describe(self) -> None:
        upload, self._loaded = self._chosen(), None
        recipe = self.session.current.recipe
        own_solver = recipe is not None and recipe.solver is not None
        self._form = {"name": upload.name} | form_of(upload, own_solver=own_solver)
