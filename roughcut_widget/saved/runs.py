"""Saving a run as JSON, and opening it again. No code is ever stored or run."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NoReturn
from weakref import WeakKeyDictionary

from .._version import __version__
from ..model.checks import warn
from ..model.errors import InputError
from ..model.state import State
from ..model.writing import PathLike, as_path
from ..playback.ending import Ending, complete
from ..playback.history import History, Step
from ..playback.recipe import Recipe
from ..playback.session import Run
from ..solvers.rough_cut.pseudocode import ROUGH_CUT
from ..solvers.steps import resume, steps
from .constants import FORMAT, MAX_BYTES, MAX_CELLS, VERSION
from .decode import read_states
from .encode import input_of, plain_options, steps_of, text_of
from .fields import Field, damaged

_KEYS = (
    *("format", "version", "written_by", "kind", "editable", "options", "remarks", "notes"),
    *("phases", "position", "end", "input", "steps"),
)
_OPTIONS = ("maximize", "subtraction", "start", "max_steps", "tolerance", "phases", "finish")
_MARK = re.compile(rf'"format"\s*:\s*"{FORMAT}"')
_PEEK = 2**16

# A run that is opened without its solver has no recipe to keep its options for the next save.
_OPTIONS_READ: WeakKeyDictionary[Run, dict[str, Any]] = WeakKeyDictionary()


def run_bytes(run: Run) -> bytes:
    """A run as a file. The rest of the run is computed first, and its position stays.

    >>> run = read_run(run_bytes(Run(History(steps([[1, 5], [7, 2]])))))
    >>> [state.objective for state in run.history]
    [3.0, 12.0, 12.0]
    """
    history, recipe = run.history, run.recipe
    first = history[0]
    cells = first.problem.values.size if isinstance(first, State) else first.table.size
    if cells > MAX_CELLS:
        raise InputError(
            f"The matrix has {cells:,} cells, and a saved run holds at most {MAX_CELLS:,}. "
            "Keep the matrix with numpy.save, and the steps with history.to_frame()."
        )
    ending = complete(history)
    if ending.kind == "limit":
        warn(ending.message)
    written, end = steps_of(history), ending._asdict()
    if history.epilogue is not None:
        end["epilogue"] = written.pop()
    document = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"roughcut-widget {__version__}",
        "kind": "assignment" if isinstance(first, State) else "cells",
        "editable": recipe is not None and recipe.solver in (None, steps),
        "options": plain_options(recipe.options) if recipe else _OPTIONS_READ.get(run, {}),
        "remarks": list(run.remarks),
        "notes": {str(step): text for step, text in sorted(run.notes.items())},
        "phases": bool(history.phases),
        "position": int(run.position),
        "end": end,
        "input": input_of(first),
        "steps": written,
    }
    # Half of a surrogate pair has no UTF-8, and this handler happens to write its JSON escape.
    data = (text_of(document) + "\n").encode("utf-8", "backslashreplace")
    _check_size(len(data))
    return data


def is_saved_run(data: bytes) -> bool:
    """Whether a file means to be a saved run. It may still be damaged.

    >>> is_saved_run(b'{"format": "roughcut-run", "vers'), is_saved_run(b"[[4, 5], [4, 5]]")
    (True, False)
    """
    encoding = json.detect_encoding(data[:4])
    head = data[:_PEEK].decode(encoding, "replace")
    if not head.lstrip().startswith("{"):
        return False
    # Another program may have put the keys in another order.
    return bool(_MARK.search(head) or re.search(_MARK.pattern.encode(), data))


def open_saved(path: PathLike) -> Run:
    """The run in a file."""
    file = as_path(path)
    try:
        _check_size(file.stat().st_size)
        with file.open("rb") as stream:
            return read_run(stream.read(MAX_BYTES + 1) if not file.is_file() else stream.read())
    except OSError as error:
        raise InputError(f"{file} can't be read: {error.strerror}. Check the path.") from None
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def read_run(data: bytes) -> Run:
    """The run in the bytes of a file, or an ``InputError`` that says what is wrong with them."""
    file = _parsed(data)
    states, epilogue = read_states(file)
    end = file["end"].only("kind", "message", "epilogue")
    ending = Ending(end["kind"].choice(("done", "error", "limit")), end["message"].text())
    history = _history(states, ending, file["phases"].flag())
    history.epilogue = epilogue
    options = _options(file["options"])
    run = Run(
        history,
        _recipe(file["options"], states[0]) if file["editable"].flag() else None,
        remarks=file["remarks"].texts(),
        position=file["position"].whole(0, len(history) - 1),
        notes=_notes(file["notes"]),
    )
    _OPTIONS_READ[run] = options
    return run


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"The saved run is {size / 1e9:,.2f} GB, and the limit is {MAX_BYTES / 1e9:g} GB. "
            "Save a run on a smaller matrix."
        )


def _parsed(data: bytes) -> Field:
    _check_size(len(data))
    if not is_saved_run(data):
        raise InputError(
            f'This is not a saved run: it is not a JSON object with "format": "{FORMAT}". '
            "Open a file that save() wrote. For a table, pass SolverWidget(path)."
        )
    try:
        file = Field(json.loads(data, parse_constant=_no_constant, object_pairs_hook=_object))
    except InputError:
        raise
    except json.JSONDecodeError as error:
        place = f"line {error.lineno:,}, column {error.colno:,}"
        raise damaged(f"its JSON is cut short or broken at {place}") from None
    except UnicodeDecodeError as error:
        raise damaged(f"byte {error.start:,} is not {error.encoding} text") from None
    except RecursionError:
        raise damaged("its JSON is nested too deeply") from None
    except ValueError:
        raise damaged("it holds a number with too many digits") from None
    file["format"].choice([FORMAT])
    if (version := file["version"].whole(1, 10**9)) > VERSION:
        raise InputError(
            f"The run was saved in version {version} of the format, which is newer than this "
            f"roughcut-widget ({__version__}) can read. Upgrade roughcut-widget to open it."
        )
    return file.only(*_KEYS)


def _no_constant(name: str) -> NoReturn:
    raise damaged(f"it holds {name}, and every number must be finite")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise damaged(f"an object has the key {key[:40]!r} twice")
        fields[key] = value
    return fields


def _history(states: list[Step], ending: Ending, phases: bool) -> History:
    last, exhausted = states[-1], False
    goes_on = ending.kind == "limit" and last.method == ROUGH_CUT

    def replay() -> Iterator[Step]:
        nonlocal exhausted
        yield from states[:-1]
        exhausted = goes_on
        yield last
        if goes_on:
            assert isinstance(last, State)
            yield from resume(last)
        elif ending.kind != "done":
            raise InputError(ending.message or "The saved run ends here.")

    history = History(replay(), phases=True)
    # The history keeps the error, and raises it again for whoever steps past the last state.
    with suppress(InputError):
        while not exhausted and history.pull():
            pass
    history.phases = phases
    return history


def _options(field: Field) -> dict[str, Any]:
    for name, value in field.mapping().items():
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, list | dict):
                field[name].refuse("is nested too deeply")
            if isinstance(item, float):
                Field(item, field[name].place).number()
    return field.mapping()


def _recipe(options: Field, first: Step) -> Recipe:
    if not isinstance(first, State) or first.method != ROUGH_CUT:
        raise damaged("it is marked editable, but is not a run of the rough cut")
    recipe = Recipe(first.problem, None, options.only(*_OPTIONS).mapping())
    try:
        recipe.start()
    except (InputError, OverflowError) as error:
        options.refuse(f"can't be used ({str(error).rstrip('.'):.300})")
    return recipe


def _notes(field: Field) -> dict[int, str]:
    for key in field.mapping():
        if not re.fullmatch(r"0|[1-9][0-9]{0,99}", key):
            field.refuse(f"has the key {key[:40]!r}, which is not a step number")
    return {int(key): field[key].text() for key in field.mapping()}
