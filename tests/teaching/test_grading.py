import json
import os
import re
import subprocess
import sys

import pytest
from nbgrader.api import Gradebook
from nbgrader.nbgraderformat import read as read_for_nbgrader

from roughcut_widget import InputError, assets
from roughcut_widget.teaching import nbgrader_source

LESSONS = sorted(assets.NOTEBOOKS.glob("0*.ipynb"))


@pytest.mark.parametrize("number", range(1, len(LESSONS) + 1))
def test_every_lesson_becomes_a_source_that_nbgrader_accepts(number, tmp_path):
    with nbgrader_source(number, tmp_path / "source/week").open(encoding="utf-8") as file:
        cells = read_for_nbgrader(file, as_version=4).cells
    marked = [cell for cell in cells if "nbgrader" in cell.metadata]
    assert len(marked) >= 4
    assert all("BEGIN SOLUTION" in cell.source for cell in marked[::2])
    assert all("strict_check(" in cell.source for cell in marked[1::2])
    assert not any("<summary>Solution" in cell.source for cell in cells)


def test_a_teachers_edits_are_kept_and_a_bad_lesson_is_named(tmp_path):
    nbgrader_source(1, tmp_path).write_text("edited")
    with pytest.raises(InputError, match="there already"):
        nbgrader_source(1, tmp_path)
    with pytest.raises(InputError, match="Pass 1 to 7"):
        nbgrader_source(8, tmp_path)
    with pytest.raises(InputError, match="0 cells tagged exercise"):
        nbgrader_source(assets.NOTEBOOKS / "tour.ipynb", tmp_path)


@pytest.mark.slow
def test_nbgrader_releases_a_lesson_and_marks_a_right_and_a_wrong_submission(tmp_path):
    private = {name: str(tmp_path / name) for name in ("JUPYTER_DATA_DIR", "IPYTHONDIR")}

    def nbgrader(command):
        arguments = [sys.executable, "-m", "nbgrader", command, "week"]
        done = subprocess.run(
            arguments, cwd=tmp_path, env=os.environ | private, capture_output=True
        )
        assert done.returncode == 0, done.stderr.decode()[-2000:]

    name = nbgrader_source(7, tmp_path / "source/week").name
    nbgrader("generate_assignment")
    released = (tmp_path / "release/week" / name).read_text("utf-8")
    assert not re.search(r"11 - 9|strict_check|max\(axis", released)

    right = "def bound(M, p):\n    return sum(max(row - p) for row in M) + sum(p)"
    answers = {"right": ["lot, rise = 2, 3", right], "wrong": ["lot, rise = 2, 2", "bound = min"]}
    for student, sources in answers.items():
        notebook = json.loads(released)
        blanks = [c for c in notebook["cells"] if c["metadata"].get("nbgrader", {}).get("solution")]
        for cell, source in zip(blanks, sources, strict=True):
            cell["source"] = source
        folder = tmp_path / "submitted" / student / "week"
        folder.mkdir(parents=True)
        (folder / name).write_text(json.dumps(notebook))
    nbgrader("autograde")

    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        marks = {student: book.find_submission("week", student).score for student in answers}
    assert marks == {"right": 2, "wrong": 0}
