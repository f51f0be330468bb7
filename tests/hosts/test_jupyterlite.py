"""``roughcut site``, from an installed wheel, in real JupyterLite with NumPy as its one library."""

import json
import re

import pytest
from packaging.utils import canonicalize_name
from playwright.sync_api import expect

from roughcut_widget.site.libraries import LATER

from ..browser.lab import watch_console, write_notebook
from . import pyodide
from .environments import install, new_environment, run
from .requirements import required
from .scenario import MATRIX, InPlaywright, code, play_through, until
from .servers import static_files

pytestmark = pytest.mark.slow

IN_A_BROWSER = {
    "sys_platform": "emscripten",
    "platform_system": "Emscripten",
    "python_version": "3.14",
}


@pytest.fixture(scope="module")
def folder(wheel, tmp_path_factory):
    root = tmp_path_factory.mktemp("server")
    (root / "costs.txt").write_text("from a data file")
    write_notebook(root / "Week 1 & 2.ipynb", "print(open('costs.txt').read())", code())
    python = install(new_environment("site"), wheel, "pip")
    run(
        *(python.with_name("roughcut"), "site", "Week 1 & 2.ipynb", "costs.txt", "-o", "a/course"),
        cwd=root,
        env={"JUPYTERLITE_PYODIDE_URL": str(pyodide.distribution())},
    )
    return root / "a/course"


@pytest.fixture(scope="module")
def site(folder):
    """Its address, which like most courses' is not the root of its server."""
    with static_files(folder.parents[1]) as base:
        yield f"{base}/a/course/"


def test_a_pasted_matrix_passes_the_scenario_on_the_first_page(site, page):
    errors = watch_console(page)
    page.goto(site)
    form = page.frame_locator("iframe")
    widget = InPlaywright(form.locator(".roughcut"), errors)
    expect(page.get_by_text("Starting Python")).to_have_count(0)

    def paste(text):
        form.get_by_role("textbox", name="Matrix").fill(text)
        form.get_by_role("button", name="Use this matrix").click()

    paste("\n".join("\t".join(map(str, row)) for row in MATRIX))
    diagonal = sum(row[at] for at, row in enumerate(MATRIX))
    expect(form.get_by_role("status")).to_contain_text(f"{diagonal:,}")
    play_through(widget)

    form.get_by_label("Method", exact=True).select_option("Hungarian: lines")
    form.get_by_label("Goal").select_option("Least cost")
    paste("\tLift\tDig\tTow\nAda\t4\t1\t3\nBo\t2\t0\t5\nCy\t3\t2\t2")
    expect(form.locator(".roughcut-matrix svg text").filter(has_text="Tow")).to_be_visible()
    widget.press("Last")
    until(widget, lambda seen: seen["position"] > 0 and re.search(r"\b5\b", seen["sentence"]))
    assert errors == []


def test_a_teachers_notebook_reads_its_data_and_passes_the_scenario(site, page):
    page.goto(site)
    link = page.get_by_role("link", name="Week 1 & 2").get_attribute("href")
    page.goto("about:blank")
    errors = watch_console(page)
    page.goto(site + link)
    expect(page.locator(".jp-Notebook .jp-CodeCell")).to_have_count(3)
    expect(page.locator(".jp-Toolbar-kernelName")).to_contain_text("Pyodide")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_role("menuitem", name="Run All Cells", exact=True).click()
    play_through(InPlaywright(page.locator(".roughcut"), errors))
    expect(page.get_by_text("from a data file")).to_be_attached()
    expect(page.get_by_text("Could not fetch pandas")).to_be_attached()


def test_the_site_or_pyodides_full_distribution_has_all_that_the_lessons_need(folder, wheel):
    wheels = {
        canonicalize_name(path.name.split("-")[0]): path
        for path in folder.glob("jupyter/**/pypi/*.whl")
        if "3.6.999" not in path.name  # The kernel has this empty wheel for ipywidgets 7.
    }
    ours = required(wheel)
    light = required(wheels["roughcut-widget"], **IN_A_BROWSER)
    left_out = {each.name for each in ours} - {each.name for each in light}
    assert left_out - set(LATER) == {"bqplot", "jupyterlab", "resvg-py"}

    wanted = [each for each in ours if each.name in LATER] + light
    for each in wanted:
        name = canonicalize_name(each.name)
        if name in pyodide.LOCK["packages"]:
            assert pyodide.LOCK["packages"][name]["version"] in each.specifier, each
        else:
            assert wheels[name].name.split("-")[1] in each.specifier, each
            wanted += required(wheels[name], **IN_A_BROWSER)

    listed = json.loads((folder / "jupyter/api/contents/all.json").read_text("utf-8"))["content"]
    assert {"tour.ipynb", "01-assignment-problem.ipynb"} <= {each["name"] for each in listed}
