"""A lesson through nbconvert with ``ROUGHCUT_STATIC=1``, as a page and as slides."""

import re
import sys

import nbformat
import pytest
from playwright.sync_api import expect

from ..browser.hosts import private_environment
from ..browser.lab import watch_console
from .environments import ROOT, run
from .scenario import InPlaywright, code, play_through, until
from .servers import static_files

# nbconvert's templates load these from a CDN.
_FROM_NPM = {
    r"/require\.min\.js$": "requirejs/require.js",
    r"/reveal\.js@[\d.]+/(.*)": r"reveal.js/\1",
}


@pytest.fixture(scope="module")
def lesson():
    """The first lesson, unchanged but for a slide before it that shows the scenario's widget."""
    notebook = nbformat.read(ROOT / "notebooks/01-assignment-problem.ipynb", as_version=4)
    cell = nbformat.v4.new_code_cell(code(), metadata={"jupyter": {"source_hidden": True}})
    notebook.cells.insert(0, cell)
    for cell in notebook.cells[:2]:
        cell.metadata["slideshow"] = {"slide_type": "slide"}
    return notebook


@pytest.fixture(scope="module")
def site(lesson, tmp_path_factory):
    folder = tmp_path_factory.mktemp("converted")
    nbformat.write(lesson, folder / "lesson.ipynb")
    variables = private_environment(folder / ".home") | {"ROUGHCUT_STATIC": "1"}
    for options in ("--execute --inplace", "--to html", "--to slides --no-input"):
        command = [sys.executable, "-m", "nbconvert", *options.split(), "lesson.ipynb"]
        run(*command, cwd=folder, env=variables)
    with static_files(folder) as base:
        yield base


def embedded(page, index, errors):
    page.locator("iframe").nth(index).scroll_into_view_if_needed()
    return InPlaywright(page.frame_locator("iframe").nth(index).locator(".roughcut"), errors)


def test_the_page_passes_the_scenario_and_every_widget_of_the_lesson_steps(lesson, site, page):
    errors = watch_console(page)
    page.goto(f"{site}/lesson.html")
    play_through(embedded(page, 0, errors))
    count = sum("Widget(" in cell.source for cell in lesson.cells if cell.cell_type == "code")
    expect(page.locator("iframe")).to_have_count(count)
    for index in range(1, count):
        widget = embedded(page, index, errors)
        widget.press("Last")
        until(widget, lambda seen: seen["drawn"] and seen["position"] > 0)
    assert errors == []


def test_a_slide_passes_the_scenario_uncropped_and_takes_the_keys(site, page):
    def from_npm(route):
        for pattern, path in _FROM_NPM.items():
            if found := re.search(pattern, route.request.url):
                return route.fulfill(path=ROOT / "node_modules" / found.expand(path))

    page.route(re.compile("|".join(_FROM_NPM)), from_npm)
    errors = watch_console(page)
    page.goto(f"{site}/lesson.slides.html")
    expect(page.locator(".reveal.ready")).to_be_attached()
    # The template imports Mermaid from a CDN, and complains of the empty answer.
    assert all("mermaid" in error for error in errors)
    errors.clear()
    widget = embedded(page, 0, errors)
    play_through(widget)
    page.frame_locator("iframe").first.get_by_role("status").click()
    page.keyboard.press("ArrowRight")
    until(widget, lambda seen: seen["position"] == 1)
    for view in page.frame_locator("iframe").first.locator(".roughcut-view").all():
        expect(view).to_be_in_viewport(ratio=0.99)
