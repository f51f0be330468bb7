import json
import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from roughcut_widget import __version__
from roughcut_widget.cli import main

FILES = {
    "costs.csv": ",Lift,Dig\nZoë,4,1\n東京,2,8\n",
    "cycle.csv": "3,5,0\n0,3,5\n5,0,3\n",
    "uneven.csv": ",Lift,Dig\nCrane,4,inf\nDigger,2,3\nLorry,inf,9\n",
    "animals.csv": "name,fur,paws,fins,gills,kg\ncat,1,1,0,0,4.5\ncod,0,0,1,1,9\n"
    "dog,1,1,0,0,20\neel,0,0,1,1,2\n",
    "numbers.txt": "1 2 3\n4 5 7\n9 8 6\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def result(capsys):
    def run(command):
        assert main([*command.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_solve_prints_one_object(result):
    printed = result("solve costs.csv --minimize")
    assert (printed["assignment"], printed["objective"]) == ([1, 0], 3)
    assert (printed["clusters"], printed["names"]) == ([[0, 1]], ["Zoë", "東京"])
    assert printed["stop"] == "negative_increment"


def test_finish_reaches_the_optimum(result):
    assert result("solve cycle.csv")["objective"] == 9
    assert result("solve cycle.csv --finish --progress")["objective"] == 15


def test_balance_names_who_is_left_out(capsys):
    assert main(["solve", "uneven.csv", "--balance", "--minimize", "--finish"]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert lines[1][:3] == ["Crane", "Lift", "4"]
    assert (lines[3][0], lines[3][-2:]) == ("Lorry", ["left", "out"])


@pytest.mark.parametrize("command", ["solve --attributes", "cluster", "cluster --clusters 2"])
def test_like_animals_are_clustered(result, command):
    assert result(f"{command} animals.csv --drop kg")["clusters"] == [[0, 2], [1, 3]]


def test_cells_finds_two_perfect_blocks(result):
    printed = result("cells animals.csv --drop kg --residual")
    furred, finned = printed["machine_cells"][:2]
    assert (printed["part_cells"], printed["efficacy"]) == ([furred] * 2 + [finned] * 2, 1)


@pytest.mark.parametrize(("command", "line"), [("cluster", "cat, dog"), ("cells", "fur, paws")])
def test_groups_are_printed_by_name(capsys, command, line):
    assert main([command, "animals.csv", "--drop", "kg"]) == 0
    assert f": {line}\n" in capsys.readouterr().out


def test_a_note_goes_to_standard_error_and_its_flag_settles_it(capsys):
    assert main(["solve", "numbers.txt"]) == 0
    assert "pass --header." in capsys.readouterr().err
    assert main(["solve", "numbers.txt", "--no-header"]) == 0
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("command", "mend"),
    [
        ("solve absent.csv", "no file absent.csv"),
        ("solve .", "is a folder"),
        (
            "solve uneven.csv",
            "pass --attributes. For unequal numbers of workers and jobs, pass --balance.",
        ),
        ("solve uneven.csv --balance", "pass --minimize"),
        ("solve costs.csv --sheet Costs", "--sheet"),
        ("cluster animals.csv --drop kg --clusters 9", "leave out --clusters"),
        ("cells animals.csv --drop weight", "no column 'weight'"),
        ("export costs.csv -o absent/run.html", "no folder absent"),
        ("export costs.csv -o .", "is a folder"),
        ("export costs.csv -o costs.csv", "the table itself"),
        ("demo --attributes", "roughcut demo FILE"),
        ("demo uneven.csv", "--balance"),
    ],
)
def test_bad_input_gives_one_message_and_status_2(capsys, command, mend):
    assert main(command.split()) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert mend in printed.err
    assert sorted(os.listdir()) == sorted(FILES)


def test_a_name_cannot_steer_the_terminal(capsys):
    Path("odd.csv").write_text(",a\n\x1b[2Jb,1\n")
    assert main(["solve", "odd.csv"]) == 0
    assert "\\x1b[2Jb" in capsys.readouterr().out


def test_an_interrupt_ends_quietly(capsys, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(import_module("roughcut_widget.solvers.steps"), "solve", interrupt)
    assert main(["solve", "costs.csv"]) == 130
    assert capsys.readouterr().err == "roughcut: Interrupted.\n"


@pytest.mark.parametrize("command", ["demo", "solve", "cluster", "cells", "export"])
def test_every_command_has_help_and_drop(capsys, command):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert "--drop COLUMN" in capsys.readouterr().out


def roughcut(*arguments, **options):
    command = [sys.executable, "-m", "roughcut_widget", *arguments]
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run(command, stderr=subprocess.PIPE, check=False, **options)


def test_version():
    assert roughcut("--version").stdout.decode().split() == ["roughcut", __version__]


def test_a_narrow_console_gets_escapes():
    run = roughcut("solve", "costs.csv", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (run.returncode, run.stderr) == (0, b"")
    assert rb"\u6771\u4eac" in run.stdout


@pytest.mark.skipif(os.name != "posix", reason="SIGPIPE's status is a POSIX custom")
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    run = roughcut("solve", "costs.csv", stdout=writer)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")
