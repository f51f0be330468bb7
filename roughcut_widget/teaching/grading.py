"""A lesson as an assignment that nbgrader can release and mark."""

from __future__ import annotations

import io
import json
import re
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from .. import assets
from ..model.errors import InputError
from ..model.writing import PathLike, as_path, write_file
from .check import check

_CODE = re.compile(r"```python\n(.*?)```", re.DOTALL)
_HOW_TO_ANSWER = re.compile(r"^.*Shift\+Enter\*\* twice.*$", re.MULTILINE)
_ANSWER = "{stub}\n### BEGIN SOLUTION\n{solution}### END SOLUTION"
_TEST = """\
# This cell marks your answer once you have handed it in.
### BEGIN HIDDEN TESTS
from roughcut_widget.teaching.grading import strict_check

{}
### END HIDDEN TESTS"""


def nbgrader_source(lesson: int | PathLike, folder: PathLike) -> Path:
    """Write a lesson as the source of an nbgrader assignment, with a point for each exercise.

    Each folded solution goes between nbgrader's markers, and each marking cell becomes a hidden
    test, so the released notebook shows neither.

    Parameters
    ----------
    lesson
        The number of a lesson, or a notebook of your own whose exercises are laid out like theirs:
        cells tagged ``exercise``, ``check`` and ``solution``, in that order.
    folder
        The assignment's folder, such as ``source/week1``. It is made if need be. A notebook that
        is there already is never written over.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     nbgrader_source(6, folder).name
    '06-hungarian-method.ipynb'
    """
    original = _find(lesson)
    target = as_path(folder) / original.name
    if target.exists():
        raise InputError(f"{target} is there already. Delete it, or name another folder.")
    try:
        notebook = json.loads(original.read_bytes())
        for cell in notebook["cells"]:
            cell["source"] = "".join(cell["source"])
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(f"{original} can't be read as a notebook. Check its name.") from None
    notebook["cells"] = _for_marking(notebook["cells"], original.name)
    target.parent.mkdir(parents=True, exist_ok=True)
    write_file(target, json.dumps(notebook, indent=1).encode())
    return target


def strict_check(*arguments: Any, **options: Any) -> None:
    """As ``check``, but anything short of a right answer raises, which is what nbgrader marks."""
    with redirect_stdout(io.StringIO()) as printed:
        check(*arguments, **options)
    if printed.getvalue().splitlines()[-1:] != ["Right."]:
        raise AssertionError(printed.getvalue().strip())


def _find(lesson: int | PathLike) -> Path:
    if not isinstance(lesson, int):
        return as_path(lesson)
    lessons = sorted(assets.NOTEBOOKS.glob("[0-9][0-9]-*.ipynb"))
    if not 1 <= lesson <= len(lessons):
        raise InputError(f"lesson is {lesson}. Pass 1 to {len(lessons)}, or a notebook's path.")
    return lessons[lesson - 1]


def _for_marking(cells: list[dict[str, Any]], name: str) -> list[dict[str, Any]]:
    exercises, checks, solutions = (
        [cell for cell in cells if tag in cell.get("metadata", {}).get("tags", ())]
        for tag in ("exercise", "check", "solution")
    )
    codes = [found[1] for cell in solutions if (found := _CODE.search(cell["source"]))]
    if not 0 < len(exercises) == len(checks) == len(codes):
        raise InputError(
            f"{name} has {len(exercises)} cells tagged exercise, {len(checks)} tagged check and "
            f"{len(codes)} tagged solution with a Python block. Give each exercise one of each."
        )
    for at, (exercise, test, code) in enumerate(zip(exercises, checks, codes, strict=True), 1):
        exercise["source"] = _ANSWER.format(stub=exercise["source"], solution=code)
        exercise["metadata"]["nbgrader"] = _marks(f"exercise-{at}", is_test=False)
        call = re.sub(r"\A(#.*\n)+", "", test["source"])
        test["source"] = _TEST.format(re.sub(r"\bcheck\(", "strict_check(", call))
        test["metadata"].pop("jupyter", None)
        test["metadata"]["nbgrader"] = _marks(f"exercise-{at}-test", is_test=True) | {"points": 1}
    for cell in cells:
        how = "Fill in each `...`, and delete the line that raises `NotImplementedError`."
        cell["source"] = _HOW_TO_ANSWER.sub(how, cell["source"])
        if cell.get("cell_type") == "code":
            cell.update(outputs=[], execution_count=None)
    return [cell for cell in cells if cell not in solutions]


def _marks(name: str, *, is_test: bool) -> dict[str, Any]:
    kinds = {"grade": is_test, "locked": is_test, "solution": not is_test, "task": False}
    return {"grade_id": name, "schema_version": 3, **kinds}
