"""What ``roughcut site`` puts on a site, and what it refuses. tests/hosts runs a built one."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

from roughcut_widget import InputError
from roughcut_widget.cli import main
from roughcut_widget.site import build, contents
from roughcut_widget.site.first_page import first_page
from roughcut_widget.site.paste_box import PasteBox
from roughcut_widget.site.wheels import write_wheels


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def notebook(name, heading="# Mine", **fields):
    cells = [{"cell_type": "markdown", "id": "a", "metadata": {}, "source": [heading]}]
    stored = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5} | fields
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(json.dumps(stored), encoding="utf-8-sig")
    return Path(name)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("gone.ipynb -o out", "gone.ipynb can't be read: No such file"),
        ("a -o out", "a is a folder"),
        ("text.ipynb -o out", "text.ipynb is not a notebook"),
        ("list.ipynb -o out", "list.ipynb is not a notebook"),
        ("cells.ipynb -o out", "cells.ipynb is not a notebook"),
        (".secret -o out", "would be hidden"),
        ("a/one.ipynb b/One.ipynb -o out", "would have one name"),
        ("-o text.ipynb", "text.ipynb is a file"),
        ("-o a", "index.html would be replaced"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(arguments, said, capsys):
    notebook("a/one.ipynb"), notebook("b/One.ipynb"), notebook("cells.ipynb", cells=3)
    for name, text in {"text.ipynb": "1,2", "list.ipynb": "[]", "a/index.html": "mine"}.items():
        Path(name).write_text(text)
    before = sorted(Path().rglob("*"))
    assert main(["site", *arguments.split()]) == 2
    assert said in capsys.readouterr().err
    assert sorted(Path().rglob("*")) == before


def test_building_again_replaces_the_site_alone_and_a_failed_build_nothing(monkeypatch):
    def copy_files(work, entries):
        (work / "app").mkdir()
        for entry in entries:
            (work / "app" / entry.name).write_bytes(entry.data)
        return work / "app"

    with monkeypatch.context() as patch:
        patch.setattr(build, "_build_app", copy_files)
        patch.setattr(build, "version", lambda _: "8.1")
        build.build_site(Path("out"), [notebook("old.ipynb")])
        Path("out/CNAME").write_text("example.org")
        build.build_site(Path("out"), [notebook("tour.ipynb", "# My own tour")])
        patch.setattr(build, "_build_app", lambda work, _: build._run(["gone"], work, {}, "Oh."))
        with pytest.raises(InputError, match=r"Oh\. gone said: .*No module named"):
            build.build_site(Path("out"))
    assert sorted(path.name for path in Path("out").iterdir()) == ["CNAME", "index.html", "jupyter"]
    assert not Path("out/jupyter/old.ipynb").exists()
    assert "My own tour" in Path("out/jupyter/tour.ipynb").read_text()
    assert Path("out/index.html").read_text("utf-8").count("path=tour.ipynb") == 1


def test_a_notebook_gains_one_first_cell_and_the_browsers_kernel():
    [entry] = contents.own_files([notebook("mine.ipynb")])
    copy = nbformat.reads(entry.data.decode(), 4)
    nbformat.validate(copy)
    assert copy.metadata.kernelspec.name == "python"
    assert ["%pip install" in cell.source for cell in copy.cells] == [True, False]
    Path("mine.ipynb").write_bytes(entry.data)
    assert contents.own_files([Path("mine.ipynb")]) == [entry]
    titles = [lesson.title for lesson in contents.lessons() if lesson.title]
    assert "The assignment problem" in titles[1]


def test_a_title_and_a_name_stay_text():
    own = contents.own_files([notebook("Łódź #1 & 2.ipynb", "# <b>$5</b>")])
    page = first_page({"Mine": own, "None": []})
    assert 'path=%C5%81%C3%B3d%C5%BA%20%231%20%26%202.ipynb">&lt;b&gt;$5&lt;/b&gt;</a>' in page
    assert "None" not in page


@pytest.mark.slow
def test_the_sites_wheel_holds_the_package_and_its_scripts_even_from_a_clone(tmp_path):
    write_wheels(tmp_path / "wheels")
    for wheel in tmp_path.glob("wheels/*.whl"):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall("unpacked")
    assert [*Path("unpacked").rglob("*.so")] == []
    program = (
        "from roughcut_widget.site import paste_box as p; p.PasteBox(); import psygnal as s;"
        "print(p.__file__, s.__file__)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], cwd="unpacked", text=True)
    assert printed.count(str(Path("unpacked").resolve())) == 2


def test_the_paste_box_reads_a_named_table_and_keeps_its_run_on_bad_input():
    box = PasteBox()
    box.goal.value = "Least cost"
    for text, said in [
        ("\tLift\tDig\tTow\nCrane\t1,5\t4\t9\nDigger\t3\t2\t9", ""),
        (" ", "The box is empty"),
        ("1\t2\n3\t<b>", "&lt;b&gt;"),
    ]:
        box.text.value = text
        box.use_text()
        assert said in box.message.value
    box.widget.run()
    assert (box.widget.state.names[:2], box.widget.state.objective) == (("Crane", "Digger"), 3.5)

    box.text.value = "0 1 2\n1 5 6\n2 7 9"
    box.names.value = "First row and column"
    assert box.widget.state.objective == 5 + 9
    box.widget.close()
