"""The upload panel's form for one file, as ``js/panels/upload/upload.js`` draws it."""

from __future__ import annotations

from typing import Any

import pandas as pd

from ....inputs.balance import unbalanced
from ....model.errors import InputError, Mend, Note
from ....model.state import State
from ....model.wording import counted
from ....playback.history import Step
from ....saved.runs import read_run
from .file import Upload
from .table import corner, shown, text_columns

_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (cp1252)",
    "cp1250": "Central European (cp1250)",
    "cp1251": "Cyrillic (cp1251)",
    "cp1253": "Greek (cp1253)",
    "cp1254": "Turkish (cp1254)",
    "cp1255": "Hebrew (cp1255)",
    "cp1256": "Arabic (cp1256)",
    "cp1257": "Baltic (cp1257)",
    "cp932": "Japanese (cp932)",
    "gb18030": "Simplified Chinese (GB18030)",
    "cp950": "Traditional Chinese (cp950)",
    "cp949": "Korean (cp949)",
    "mac_roman": "Mac Roman",
}
_NAME_CANDIDATES = 50

#: How someone at the panel sets each option: for any value, or for each one.
_CONTROLS: dict[str, str | dict[Any, str]] = {
    "attributes": "set “Read as” to Attribute table",
    "balance": "tick “Balance”",
    "decimal": {",": "set “Decimal mark” to Comma", ".": "set “Decimal mark” to Point"},
    "drop": "choose it under “Leave out”",
    "encoding": "choose it under “Encoding”",
    "header": {True: "set “Top row” to Names", False: "set “Top row” to Values"},
    "index": {True: "choose it under “Row names”", False: "set “Row names” to None"},
    "maximize": {True: "set “Values” to Gains", False: "set “Values” to Costs"},
    "sheet": "choose it under “Sheet”",
}

Field = dict[str, Any]


def in_controls(note: str) -> str:
    """A note, for someone who has only the panel."""

    def say(mend: Mend) -> str | None:
        how = _CONTROLS.get(mend.option)
        return how[mend.value] if isinstance(how, dict) else how

    return Note(note).worded(say)


def form_of(upload: Upload, *, own_solver: bool) -> dict[str, Any]:
    """The preview, the notes, why the file can't be loaded yet, and the fields that apply."""
    reading = upload.reading
    notes, fault = reading.notes if reading else (), ""
    try:
        notes = upload.rehearse()
    except InputError as error:
        fault = in_controls(error.note)
    labels = [] if reading is None else _column_labels(upload)
    return {
        "format": reading.format if reading else "",
        "corner": corner(upload.table) if reading else None,
        "notes": [in_controls(note) for note in notes],
        "fault": fault,
        "reading": _reading_fields(upload, labels),
        "running": _running_fields(upload, own_solver) if reading else {},
        "columns": labels,
        "drop": list(upload.choices.drop),
    }


def form_of_saved(data: bytes) -> dict[str, Any]:
    """The same for a saved run, which leaves nothing to choose."""
    form: dict[str, Any] = {"format": "saved run", "corner": None, "notes": [], "fault": ""}
    form |= {"reading": {}, "running": {}, "columns": [], "drop": []}
    try:
        run = read_run(data)
    except InputError as error:
        return form | {"fault": str(error)}
    first, steps = run.history[0], counted(len(run.history.wholes) - 1, "step")
    return form | {
        "format": f"saved run of {steps}, with {counted(len(run.notes), 'note')}",
        "corner": corner(_table_of(first)),
        "notes": list(run.remarks),
    }


def _table_of(first: Step) -> pd.DataFrame:
    if isinstance(first, State):
        return pd.DataFrame(unbalanced(first.problem))
    names, parts = (axis and list(axis) for axis in (first.names, first.column_names))
    return pd.DataFrame(first.table.astype(int), names, parts)


def _menu(value: Any, *options: tuple[Any, str]) -> Field:
    """Each option's value is any JSON, which comes back as the choice."""
    return {"value": value, "options": [list(option) for option in options]}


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
    fields = {
        "header": _menu(choices.header, (None, top), (True, "Names"), (False, "Values")),
        "names": _menu(
            choices.index if choices.names_from is None else choices.names_from,
            *[(None, side), (True, "Left column"), (False, "None")],
            *[(at, f"From {labels[at]}") for at in candidates],
        ),
    }
    if len(upload.sheets) > 1:
        sheets = [(name, name) for name in upload.sheets]
        chosen = reading.sheet if reading else choices.sheet
        fields["sheet"] = _menu(chosen, *([] if chosen else [(None, "Choose…")]), *sheets)
    if upload.is_text or upload.sheets:
        marks = (None, "Automatic"), (".", "Point"), (",", "Comma")
        fields["decimal"] = _menu(choices.decimal, *marks)
    if upload.is_text:
        fields["encoding"] = _menu(choices.encoding, (None, "Automatic"), *_ENCODINGS.items())
    return fields


def _running_fields(upload: Upload, own_solver: bool) -> dict[str, Field]:
    choices = upload.choices
    unsure = [(None, "Choose…")] if upload.survey.kind is None else []
    kinds = ("matrix", "Matrix"), ("attributes", "Attribute table")
    fields = {"kind": _menu(upload.kind, *unsure, *kinds)}
    if upload.kind == "matrix":
        aims = (True, "Gains, to maximise"), (False, "Costs, to minimise")
        fields["maximize"] = _menu(upload.maximize, *aims)
        if upload.survey.gaps:
            fields["forbid_gaps"] = {"value": choices.forbid_gaps}
        if upload.needs_balance:
            fields["balance"] = {"value": choices.balance, "hint": _balancing(upload)}
    elif upload.kind == "attributes":
        fields["task"] = _menu(
            choices.task,
            ("rough_cut", "The present solver" if own_solver else "The rough cut"),
            ("clusters", "Final clusters"),
            ("cells", "Machine cells"),
        )
        if choices.task == "clusters":
            fields["n_clusters"] = {"value": str(choices.n_clusters)}
    return fields


def _balancing(upload: Upload) -> str:
    rows, columns = upload.table.shape
    additions = []
    if rows != columns:
        additions.append(
            counted(abs(rows - columns), f"dummy {'row' if rows < columns else 'column'}")
        )
    if upload.forbidden:
        additions.append(f"a penalty on {counted(upload.forbidden, 'forbidden cell')}")
    return f"adds {' and '.join(additions)}"
