import html
import re
import subprocess
from functools import partial

import numpy as np
import pandas as pd
import pytest
from markdown_it import MarkdownIt

from roughcut_widget import (
    InputError,
    InputWarning,
    SolverWidget,
    auction,
    balance,
    cell_steps,
    cluster_steps,
    examples,
    hungarian,
    steps,
)
from roughcut_widget.cli import main
from roughcut_widget.export.worked.solution import worked_solution

by_lines = partial(hungarian, form="lines")
NAMES = [
    "<script>a</script>",
    r"\input{x} 5% $y$",
    "*b* | _c_ & #1",
    "[d](e) -- ~~f~~",
    "Łucja Zoë",
]
COSTS = [[1, 2, 3], [2, 4, 6], [3, 6, 9]]


def awkward():
    """5 × 6, with a forbidden cell and names that are markup in every format."""
    table = pd.DataFrame(examples.random_matrix(6)[:5] + 0.0, NAMES, [*NAMES[::-1], "www.a.org"])
    table.iloc[0, 2] = -np.inf
    return balance(table)


def as_page(states, path):
    worked_solution(states, path)
    text = path.read_text("utf-8")
    markdown = MarkdownIt().enable(["table", "strikethrough"])
    return markdown.render(text) if path.suffix == ".md" else text


def words(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup))


@pytest.mark.parametrize("suffix", ["html", "md"])
@pytest.mark.parametrize(
    "run",
    [
        lambda: by_lines(awkward()),
        lambda: hungarian(awkward()),
        lambda: auction(awkward()),
        lambda: steps(awkward(), phases=True, finish=True),
        lambda: cluster_steps(examples.planted(6, 6, 2)),
        lambda: cell_steps(examples.machine_shop(4, 5, 2)),
    ],
    ids=["lines", "paths", "auction", "rough cut", "clusters", "cells"],
)
def test_every_step_has_its_tableau_and_its_sentence_with_names_as_text(run, suffix, tmp_path):
    states = list(run())
    _, *sections = as_page(states, tmp_path / f"run.{suffix}").split("<h2>")
    assert len(sections) - len(states) in (0, 1)
    for state, section in zip(states, sections, strict=False):
        assert section.count("<table") == 1
        assert state.message in words(section)
        assert all(name in words(section) for name in state.names[:5])
        assert not re.search("<(script|a|em)[ >]", section)


def test_a_tableau_has_the_lines_and_numbers_of_one_worked_on_paper(tmp_path):
    sections = as_page(by_lines(COSTS, maximize=False), tmp_path / "run.html").split("<h2>")
    at = next(at for at, section in enumerate(sections) if "Find the smallest" in section)
    covered, adjusted = (re.findall('"cell ?(.*?)">(.*?)</td>', s) for s in sections[at : at + 2])
    assert "".join(words(text) for _, text in covered) == "000012024"
    assert [lines for lines, _ in covered[:5]] == ["across down", "across", "across", "down", ""]
    assert covered[4][1] == "<u>1</u>"
    assert "".join(words(text) for _, text in adjusted) == "100001013"


@pytest.mark.slow
def test_the_latex_compiles_and_its_names_stay_text(tmp_path):
    worked_solution(by_lines(awkward()), tmp_path / "run.tex")
    with pytest.warns(InputWarning, match="xelatex"):
        worked_solution(steps(pd.DataFrame([[1]], ["Nguyễn 中"], ["😀"])), tmp_path / "far.tex")
    run = partial(subprocess.run, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    for name in ("run", "far"):
        made = run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", f"{name}.tex"])
        assert made.returncode == 0, made.stdout[-1500:]
        assert "Overfull" not in made.stdout
    printed = "".join(run(["pdftotext", "-raw", "run.pdf", "-"]).stdout.split())
    assert all(name.replace(" ", "") in printed for name in NAMES)
    assert "Theanswer" in printed


@pytest.mark.parametrize(
    ("states", "name", "told"),
    [
        (lambda: steps(np.eye(21)), "a.md", "21 × 21.* 20 each way.*web page"),
        (lambda: steps([[4, 5], [4, 5]], subtraction=0, max_steps=600), "a.md", "500 steps"),
        (lambda: steps(COSTS), "a.pdf", r"\.html, \.tex or \.md"),
        (lambda: COSTS, "a.md", "made of states, not of list"),
        (lambda: iter([]), "a.md", "runs only once"),
    ],
)
def test_what_cannot_be_printed_is_refused_and_nothing_is_written(states, name, told, tmp_path):
    with pytest.raises(InputError, match=told):
        worked_solution(states(), tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("flags", "opening"),
    [("a.md", "# Hungarian"), ("a.TEX", r"\documentclass"), ("a.html --worked", "<!doctype")],
)
def test_the_export_command_picks_a_worked_solution_by_suffix(
    flags, opening, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    examples.vans_and_calls().to_csv("vans.csv")
    assert main(f"export vans.csv --minimize --method hungarian -o {flags}".split()) == 0
    text = (tmp_path / flags.split()[0]).read_text("utf-8")
    assert text.startswith(opening)
    assert "Their total is 26" in text


def test_the_export_panel_works_the_whole_run_and_stays_at_its_step():
    widget = SolverWidget(COSTS, solver=hungarian, form="lines", maximize=False, views=[])
    name, data = widget._drawer.panel("export").act("download", kind="md")
    assert (name, widget.position) == ("roughcut-solution.md", 0)
    assert b"Their total is 10" in data
    widget.close()
