"""Every notebook works in Voila and in Notebook 7, with no network beyond this machine."""

import re
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect

from .hosts import free_port, jupyter, private_environment, running
from .lab import Lab, Widget, until, watch_console

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
NAMES = sorted(path.name for path in NOTEBOOKS.glob("*.ipynb"))
SLOW = 180_000

# What each host does by itself, even on a notebook with no widgets. Voila's page asks for an icon
# font, which we don't use and the browser can't reach; MathJax comes with both hosts.
HOSTS_REQUEST = "https://cdn.jsdelivr.net/npm/@fortawesome/"
HOSTS_ERROR = re.compile(
    r"shareKey.*/voila/labextensions/@jupyter-notebook/lab-extension/"
    r"|reading 'schema'\)\s+at \S+/static/notebook/notebook_core"
    r"|net::ERR_NAME_NOT_RESOLVED",
    re.DOTALL,
)


class Host:
    """A server on a copy of the notebooks."""

    def __init__(self, browser, base, token=None):
        # One context and no routes, so that the host's scripts are fetched and compiled once.
        self.context = browser.new_context(viewport={"width": 1366, "height": 768})
        self._base, self._token = base, token

    @contextmanager
    def opened(self, name):
        """A page on which the notebook has run. It may not log an error, or leave the machine."""
        page = self.context.new_page()
        errors, asked = watch_console(page), []
        page.on("request", lambda request: asked.append(request.url))
        try:
            if self._token is None:
                page.goto(f"{self._base}/voila/render/{name}", timeout=SLOW)
            else:
                page.goto(f"{self._base}/notebooks/{name}?token={self._token}")
                notebook = Lab(page, None, self._base, self._token)
                notebook.ready()
                notebook.run_all()
            yield page
            assert [error for error in errors if not HOSTS_ERROR.search(error)] == []
            outside = [url for url in asked if urlsplit(url).hostname not in ("127.0.0.1", None)]
            assert [url for url in outside if not url.startswith(HOSTS_REQUEST)] == []
        finally:
            if self._token is not None:
                page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll()")
            page.close()


@pytest.fixture(scope="module", params=["voila", "notebook"])
def host(request, browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    for name in NAMES:
        shutil.copy(NOTEBOOKS / name, folder)
    if request.param == "notebook":
        with jupyter(folder, "notebook") as (base, token):
            host = Host(browser, base, token)
            yield host
            host.context.close()
        return
    port = free_port()
    base = f"http://127.0.0.1:{port}"
    command = [sys.executable, "-m", "voila", "--no-browser", "--Voila.ip=127.0.0.1"]
    with running([*command, f"--port={port}"], base, folder, private_environment(folder / ".home")):
        host = Host(browser, base)
        yield host
        host.context.close()


class AnyWidget(Widget):
    def view(self, name):
        """A comparison has a matrix for each run."""
        return super().view(name).first


def widgets(page, name):
    """Each widget that the notebook's cells make, scrolled to and drawn."""
    cells = nbformat.read(NOTEBOOKS / name, as_version=4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    # A counterexample that a cell ends on shows as its widget.
    makes = re.compile(r"(Solver|Compare)Widget\(|\.widget\(|^find_counterexample\(.*\)\Z", re.M)
    count = sum(bool(makes.search(source)) for source in code)
    assert count > 0
    expect(page.locator(".roughcut")).to_have_count(count, timeout=SLOW)
    for root in page.locator(".roughcut").all():
        root.evaluate("(root) => root.scrollIntoView()")
        expect(root.get_by_role("status")).not_to_be_empty()
        yield AnyWidget(root).drawn()


def click(button):
    """Click until the browser gives the button a click, which is then its only one.

    After Run All, Notebook 7 scrolls to the last cell late, at times between press and release.
    """
    target = button.element_handle()
    target.evaluate("(b) => { b.hit = false; b.addEventListener('click', () => { b.hit = true }) }")
    until(button.page, lambda: target.click() or target.evaluate("(b) => b.hit"), seconds=1)


def position(widget):
    return widget.root.get_by_role("slider", name="Position")


@pytest.mark.parametrize("name", NAMES)
def test_every_widget_of_a_notebook_draws_and_steps(host, name):
    with host.opened(name) as page:
        for widget in widgets(page, name):
            click(widget.button("First"))
            expect(position(widget)).to_have_value("0")
            sentence = widget.status.inner_text()
            click(widget.button("Step"))
            expect(position(widget)).to_have_value("1")
            expect(widget.status).not_to_have_text(sentence)
            cells = widget.layer("matrix", "cells")
            assert cells["cells"] or cells["image"]
            assert cells["box"]["right"] - cells["box"]["left"] > 100


def test_a_lesson_can_be_presented_played_with_the_keys_and_predicted(host):
    name = "01-assignment-problem.ipynb"
    with host.opened(name) as page:
        expect(page.locator("mjx-container").first).to_be_attached(timeout=SLOW)
        expect(page.locator("mjx-merror")).to_have_count(0)
        in_order = widgets(page, name)
        widget = next(in_order)

        def type_size():
            return widget.status.evaluate("(box) => parseFloat(getComputedStyle(box).fontSize)")

        usual = type_size()
        click(widget.button("Present"))
        until(page, lambda: widget.root.evaluate("(root) => document.fullscreenElement === root"))
        until(page, lambda: type_size() > 1.2 * usual)

        click(widget.button("Play"))
        expect(widget.status).to_contain_text("Stop at a total of 42")
        expect(widget.button("Play")).to_be_visible()
        for key, step in [("Home", 0), ("ArrowRight", 1), ("End", 4), ("ArrowLeft", 3)]:
            page.keyboard.press(key)
            expect(position(widget)).to_have_value(str(step))
        expect(widget.root.get_by_role("note")).to_contain_text("The joiner gives up the door")
        page.keyboard.press("Space")
        expect(position(widget)).to_have_value("4")

        click(widget.button("Present"))
        until(page, lambda: page.evaluate("document.fullscreenElement === null"))
        until(page, type_size, usual)

        # On a button, Enter is ours, and "d d" must not reach the notebook and delete the cell.
        widget.button("Back").focus()
        for key in ["d", "d", "Enter"]:
            page.keyboard.press(key)
        expect(position(widget)).to_have_value("3")

        quiz = next(in_order)
        click(quiz.button("It stops"))
        expect(quiz.root).to_contain_text("Score 0 of 1")
