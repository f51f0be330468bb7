"""An uploaded file, with the user's choices on how to read it and what to run on it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import pandas as pd

from ....cells.forming import cell_steps
from ....cells.shops import as_shop
from ....clustering.clusters import cluster_steps
from ....inputs.attributes import as_attributes
from ....inputs.files.tables import Reading, read_bytes
from ....inputs.sources import ZEROS_AND_ONES, collected_notes, load_problem
from ....model.errors import InputError
from .table import Survey, sheet_names, survey, with_gaps_as

# A larger matrix is first checked when it is loaded, since padding it can take gigabytes.
_REHEARSED_ROWS = 2_000
_READING = {"sheet", "header", "index", "decimal", "encoding"}


@dataclass(frozen=True)
class Choices:
    """What the user has said. ``None`` leaves it to be worked out."""

    sheet: str | None = None
    header: bool | None = None
    index: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    #: The positions, in the table as it was read, of a column of names and of those left out.
    names_from: int | None = None
    drop: tuple[int, ...] = ()
    kind: Literal["matrix", "attributes"] | None = None
    maximize: bool | None = None
    balance: bool = False
    forbid_gaps: bool = False
    task: Literal["rough_cut", "clusters", "cells"] = "rough_cut"
    n_clusters: str = ""


class Loadable(NamedTuple):
    """The arguments of ``SolverWidget.load``, and the new run's remarks."""

    source: Any
    options: dict[str, Any]
    notes: tuple[str, ...]


class Upload:
    """Reads its bytes anew when a choice calls for that. A failed read is kept as ``fault``."""

    def __init__(self, name: str, data: bytes, *, maximize: bool = True) -> None:
        self.name, self._data, self._usual_maximize = name, data, maximize
        self.choices = Choices()
        self.reading: Reading | None = None
        self.sheets: tuple[str, ...] = ()
        self.fault = ""
        #: The table under its chosen names, less the columns left out.
        self.table = pd.DataFrame()
        self.survey = Survey(None, 0, 0, 0)
        self._read()
        self._cut()

    @property
    def kind(self) -> str | None:
        return self.choices.kind or self.survey.kind

    @property
    def maximize(self) -> bool:
        """As chosen, or else as the file shows, or else as the widget was running."""
        if self.choices.maximize is not None:
            return self.choices.maximize
        if self.survey.highs or self.survey.lows:
            return not self.survey.highs
        is_costs = self.reading is not None and self.reading.format.startswith("OR-Library")
        return self._usual_maximize and not is_costs

    @property
    def forbidden(self) -> int:
        """How many cells of a matrix are forbidden."""
        return self.survey.highs + self.survey.lows + self.survey.gaps * self.choices.forbid_gaps

    @property
    def needs_balance(self) -> bool:
        return self.forbidden > 0 or self.table.shape[0] != self.table.shape[1]

    @property
    def is_text(self) -> bool:
        return not self.sheets and not self._data.startswith((b"PK\x03\x04", b"\x93NUMPY"))

    def choose(self, **changes: Any) -> None:
        before = self.choices
        if changes.get("sheet", before.sheet) != before.sheet:
            # What was said of one sheet's table is not known of another's.
            self.choices = Choices()
        self.choices = replace(self.choices, **changes)
        changed = {
            name for name, value in vars(before).items() if vars(self.choices)[name] != value
        }
        if changed & _READING:
            self._read()
        if changed & {*_READING, "names_from", "drop"}:
            self._cut()

    def rehearse(self) -> tuple[str, ...]:
        """The notes that loading would give, or its error, as far as is quick to find."""
        reading = self._checked_reading()
        if self.kind == "attributes":
            return self._attributes(reading)[1]
        is_small = max(self.table.shape) <= _REHEARSED_ROWS
        return self.loadable().notes if is_small else reading.notes

    def loadable(self) -> Loadable:
        reading = self._checked_reading()
        if self.kind == "matrix":
            return self._matrix(reading)
        attributes, notes = self._attributes(reading)
        if self.choices.task == "clusters":
            return Loadable(cluster_steps(attributes, n_clusters=self._n_clusters()), {}, notes)
        if self.choices.task == "cells":
            return Loadable(cell_steps(attributes), {}, notes)
        return Loadable(attributes, {"attributes": True, "maximize": True}, notes)

    def _checked_reading(self) -> Reading:
        if self.reading is None:
            raise InputError(self.fault)
        if not self.table.shape[1]:
            raise InputError("Every column is left out. Put at least one back.")
        if self.kind is None:
            raise InputError(
                "A square table of 0s and 1s can be a matrix, or objects × attributes. "
                "Say which under “Read as”."
            )
        return self.reading

    def _matrix(self, reading: Reading) -> Loadable:
        table, notes = self.table, reading.notes
        if self.choices.forbid_gaps and self.survey.gaps:
            if not self.choices.balance:
                raise InputError("Forbidden cells need a penalty in their place. Tick “Balance”.")
            table = with_gaps_as(table, -math.inf if self.maximize else math.inf)
            notes += (f"Cells that hold no number are forbidden: {self.survey.gaps:,} in all.",)
        problem, more = load_problem(
            table,
            maximize=self.maximize,
            balanced=self.choices.balance and self.needs_balance,
        )
        # The user has been asked whether 0s and 1s are a matrix, and needs no warning of it.
        notes += tuple(note for note in more if note != ZEROS_AND_ONES)
        return Loadable(problem, {"maximize": self.maximize}, notes)

    def _attributes(self, reading: Reading) -> tuple[Any, tuple[str, ...]]:
        with collected_notes() as notes:
            attributes = (as_shop if self.choices.task == "cells" else as_attributes)(self.table)
        if self.choices.task == "clusters":
            self._n_clusters()
        return attributes, (*reading.notes, *notes)

    def _n_clusters(self) -> int | None:
        text, rows = str(self.choices.n_clusters).strip(), len(self.table)
        if text and not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= rows):
            raise InputError(
                f"“Clusters” is {text!r}. Give a whole number from 1 to {rows:,}, or leave it "
                "blank to have the number found."
            )
        return int(text) if text else None

    def _read(self) -> None:
        before, options = self.reading, {name: vars(self.choices)[name] for name in _READING}
        try:
            self.reading, self.fault = read_bytes(self._data, **options), ""
            self.sheets = self.reading.sheets
        except InputError as error:
            self.reading, self.fault = None, error.note
            self.sheets = self.sheets or sheet_names(self._data)
        moved = _moved_columns(before, self.reading)
        drop, names_from = self.choices.drop, self.choices.names_from
        self.choices = replace(
            self.choices,
            drop=tuple(moved[at] for at in drop if at in moved),
            names_from=None if names_from is None else moved.get(names_from),
        )

    def _cut(self) -> None:
        if self.reading is None:
            return
        frame, names_from = self.reading.frame, self.choices.names_from
        if names_from is not None:
            names = ["" if pd.isna(cell) else str(cell) for cell in frame.iloc[:, names_from]]
            frame = frame.set_axis(pd.Index(names))
        if gone := {*self.choices.drop, names_from} - {None}:
            frame = frame.iloc[:, [at for at in range(frame.shape[1]) if at not in gone]]
        self.table, self.survey = frame, survey(frame)


def _moved_columns(before: Reading | None, after: Reading | None) -> dict[int, int]:
    """Where each column of one reading of a file stands in another, if that can be told."""
    if before is None or after is None:
        return {}
    old, new = before.frame.columns.tolist(), after.frame.columns.tolist()
    if len(old) == len(new) and before.index == after.index:
        return {at: at for at in range(len(old))}
    if not (before.header and after.header and len(set(new)) == len(new)):
        return {}
    places = {label: at for at, label in enumerate(new)}
    return {at: places[label] for at, label in enumerate(old) if label in places}
