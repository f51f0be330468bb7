"""The picture that a notebook shows where the widget can't be live."""

import subprocess
import sys
from itertools import product

import nbformat
import pytest
from playwright.sync_api import expect

from roughcut_widget import steps

from .hosts import free_port, private_environment, running
from .lab import until, write_notebook

MATRIX = [[1, 5], [7, 2]]
START, EXCHANGE, STOP = (state.message for state in steps(MATRIX))
WIDGETS = {
    "solver": f"SolverWidget({MATRIX})",
    "compare": f"CompareWidget({MATRIX}, {{'with': None, 'without': {{'subtraction': 0}}}})",
}


def picture(page):
    return page.locator("img[src^='data:image/png']")


def expect_picture(page, sentence):
    expect(picture(page)).to_have_attribute("alt", sentence)
    expect(picture(page)).to_be_visible()
    assert picture(page).evaluate("(image) => image.decode().then(() => image.naturalWidth)") == 952


@pytest.mark.parametrize("kind", WIDGETS)
def test_a_live_widget_hides_its_picture_and_keeps_it_up_to_date(lab, kind):
    widget = lab.show(WIDGETS[kind])
    expect(picture(lab.page)).to_have_attribute("alt", START)
    expect(picture(lab.page)).to_be_hidden()
    widget.button("Step").click()
    expect(picture(lab.page)).to_have_attribute("alt", EXCHANGE)
    before = picture(lab.page).get_attribute("src")
    widget.root.get_by_label("Matrix values").first.select_option("increments")
    until(lab.page, lambda: picture(lab.page).get_attribute("src") != before)
    expect(picture(lab.page)).to_be_hidden()
    lab.python("w.run(); w.close()")
    expect_picture(lab.page, STOP)


def test_inside_an_output_widget_only_the_picture_is_hidden(lab):
    lab.show(WIDGETS["solver"])
    lab.run_cells(
        "box = ipywidgets.Output()\nprint('Before')\ndisplay(box)", "with box: display(w)"
    )
    expect(lab.widget().drawn().root).to_be_visible()
    expect(lab.page.locator(".jp-OutputArea").get_by_text("Before")).to_be_visible()
    expect(picture(lab.page)).to_have_attribute("alt", START)
    expect(picture(lab.page)).to_be_hidden()


def test_a_saved_notebook_shows_the_state_last_on_show_whole_alone_or_in_a_box(lab):
    lab.show(WIDGETS["solver"])
    lab.page.set_viewport_size({"width": 1366, "height": 2200})
    lab.run_cells("w", "w.matrix_view", "ipywidgets.HBox([ipywidgets.Label('Hi'), w])")
    lab.widget().button("Step").click()
    expect(picture(lab.page).and_(lab.page.get_by_alt_text(EXCHANGE))).to_have_count(3)
    expect(picture(lab.page).filter(visible=True)).to_have_count(0)
    lab.command("docmanager:save")
    for trusted, kernel in product([True, False], ["fresh", "none"]):
        check_copy(lab, trusted, kernel)


def check_copy(lab, trusted, kernel):
    name = f"copy-{trusted}-{kernel}.ipynb"
    notebook = nbformat.read(lab.folder / "scratch.ipynb", 4)
    # Any change voids the signature that makes a notebook trusted.
    notebook.cells[0].source += "" if trusted else " "
    nbformat.write(notebook, lab.folder / name)
    preference = {"shouldStart": False, "canStart": False} if kernel == "none" else {}
    lab.command("docmanager:open", path=name, kernelPreference=preference)
    try:
        expect(lab.page.locator(".lm-TabBar-tab.jp-mod-current")).to_have_text(name)
        shown = "jupyterapp.shell.currentWidget"
        copy = lab.page.locator("[id='{}']".format(lab.page.evaluate(f"{shown}.id")))
        if kernel == "fresh":
            lab.ready()
        if kernel == "fresh" and trusted:
            expect(copy).to_contain_text("model not found")
        for cell in range(3):
            expect_picture(copy.locator(".jp-Cell").nth(cell), EXCHANGE)
        assert lab.page.evaluate(f"{shown}.content.model.cells.get(0).trusted") == trusted
        assert lab.page.evaluate(f"!{shown}.sessionContext.session") == (kernel == "none")
        assert "widget" not in "".join(copy.locator(".jp-OutputArea").all_inner_texts())
    finally:
        lab.page.evaluate(
            """async () => {
              const copy = jupyterapp.shell.currentWidget;
              await copy.sessionContext.shutdown();
              copy.dispose();
            }"""
        )
        lab.command("docmanager:open", path="scratch.ipynb")
        lab.ready()
        # JupyterLab's own complaints, of a widget or a kernel that is not there.
        expected = ("@jupyter-widgets/jupyterlab-manager", "debug")
        lab.errors[:] = [error for error in lab.errors if not any(e in error for e in expected)]


@pytest.mark.parametrize("stored", [True, False], ids=["with widget state", "without"])
def test_nbconvert_shows_the_last_state_with_no_network(browser, tmp_path, stored):
    cells = f"from roughcut_widget import *\nw = {WIDGETS['solver']}\nw", "w.run()"
    write_notebook(tmp_path / "lesson.ipynb", *cells)
    command = [sys.executable, "-m", "nbconvert", "--to", "html", "--execute", "lesson.ipynb"]
    command += [f"--ExecutePreprocessor.store_widget_state={stored}"]
    subprocess.run(command, cwd=tmp_path, env=private_environment(tmp_path / "home"), check=True)
    html = (tmp_path / "lesson.html").read_text("utf-8")
    assert ('type="application/vnd.jupyter.widget-state+json"' in html) == stored
    page = browser.new_page(offline=True)
    page.goto((tmp_path / "lesson.html").as_uri())
    expect_picture(page, STOP)
    page.close()


def test_voila_shows_the_live_widget_and_not_the_picture(browser, tmp_path):
    write_notebook(tmp_path / "app.ipynb", f"from roughcut_widget import *\n{WIDGETS['solver']}")
    port = free_port()
    base = f"http://127.0.0.1:{port}"
    command = [sys.executable, "-m", "voila", "--no-browser", "--Voila.ip=127.0.0.1"]
    with running([*command, f"--port={port}"], base, tmp_path, private_environment(tmp_path / "h")):
        page = browser.new_page()
        page.route(lambda url: not url.startswith(base), lambda route: route.fulfill(body=""))
        page.goto(f"{base}/voila/render/app.ipynb", timeout=180_000)
        expect(page.get_by_role("status")).to_be_visible(timeout=180_000)
        expect(picture(page)).to_have_attribute("alt", START)
        expect(picture(page)).to_be_hidden()
        page.close()
