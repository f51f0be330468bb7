"""The recipes of docs/code.md work as they are written."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
NEW_FILE = re.compile(r"In `([\w/.]+)`:\n\n```\w+\n(.*?)```", re.DOTALL)
NEW_LINE = re.compile(r"In `([\w/.]+)`, after `([^`]+)`, add `([^`]+)`")

TRIAL = """
from pathlib import Path
from roughcut_widget import SolverWidget, reverse

Path("three.txt").write_text("DIGITS\\n125\\n341\\n911\\n")
widget = SolverWidget("three.txt", solver=reverse, views=["matrix", "headline"])
widget.open_panels = ["skip"]
widget._drawer.panel("skip").act("skip")
widget.export_picture("step.svg")
print(widget._drawer.panel("skip").data, 'font-size="40"' in Path("step.svg").read_text("utf-8"))
print(widget._view("headline").drawing.layers["total"].items[0].text)
"""


@pytest.mark.slow
def test_a_solver_a_view_a_panel_and_a_format_each_take_one_line(tmp_path):
    for folder in ("roughcut_widget", "js"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.nb?"))
    page = (ROOT / "docs/code.md").read_text("utf-8")
    for name, code in NEW_FILE.findall(page):
        (tmp_path / name).write_text(code, "utf-8")
    lines = NEW_LINE.findall(page)
    for name, after, line in lines:
        file = tmp_path / name
        file.write_text(file.read_text("utf-8").replace(after, f"{after}\n{line}", 1), "utf-8")
    result = subprocess.run(
        [sys.executable, "-c", TRIAL], cwd=tmp_path, capture_output=True, text=True
    )
    assert (len(lines), result.stdout) == (4, "{'position': 1} True\n18\n"), result.stderr
