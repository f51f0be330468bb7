import re
import subprocess
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import hungarian, solve
from roughcut_widget.cli import main
from roughcut_widget.teaching.class_list import read_class_list
from roughcut_widget.teaching.homework import HOMEWORK

# All invented.
CLASS = [
    "Ann Lee",
    "Ann Lee",
    "ANN LEE",
    "../../up",
    "CON",
    "a/b:c*?",
    "李明",
    "王芳",
    "<b>é</b> 5%",
]


def write(tmp_path, names, folder, flags="--method hungarian --format md"):
    (tmp_path / "class.txt").write_text("\n".join(names), "utf-8")
    arguments = [str(tmp_path / "class.txt"), *flags.split(), "-o", str(tmp_path / folder)]
    assert main(["worksheet", *arguments]) == 0
    return {path.name: path.read_text("utf-8") for path in (tmp_path / folder / "sheets").iterdir()}


def costs_on(sheet):
    rows = re.findall(r"^\| [A-H] \|((?: \d+ \|)+)$", sheet, re.MULTILINE)
    return np.array([row.replace("|", "").split() for row in rows], dtype=int)


def test_each_student_has_a_sheet_of_their_own_and_the_key_is_right(tmp_path, capsys):
    sheets = write(tmp_path, CLASS, "out")
    assert len({costs_on(sheet).tobytes() for sheet in sheets.values()}) == len(CLASS)
    assert all(re.fullmatch(r"[a-z0-9-]+-[0-9a-f]{8}\.md", name) for name in sheets)
    key = (tmp_path / "out/key.md").read_text("utf-8")
    for name, sheet in sheets.items():
        costs = costs_on(sheet)
        totals = sorted((costs[range(4), p].sum(), p) for p in permutations(range(4)))
        (least, best), (second, _) = totals[:2]
        pairs = ", ".join(f"{row}{column + 1}" for row, column in zip("ABCD", best, strict=True))
        assert least < second
        assert f"| {name} | {least} | {pairs} |" in key
        assert f"total is {least}" in (tmp_path / "out/solutions" / name).read_text("utf-8")
    assert "9/9" in capsys.readouterr().err


def test_adding_or_moving_a_student_changes_nobody_else_but_a_seed_changes_all(tmp_path):
    before = write(tmp_path, CLASS[1:5], "a")
    after = write(tmp_path, ["Lee, Bo", *CLASS[3:5], *CLASS[1:3], "Ann Lee"], "b")
    assert before.items() < after.items()
    next_week = write(tmp_path, CLASS[1:5], "c", "--method hungarian --format md --seed 2")
    assert all(next_week[name] != sheet for name, sheet in before.items())


@pytest.mark.parametrize("size", [3, 5, 8])
def test_every_sheet_takes_the_same_work(size):
    for student in "abc":
        costs, scores = (kind(size, "").run_for(student)[0].problem for kind in HOMEWORK.values())
        run = hungarian(costs, maximize=False, form="lines")
        assert [state.pencil.action for state in run].count("adjust") == size // 2
        assert solve(scores).iteration == (size + 1) // 2


@pytest.mark.parametrize(
    "saved",
    [
        "Zoë Ash\n\nBo  Elm\n".encode(),
        "\ufeffName\r\nZoe\u0308 Ash\r\nBo Elm".encode(),
        "sep=;\nFirst name;Surname;Mark\nZoë;Ash;1,5\nBo;Elm;2\n;;\n".encode("utf-16"),
        'Group,Student\n1,"Zoë\nAsh"\n2,Bo Elm\n'.encode(),
        None,
    ],
)
def test_a_list_gives_the_same_students_however_it_was_saved(saved, tmp_path):
    path = tmp_path / "class.xlsx"
    if saved is None:
        pd.DataFrame({"Name": ["Zoë Ash", "Bo Elm"]}).to_excel(path)
    else:
        path.write_bytes(saved)
    assert read_class_list(path) == [("Zoë Ash", "zoë ash\n1"), ("Bo Elm", "bo elm\n1")]


def test_an_id_tells_namesakes_apart_in_any_order(tmp_path):
    lists = []
    for rows in ("Bo Elm,7\nBo Elm,8", "Bo Elm,8\nBo Elm,7"):
        (tmp_path / "class.csv").write_text(f"Name,Student ID\n{rows}")
        lists.append(read_class_list(tmp_path / "class.csv"))
    assert lists[0] == lists[1][::-1]
    assert lists[0][0].label == "Bo Elm (7)"


@pytest.mark.parametrize(
    ("content", "flags", "told"),
    [
        ("Name\n", "-o out", "has no names"),
        ("Bo\n" * 2001, "-o out", "the limit is 2,000"),
        ("Bo", "--size 9 -o out", "from 3 to 8"),
        ("Bo", "-o class.txt", "is a file"),
        ("PK\x03\x04", "-o out", "Save it as CSV"),
    ],
    ids=range(5),
)
def test_bad_input_is_told_and_writes_nothing(content, flags, told, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.txt").write_text(content)
    assert main(f"worksheet class.txt --method roughcut {flags}".split()) == 2
    assert told in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["class.txt"]


@pytest.mark.slow
def test_the_sheets_and_the_key_compile(tmp_path):
    write(tmp_path, CLASS, "out", "--method roughcut --format tex")
    for name, pages in (("all-sheets", len(CLASS)), ("key", 1)):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
        made = subprocess.run(command, cwd=tmp_path / "out", capture_output=True, check=True)
        assert f"({pages} page".encode() in made.stdout
