import json
import os
import pickle
import random
from contextlib import suppress
from pathlib import Path

import pytest

from roughcut_widget import InputError, SolverWidget, trace
from roughcut_widget.export.presentation import Presentation
from roughcut_widget.export.step_picture import step_picture
from roughcut_widget.playback.session import Session
from roughcut_widget.saved import own_steps, runs
from roughcut_widget.saved.runs import is_saved_run, read_run, run_bytes
from roughcut_widget.scene.explanation.step import explanation_of
from tests.debugging.sessions import played
from tests.faulty_solvers import greedy

FILES = {file.stem: file.read_bytes() for file in sorted(Path(__file__).parent.glob("version_1/*"))}
FILES |= {
    f"{file.stem} 2": file.read_bytes()
    for file in sorted(Path(__file__).parent.glob("version_2/*"))
}
ROUNDS = int(os.environ.get("ROUGHCUT_FUZZ_ROUNDS", "40"))
ODD = [None, True, False, 0, 1, 2, -1, -2, 99, 10**30, 10**400, 0.5, -1e308, 1e300, "", "stop"]
ODD += ["subtract", "select", "rotate", "merge", "optimal", "limit", "cells", [], {}, [0], [0, 1]]
ODD += [[[]], {"at": [0], "to": [-1]}, {"at": [0], "to": []}]


def changed(kind, *keys, to):
    document = holder = json.loads(FILES[kind])
    for key in keys[:-1]:
        holder = holder[key]
    holder[keys[-1]] = to
    return json.dumps(document).encode()


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (b"", "not a saved run"),
        (b"[[4, 5], [4, 5]]", "not a saved run"),
        (b'{"cells": [], "nbformat": 4}', "not a saved run"),
        (pickle.dumps({"format": "roughcut-run"}), "not a saved run"),
        (FILES["forced"][:900], "cut short or broken at line"),
        (FILES["forced"].replace("ë".encode(), b"\xeb"), "not utf-8 text"),
        (FILES["forced"].replace(b'"notes"', b'"phases": true, "notes"'), "'phases' twice"),
        (FILES["one_cell"].replace(b"[7]", b"[NaN]"), "holds NaN"),
        (FILES["one_cell"].replace(b"[7]", b"[1e999]"), r"values\[0\]\[0\] is inf"),
        (FILES["one_cell"].replace(b"[7]", b"[%s]" % (b"9" * 5000)), "many digits|is huge"),
        (FILES["one_cell"].replace(b"[7]", b"[" * 10**6), "nested too deeply"),
        (b'{"format": "roughcut-run", "version": 3, "new": 1}', "version 3 .* Upgrade"),
        (changed("forced", "version", to="1"), "version is '1'"),
        (changed("forced", "position", to=99), "position is 99"),
        (changed("forced", "notes", to={"two": "x"}), "not a step number"),
        (changed("forced", "options", to={"subtraction": 7}), "subtraction is 7"),
        (changed("forced", "steps", to=[]), "0 steps"),
        (changed("forced", "input", "names", to=["a"]), "input.names has a length of 1"),
        (changed("forced", "input", "values", 1, 2, to="3"), r"input.values\[1\]\[2\] is '3'"),
        (changed("forced", "input", "values", 0, 0, to=2), "its cells add up to 24"),
        (changed("forced", "steps", 1, "pair", to=[0, 5]), r"steps\[1\].pair\[1\] is 5"),
        (changed("forced", "steps", 1, "assignment", "to", to=[1, 1]), "one column to two rows"),
        (changed("forced", "steps", 1, "assignmnet", to=[]), "unknown key 'assignmnet'"),
        (changed("forced", "steps", 1, "column", to=1), "not a column of the pair"),
        (changed("custom", "editable", to=True), "not a run of the rough cut"),
        (changed("cells", "input", "values", 0, 0, to=2), "from 0 to 1"),
        (changed("forced", "steps", 1, "output", to="x"), "unknown key 'output'"),
        (changed("traced 2", "steps", 1, "changed", to={"x": ""}), "not among the variables"),
        (changed("lines 2", "steps", 1, "covered_rows", to=[5]), r"covered_rows\[0\] is 5"),
        (changed("capacity 2", "input", "capacities", to=[1]), "add up to 1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_fault(data, complaint, tmp_path):
    (tmp_path / "bad.json").write_bytes(data)
    with pytest.raises(InputError, match=rf"bad\.json: .*({complaint})"):
        SolverWidget.open(tmp_path / "bad.json")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.json can't be read"):
        SolverWidget.open(tmp_path / "absent.json")


def test_a_file_past_the_limit_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(runs, "MAX_BYTES", 100)
    monkeypatch.setattr(runs, "read_run", pytest.fail)
    (tmp_path / "big.json").write_bytes(FILES["forced"])
    with pytest.raises(InputError, match="the limit is"):
        SolverWidget.open(tmp_path / "big.json")


def test_a_small_file_cannot_ask_for_endless_copies_of_its_variables(monkeypatch):
    data = run_bytes(played([[1, 2], [3, 4]], trace(greedy)).current)
    monkeypatch.setattr(own_steps, "MAX_VARIABLES", 5)
    with pytest.raises(InputError, match=r"steps\[2\].variables takes the run past the limit"):
        read_run(data)


def test_a_table_is_not_taken_for_a_saved_run():
    assert not is_saved_run(b'format,version\n"format":"roughcut-run",1\n')
    assert not is_saved_run(b'{"format": [1, 0], "roughcut-run": [0, 1]}')


def test_a_file_cut_anywhere_is_refused():
    for length in range(len(FILES["finished"].rstrip())):
        with pytest.raises(InputError):
            read_run(FILES["finished"][:length])


def places(value):
    """Each (holder, key) in a document."""
    keys = value if isinstance(value, dict) else range(len(value))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def mutated(data, chance):
    """The file with one change that is more than spacing."""
    while True:
        result = one_change(data, chance)
        with suppress(ValueError):
            if json.loads(result) == json.loads(data):
                continue
        return result


def one_change(data, chance):
    if chance.random() < 0.2:
        at = chance.randrange(len(data))
        return data[:at] + chance.randbytes(chance.randrange(3)) + data[at + chance.randrange(3) :]
    document = json.loads(data)
    spots = list(places(document))
    named = [(holder, key) for holder, key in spots if isinstance(key, str)]
    holder, key = chance.choice(chance.choice([spots, named, named]))
    other, other_key = chance.choice(named)
    how = chance.random()
    if how < 0.25:
        del holder[key]
    elif how < 0.5:
        chance.choice(document["steps"])[other_key] = json.loads(json.dumps(other[other_key]))
    else:
        holder[key] = chance.choice(ODD)
    return json.dumps(document).encode()


@pytest.mark.slow
@pytest.mark.parametrize("kind", FILES)
def test_a_mutated_file_is_refused_or_else_can_be_drawn_changed_and_saved(kind):
    refused = 0
    for seed in range(ROUNDS):
        try:
            run = read_run(mutated(FILES[kind], random.Random(f"{kind} {seed}")))
        except InputError:
            refused += 1
            continue
        run.history.phases = True
        presentation = Presentation.of(run.history)
        scene = presentation.at(seed % len(run.history))
        assert step_picture(presentation, scene, presentation.status(scene), "light")
        assert explanation_of(run.history, scene.position, failed=True)["code"]
        assert len(run.history.to_frame()) == len(run.history)
        assert len(read_run(run_bytes(run)).history) == len(run.history)
        session = Session(run)
        with suppress(InputError):
            session.force(0, 1)
            session.advance(50)
            session.finish()
    assert refused > ROUNDS / 2
