"""A program written against a release keeps working."""

import argparse
import json
from pathlib import Path
from types import SimpleNamespace

import joblib
import pytest
from traitlets import HasTraits, Int

import roughcut_widget
from roughcut_widget import CompareWidget, SolverWidget, examples, teaching
from roughcut_widget.cli import commands, main

from .surface import lost_flags, lost_members, sections, subcommand

RELEASED = sections()
COMMANDS = [heading for heading in RELEASED if heading.split()[0] == "roughcut"]


@pytest.fixture(scope="module")
def owners():
    """What each heading of ``interface.txt`` stands for."""
    matrix = examples.workers_and_jobs()
    widget, race = SolverWidget(matrix), CompareWidget(matrix, {"a": None, "b": None})
    views = ["matrix_view", "cluster_view", "objective_view", "timeline_view"]
    yield {
        "roughcut_widget": roughcut_widget,
        "examples": examples,
        "teaching": teaching,
        "State": widget.state,
        "Method": widget.state.method,
        "Stop": roughcut_widget.Stop,
        "Cells": next(roughcut_widget.cell_steps([[1, 0], [0, 1]])),
        "SolverWidget": widget,
        "CompareWidget": race,
        "history": widget.history,
        "breakpoint": widget.break_when(bool),
        **{name: getattr(widget, name) for name in views},
        "Quiz": widget.quiz,
        "Score": widget.score,
        "Verdict": teaching.Quiz().answer_stop(widget.state),
        "RoughCutClustering": roughcut_widget.RoughCutClustering().fit(examples.southern_women()),
    }
    widget.close()
    race.close()


@pytest.mark.parametrize("heading", [heading for heading in RELEASED if heading not in COMMANDS])
def test_every_name_argument_and_trait_is_kept(owners, heading):
    assert lost_members(owners[heading], RELEASED[heading]) == []


@pytest.mark.parametrize("heading", COMMANDS)
def test_every_flag_is_kept(heading):
    parser = commands.make_parser()
    for name in heading.split()[1:]:
        parser = subcommand(parser, name)
    assert lost_flags(parser, RELEASED[heading]) == []


@pytest.mark.parametrize("module", [roughcut_widget, examples, teaching], ids=lambda m: m.__name__)
def test_a_star_import_gives_what_it_gave(module):
    names = {line.split("(")[0] for line in RELEASED[module.__name__.split(".")[-1]]}
    assert names - set(module.__all__) <= {"RoughCutClustering"}


def test_names_that_are_passed_as_text_are_kept(make, tmp_path):
    stops = "no_pair negative_increment zero_difference step_limit optimal converged"
    assert all(roughcut_widget.Stop[name.upper()] == name for name in stops.split())
    assert issubclass(roughcut_widget.InputError, ValueError)
    assert issubclass(roughcut_widget.InputWarning, UserWarning)
    assert set(examples.GALLERY) >= {
        *("Southern women", "Workers and jobs", "Endless cycle", "Zero increment opens a gain"),
        *("Stops below the optimum", "Needs a rotation", "Splits a cluster", "Planted clusters"),
        "Random 8 × 8",
    }
    features = "reaches_optimum below_optimum tie zero_increment split zero_difference"
    assert all(len(examples.exercise(feature)) == 5 for feature in features.split())

    options = {"maximize": False, "subtraction": 0.5, "start": [1, 0], "max_steps": 9}
    widget = make([[4, 5], [4, 5]], **options, tolerance=0.0, finish=True)
    widget.matrix_view.order = "cluster"
    for values in ("working", "original", "increments"):
        widget.matrix_view.values = values
    widget.save(tmp_path / "run.json")
    showing = {
        "speed": 3.0,
        "views": ("matrix", "clusters", "objective", "timeline"),
        "panels": ("inspect", "breakpoints", "edit", "upload", "predict", "teach", "export"),
        "presenting": True,
        "predict": True,
    }
    opened = SolverWidget.open(tmp_path / "run.json", **showing)
    assert {name: getattr(opened, name) for name in showing} == showing
    opened.close()


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        ("solve", "assignment objective clusters labels stop column_names iteration feasible"),
        ("solve", "dummy_rows dummy_columns"),
        ("cluster", "assignment objective clusters labels stop"),
        ("cells", "machine_cells part_cells efficacy column_names"),
    ],
)
def test_every_json_key_is_kept(command, keys, tmp_path, capsys):
    (tmp_path / "table.csv").write_text("1,0\n0,1\n")
    assert main([command, str(tmp_path / "table.csv"), "--json"]) == 0
    assert {"names", "message", "notes", *keys.split()} <= set(json.loads(capsys.readouterr().out))


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")
def test_an_estimator_that_the_release_fitted_and_stored_loads_and_refits():
    # Stored by 0.1.0: RoughCutClustering(n_clusters=3).fit(examples.southern_women()).
    stored = joblib.load(Path(__file__).with_name("fitted.joblib"))
    assert type(stored) is roughcut_widget.RoughCutClustering
    assert stored.labels_.tolist() == [0] * 7 + [1, 0] + [1] * 7 + [2, 2]
    assert stored.objective_ == pytest.approx(10.55647033)
    assert stored.get_params()["n_clusters"] == 3
    assert "n_clusters=3" in repr(stored)
    blocks = [[1, 0, 0], [0, 1, 0], [0, 0, 1]] * 2
    assert stored.fit_predict(blocks).tolist() == [0, 1, 2] * 2


@pytest.mark.parametrize(
    ("present", "loss"),
    [
        (lambda a, b=1, *, c=2, new=0, **more: None, None),
        (lambda a, b=1, c=2, **more: None, None),
        (lambda a, b=1, **more: None, "c is gone"),
        (lambda a, b=1, *, c=2: None, "**more is gone"),
        (lambda a, *, b=1, c=2, **more: None, "b has moved"),
        (lambda a, new=0, b=1, *, c=2, **more: None, "b has moved"),
        (lambda a, /, b=1, *, c=2, **more: None, "a can't be passed by name"),
        (lambda a, b=True, *, c=2, **more: None, "b has another default"),
        (lambda a, b=1, *, c, **more: None, "c has another default"),
        (lambda a, b=1, *, c=2, new, **more: None, "new is new and required"),
    ],
)
def test_a_changed_argument_is_noticed(present, loss):
    line = "f(a, b=1, *, c=2, **more)"
    assert lost_members(SimpleNamespace(f=present), [line]) == [f"{line}: {loss}"] * bool(loss)


def test_a_lost_name_trait_or_flag_is_noticed():
    class Later(HasTraits):
        position, speed = 0, Int(3)

    assert lost_members(Later(), ["play()", "position = 0", "speed = 2"]) == [
        "play(): gone",
        "position = 0: no longer a trait that can be set",
        "speed = 2: starts as 3",
    ]
    parser = argparse.ArgumentParser()
    parser.add_argument("--seed", default=1)
    parser.add_argument("--out", required=True)
    released = ["--json = False", "--seed ONE = 0"]
    assert lost_flags(parser, released) == [*released, "--out ONE required"]
