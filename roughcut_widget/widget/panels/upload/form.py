"""The upload panel's form for one file, as ``js/panels/upload/upload.js`` draws it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ....inputs.balance import unbalanced
from ....model.errors import InputError, Note
from ....model.state import State
from ....model.wording import counted
from ....playback.history import Step
from ....saved.runs import read_run
from .controls import CONTROLS, in_controls, offers_of
from .file import Upload
from .table import corner, shown, text_columns

if TYPE_CHECKING:
    import pandas as pd

_NAME_CANDIDATES = 50

Field = dict[str, Any]


def form_of(upload: Upload, *, own_solver: bool) -> dict[str, Any]:
    """The preview, the notes, why the file can't be loaded yet, and the fields that apply."""
    reading, fault = upload.reading, Note()
    notes = reading.notes if reading else ()
    try:
        notes = upload.rehearse()
    except InputError as error:
        fault, notes = error.note, ()
    labels = [] if reading is None else _column_labels(upload)
    running = _running_fields(upload, own_solver) if reading else {}
    return {
        "format": reading.format if reading else "",
        "corner": corner(upload.table) if reading else None,
        "notes": [in_controls(note) for note in notes],
        "fault": in_controls(fault),
        "told": offers_of(Note(fault, *notes), upload),
        "reading": _captioned(_reading_fields(upload, labels)),
        "running": _captioned(running),
        "columns": labels,
        "drop": list(upload.choices.drop),
    }


def form_of_saved(data: bytes) -> dict[str, Any]:
    """The same for a saved run, which leaves nothing to choose."""
    form: dict[str, Any] = {"format": "saved run", "corner": None, "notes": [], "fault": ""}
    form |= {"reading": {}, "running": {}, "columns": [], "drop": [], "told": []}
    try:
        run = read_run(data)
    except InputError as error:
        return form | {"fault": str(error), "told": [{"text": str(error)}]}
    first, steps = run.history[0], counted(len(run.history.wholes) - 1, "step")
    return form | {
        "format": f"saved run of {steps}, with {counted(len(run.notes), 'note')}",
        "corner": corner(_table_of(first)),
        "notes": list(run.remarks),
        "told": [{"text": remark} for remark in run.remarks],
    }


def _table_of(first: Step) -> pd.DataFrame:
    import pandas as pd

    if isinstance(first, State):
        return pd.DataFrame(unbalanced(first.problem))
    names, parts = (axis and list(axis) for axis in (first.names, first.column_names))
    return pd.DataFrame(first.table.astype(int), names, parts)


def _captioned(fields: dict[str, Field]) -> dict[str, Field]:
    return {name: field | {"caption": CONTROLS[name].caption} for name, field in fields.items()}


def _menu(name: str, value: Any, auto: str = "", *more: tuple[Any, str]) -> dict[str, Field]:
    """Each option's value is any JSON, which comes back as the choice. ``auto`` labels ``None``."""
    options = [*([(None, auto)] if auto else []), *CONTROLS[name].options.items(), *more]
    return {name: {"value": value, "options": [list(option) for option in options]}}


def _column_labels(upload: Upload) -> list[str]:
    assert upload.reading is not None
    columns = upload.reading.frame.columns
    if columns.dtype.kind in "iu":
        return [f"column {at}" for at in columns]
    repeated = columns.duplicated(keep=False)
    return [
        f"{shown(name)} ({at})".strip() if repeated[at] or not name else shown(name)
        for at, name in enumerate(columns)
    ]


def _reading_fields(upload: Upload, labels: list[str]) -> dict[str, Field]:
    reading, choices = upload.reading, upload.choices
    top, side, candidates = "Automatic", "Automatic", []
    if reading is not None:
        if choices.header is None:
            top = "Auto: names" if reading.header else "Auto: values"
        if choices.index is None:
            within = reading.frame.index.name
            side = "Auto: left column" if reading.index else f"Auto: {shown(within or 'none')}"
        first = range(min(len(labels), _NAME_CANDIDATES))
        candidates = sorted({*first, *text_columns(reading.frame)[:_NAME_CANDIDATES]})
    layout = "Automatic"
    if reading is not None and choices.layout is None:
        layout = f"Auto: {CONTROLS['layout'].options[reading.layout].lower()}"
    fields: dict[str, Field] = {}
    if len(upload.sheets) > 1:
        chosen = reading.sheet if reading else choices.sheet
        sheets = [(name, name) for name in upload.sheets]
        fields |= _menu("sheet", chosen, "" if chosen else "Choose…", *sheets)
    fields |= _menu("layout", choices.layout, layout) | _menu("header", choices.header, top)
    names = choices.index if choices.names_from is None else choices.names_from
    fields |= _menu("names", names, side, *[(at, f"From {labels[at]}") for at in candidates])
    if upload.is_text or upload.sheets:
        fields |= _menu("decimal", choices.decimal, "Automatic")
    if upload.is_text:
        fields |= _menu("encoding", choices.encoding, "Automatic")
    return fields


def _running_fields(upload: Upload, own_solver: bool) -> dict[str, Field]:
    choices, kind = upload.choices, upload.kind
    fields = _menu("kind", kind, "Choose…" if kind is None else "")
    if kind == "matrix":
        return fields | _matrix_fields(upload)
    if kind == "attributes":
        fields |= _menu("task", choices.task)
        if own_solver:
            fields["task"]["options"][0][1] = "The present solver"
    if kind is not None and upload.task == "clusters":
        fields["n_clusters"] = {"value": str(choices.n_clusters), "hint": "automatic"}
        if kind == "attributes":
            fields |= _menu("measurements", choices.measurements, "Automatic")
    return fields


def _matrix_fields(upload: Upload) -> dict[str, Field]:
    choices, (rows, columns) = upload.choices, upload.table.shape
    fields = _menu("maximize", upload.maximize)
    if upload.survey.has_gaps or choices.missing:
        fields |= _menu("missing", choices.missing, "Choose…")
    if choices.missing == "number":
        fields["filler"] = {"value": choices.filler, "hint": "a number"}
    in_file = upload.reading is not None and upload.reading.capacity
    hint = "as in the file" if in_file else "1; or such as 2, or A=2, B=3"
    fields["capacity"] = {"value": choices.capacity, "hint": hint}
    is_shared = not set(upload.table.index).isdisjoint(upload.table.columns)
    if rows == columns or is_shared or choices.no_diagonal:
        fields["no_diagonal"] = {"value": choices.no_diagonal}
    if upload.needs_balance:
        fields["balance"] = {"value": choices.balance, "hint": _balancing(upload)}
    return fields


def _balancing(upload: Upload) -> str:
    rows, columns = upload.table.shape
    additions = []
    if rows != columns:
        additions.append(
            counted(abs(rows - columns), f"dummy {'row' if rows < columns else 'column'}")
        )
    if forbidden := upload.survey.highs + upload.survey.lows:
        additions.append(f"a penalty on {counted(forbidden, 'forbidden cell')}")
    return f"adds {' and '.join(additions)}"
