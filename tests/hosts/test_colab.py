"""Colab's packages, in Notebook 6. Colab's own front end runs only at Google."""

import secrets
from pathlib import Path

import pytest

from ..browser.lab import watch_console, write_notebook
from .environments import new_environment, run, uv
from .scenario import InPlaywright, code, play_through
from .servers import serving

PINS = Path(__file__).with_name("colab.txt")


@pytest.fixture(scope="module")
def colab(wheel):
    """The interpreter, and its packages before and after ``pip install``."""
    python = new_environment("colab", "3.13")
    uv("pip", "install", "--python", python, "--exact", "--requirements", PINS)
    before = set(uv("pip", "freeze", "--python", python).split())
    # By pip itself, whose choices are not uv's.
    run(python, "-m", "pip", "install", "--no-compile", f"{wheel}[fast,sklearn]")
    return python, before, set(uv("pip", "freeze", "--python", python).split())


def test_installing_replaces_none_of_the_pins(colab):
    _, before, after = colab
    assert "ipywidgets==7.7.1" in before
    assert before - after == set()
    assert "roughcut-widget" in after


def test_both_renderers_pass_the_scenario(colab, page, tmp_path):
    write_notebook(tmp_path / "run.ipynb", code(), code("renderer='svg'"))
    token, errors = secrets.token_hex(16), watch_console(page)
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port={port}"]
    with serving(tmp_path, colab[0], "-m", "notebook", *options, JUPYTER_TOKEN=token) as base:
        page.goto(f"{base}/notebooks/run.ipynb?token={token}")
        page.wait_for_function("window.Jupyter?.notebook?.kernel?.widget_manager")
        page.wait_for_function("Jupyter.notebook.kernel.info_reply.status === 'ok'")
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        for index in (0, 1):
            play_through(InPlaywright(page.locator(".roughcut").nth(index), errors))
        assert page.locator(".roughcut").first.locator(".bqplot").count() > 0
        assert page.locator(".output_stderr, .output_error").all_inner_texts() == []
