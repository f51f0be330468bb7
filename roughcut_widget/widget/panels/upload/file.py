"""An uploaded file, with the user's choices on how to read it and what to run on it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ....cells.forming import cell_steps
from ....cells.shops import as_shop
from ....clustering.clusters import cluster_steps
from ....clustering.reading import read_for_clustering
from ....inputs.attributes import as_attributes
from ....inputs.capacity import typed_capacity
from ....inputs.files import limits
from ....inputs.files.cell_text import number
from ....inputs.files.file import File
from ....inputs.files.formats import npy
from ....inputs.files.options import OPTIONS, Options
from ....inputs.files.tables import Reading, read_opened
from ....inputs.sources import ZEROS_AND_ONES, collected_notes, matrix_problem, second_thoughts
from ....model.errors import InputError, Mend
from .table import Survey, survey

if TYPE_CHECKING:
    import pandas as pd

# A larger matrix is first checked when it is loaded, since padding it can take gigabytes.
_REHEARSED_ROWS = 2_000


@dataclass(frozen=True)
class Choices:
    """What the user has said. ``None`` leaves it to be worked out."""

    layout: str | None = None
    sheet: str | None = None
    header: bool | None = None
    index: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    #: The positions, in the table as it was read, of a column of names and of those left out.
    names_from: int | None = None
    drop: tuple[int, ...] = ()
    kind: Literal["matrix", "attributes", "similarity", "distance"] | None = None
    maximize: bool | None = None
    balance: bool = False
    missing: Literal["forbid", "number"] | None = None
    #: These two and ``n_clusters`` are as typed.
    filler: str = ""
    capacity: str = ""
    no_diagonal: bool = False
    task: Literal["rough_cut", "clusters", "cells"] = "rough_cut"
    n_clusters: str = ""
    measurements: bool | None = None


class Loadable(NamedTuple):
    """The arguments of ``SolverWidget.load``, and the new run's remarks."""

    source: Any
    options: dict[str, Any]
    notes: tuple[str, ...]


class Upload:
    """Reads its bytes anew when a choice calls for that. A failed read is kept as ``fault``."""

    #: The table under its chosen names, less the columns left out. Set once there is a reading.
    table: pd.DataFrame

    def __init__(self, name: str, data: bytes, *, maximize: bool = True) -> None:
        self.name, self._data, self._usual_maximize = name, data, maximize
        self.choices = Choices()
        self.reading: Reading | None = None
        self.sheets: tuple[str, ...] = ()
        self.is_text = True
        self.fault = ""
        self.survey = Survey(None, False, 0, 0)
        self._read()
        self._cut()

    @property
    def kind(self) -> str | None:
        reading = self.reading
        is_matrix = reading and (reading.doubt or reading.layout in ("choices", "triangle"))
        return self.choices.kind or ("matrix" if is_matrix else self.survey.kind)

    @property
    def task(self) -> str:
        return "clusters" if self.kind in ("similarity", "distance") else self.choices.task

    @property
    def maximize(self) -> bool:
        """As chosen, or else as the file shows, or else as the widget was running."""
        if self.choices.maximize is not None:
            return self.choices.maximize
        if self.survey.highs or self.survey.lows:
            return not self.survey.highs
        reading = self.reading
        is_costs = reading and (
            reading.layout == "choices"
            or reading.format.startswith(("OR-Library", "TSPLIB", "PHYLIP"))
        )
        return self._usual_maximize and not is_costs

    @property
    def needs_balance(self) -> bool:
        """Whether the matrix has to be balanced, and no other choice sees to that."""
        choices, (rows, columns) = self.choices, self.table.shape
        in_file = self.reading and self.reading.capacity
        is_implied = choices.missing or choices.no_diagonal or choices.capacity.strip() or in_file
        return not is_implied and (rows != columns or self.survey.highs + self.survey.lows > 0)

    def choose(self, **changes: Any) -> None:
        before = self.choices
        if changes.get("sheet", before.sheet) != before.sheet:
            # What was said of one sheet's table is not known of another's.
            self.choices = Choices()
        self.choices = replace(self.choices, **changes)
        changed = {
            name for name, value in vars(before).items() if vars(self.choices)[name] != value
        }
        if changed & set(OPTIONS):
            self._read()
        if changed & {*OPTIONS, "names_from", "drop"}:
            self._cut()

    def rehearse(self) -> tuple[str, ...]:
        """The notes that loading would give, or its error, as far as is quick to find."""
        reading = self._checked_reading()
        if self.kind != "matrix" and self.task == "clusters":
            self._n_clusters()
            with collected_notes(reading.notes) as notes:
                read_for_clustering(self.table, **self._clustering())
            return tuple(notes)
        if self.kind == "matrix" and max(self.table.shape) > _REHEARSED_ROWS and not reading.doubt:
            return reading.notes
        return self.loadable().notes

    def loadable(self) -> Loadable:
        reading, options = self._checked_reading(), dict[str, Any]()
        source: Any
        with collected_notes(reading.notes) as notes:
            if self.kind == "matrix":
                maximize, balanced = self.maximize, self.choices.balance and self.needs_balance
                source = matrix_problem(self.table, reading, maximize, balanced, self._rules())
                # The user has been asked whether 0s and 1s are a matrix, and needs no warning.
                notes += set(second_thoughts(source, maximize)) - {ZEROS_AND_ONES}
                options = {"maximize": maximize}
            elif self.task == "clusters":
                count = self._n_clusters()
                source = cluster_steps(self.table, n_clusters=count, **self._clustering())
            elif self.task == "cells":
                source = cell_steps(as_shop(self.table))
            else:
                source, options = as_attributes(self.table), {"attributes": True, "maximize": True}
        return Loadable(source, options, tuple(notes))

    def _checked_reading(self) -> Reading:
        if self.reading is None:
            raise InputError(self.fault)
        if not self.table.shape[1]:
            raise InputError("Every column is left out. Put at least one back.")
        if self.kind is None:
            raise InputError(
                "A square table of 0s and 1s can be read in two ways.",
                Mend("If rows are to be paired with columns", "attributes", False),
                Mend("If it is objects × attributes", "attributes"),
            )
        return self.reading

    def _rules(self) -> dict[str, Any]:
        """The keywords for ``balance``."""
        choices, rules = self.choices, dict[str, Any]()
        if choices.missing:
            typed = choices.filler.strip()
            rules["missing"] = "forbid" if choices.missing == "forbid" else number(typed)
            if rules["missing"] is None:
                raise InputError("Under “Blanks count as”, give a number.")
        if choices.no_diagonal:
            rules["diagonal"] = False
        if (capacity := typed_capacity(choices.capacity.replace(";", ",").split(","))) is not None:
            rules["capacity"] = capacity
        return rules

    def _clustering(self) -> dict[str, Any]:
        kind = self.choices.kind
        precomputed = False if kind == "attributes" else kind
        return {"precomputed": precomputed, "measurements": self.choices.measurements}

    def _n_clusters(self) -> int | None:
        text, rows = str(self.choices.n_clusters).strip(), len(self.table)
        if text and not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= rows):
            raise InputError(
                f"“Clusters” is {text!r}. Give a whole number from 1 to {rows:,}, or leave it "
                "blank to have the number found."
            )
        return int(text) if text else None

    def _read(self) -> None:
        before, options = self.reading, {name: vars(self.choices)[name] for name in OPTIONS}
        file = File(self._data, "", Options.checked(**options))
        try:
            limits.check_size(len(file.data), npy=file.data.startswith(npy.MAGIC))
            self.reading, self.fault = read_opened(file), ""
        except InputError as error:
            self.reading, self.fault = None, error.note
        self.sheets = file.sheets or self.sheets
        self.is_text = not self.sheets and (file.encoding is not None or self.reading is None)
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
        import pandas as pd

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
