import os
import sys
from pathlib import Path

import nbformat
import pytest

import roughcut_widget
from roughcut_widget import assets
from roughcut_widget.cli import lab, main
from roughcut_widget.inputs.sources import load_problem

COPIES = Path("roughcut-notebooks")


@pytest.fixture(autouse=True)
def originals(tmp_path, monkeypatch):
    folder = tmp_path / "originals"
    (folder / ".ipynb_checkpoints").mkdir(parents=True)
    for name in ("tour.ipynb", "lesson.ipynb", ".ipynb_checkpoints/tour.ipynb"):
        (folder / name).write_text("first")
    monkeypatch.setattr(assets, "NOTEBOOKS", folder)
    monkeypatch.chdir(tmp_path)
    return folder


@pytest.fixture(autouse=True)
def opened(monkeypatch):
    starts = []
    monkeypatch.setattr(lab, "start_lab", lambda *given: starts.append(given) or 0)
    return starts


def test_it_opens_a_copy_of_the_tour_and_passes_arguments_on(opened):
    assert main(["demo", "--", "--port", "8890"]) == 0
    assert opened == [(COPIES / "tour.ipynb", ["--port", "8890"])]
    assert sorted(path.name for path in COPIES.rglob("*.ipynb")) == ["lesson.ipynb", "tour.ipynb"]


def test_an_edited_copy_is_kept_and_an_untouched_one_is_updated(originals):
    main(["demo"])
    (COPIES / "tour.ipynb").write_text("mine")
    for name in ("tour.ipynb", "lesson.ipynb"):
        (originals / name).write_text("second")
    main(["demo"])
    assert (COPIES / "tour.ipynb").read_text() == "mine"
    assert (COPIES / "lesson.ipynb").read_text() == "second"


def test_a_notebook_that_was_there_before_is_kept():
    Path("tour.ipynb").write_text("mine")
    main(["demo", "--dir", "."])
    assert Path("tour.ipynb").read_text() == "mine"


def test_a_folder_that_cannot_be_written_is_reported(capsys):
    COPIES.write_text("a file")
    assert main(["demo"]) == 2
    assert "--dir" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "shape", "options"),
    [
        ("--attributes --drop c", (2, 2), {}),
        ("--drop c --header --finish", (2, 2), {"finish": True}),
        ("--balance --minimize --drop b c", (2, 2), {"maximize": False}),
        ("--balance", (3, 3), {}),
    ],
)
def test_a_files_notebook_loads_it_as_asked(opened, monkeypatch, flags, shape, options):
    def widget(source, attributes=False, drop=(), **rest):
        return load_problem(source, attributes=attributes, drop=drop).problem.shape, rest

    monkeypatch.setitem(vars(roughcut_widget), "SolverWidget", widget)
    name = "it's {Zoë}'); x=('.csv"
    Path(name).write_text(",a,b,c\nd,1,0,1\ne,0,1,1\n")
    assert main(["demo", name, *flags.split()]) == 0
    notebook = nbformat.read(opened[0][0], as_version=4)
    nbformat.validate(notebook)
    names = {}
    exec(notebook.cells[1].source, names)
    assert (names["path"], names["widget"]) == (str(Path(name).absolute()), (shape, options))


def test_a_files_edited_notebook_is_reopened_and_other_options_get_a_new_one(opened):
    Path("tour.csv").write_text("4,5\n4,5\n")
    main(["demo", "tour.csv"])
    opened[0][0].write_text("mine")
    main(["demo", "tour.csv"])
    main(["demo", "tour.csv", "--minimize"])
    assert [path.name for path, _ in opened] == ["my-tour.ipynb"] * 2 + ["my-tour-2.ipynb"]
    assert opened[0][0].read_text() == "mine"


@pytest.mark.parametrize(("user", "more"), [(0, ["--allow-root"]), (1000, [])])
def test_jupyters_security_defaults_are_left_alone(monkeypatch, user, more):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    assert lab.lab_command(COPIES / "tour.ipynb", ["--no-browser"]) == [
        *(sys.executable, "-m", "jupyterlab"),
        f"--ServerApp.root_dir={COPIES.absolute()}",
        "--LabApp.default_url=/lab/tree/tour.ipynb",
        *more,
        "--no-browser",
    ]
