"""Driving one notebook in real JupyterLab, and reading what the views draw."""

import ast
import re
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import expect

from .hosts import jupyter

expect.set_options(timeout=30_000)

PRELUDE = """
import ipywidgets, numpy as np, pandas as pd
from roughcut_widget import *
from roughcut_widget.widget.freeing import followed
for made in followed():
    made.close()
"""

_NOTEBOOK = "window.jupyterapp.shell.currentWidget"

_EXECUTE = f"""async ([code, expression]) => {{
  const kernel = {_NOTEBOOK}.sessionContext.session.kernel;
  const request = {{code, user_expressions: {{value: expression}}, store_history: false}};
  return (await kernel.requestExecute(request).done).content;
}}"""

# Every figure has been drawn, the kernel is idle, and for some frames nothing has changed or moved.
_DRAWN = """(root) => new Promise((done, fail) => {
  const deadline = performance.now() + 60000;
  let quiet = 0;
  const watcher = new MutationObserver(() => { quiet = 0 });
  watcher.observe(root, {subtree: true, childList: true, attributes: true, characterData: true});
  // bqplot waits a moment before it fits a figure to a new size, and until it is in sight.
  const isResizing = (view) => {
    const [area, pane] = ['.plotarea_background', '.roughcut-pane'].map(
      (part) => view.querySelector(part)?.getBoundingClientRect());
    if (pane.top < 100 || pane.bottom > innerHeight - 20) return false;
    return area && Math.hypot(area.width - pane.width, area.height - pane.height) > 3;
  };
  const look = () => {
    const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
    const busy = kernel?.status === 'busy' || root.getAnimations({subtree: true}).length
      || [...root.querySelectorAll('.roughcut-view')].some((view) =>
        !view.querySelector('.bqplot path.line[d], .roughcut-figure path')
        || !view.querySelector('.roughcut-pane:not([aria-busy])') || isResizing(view));
    quiet = busy ? 0 : quiet + 1;
    if (quiet < 5 && performance.now() < deadline) return requestAnimationFrame(look);
    watcher.disconnect();
    quiet < 5 ? fail(new Error('The views were not drawn')) : done();
  };
  look();
})"""

_LAYER = """(view, name) => {
  const names = view.querySelector('.roughcut-pane').dataset.layers.split(' ');
  const marks = [...view.querySelectorAll('.svg-figure > g > g:first-of-type > g:not(.g_legend)')];
  const mark = marks.length === names.length && marks[names.indexOf(name)];
  if (!mark) return null;
  const middle = (box) => [box.x + box.width / 2, box.y + box.height / 2];
  const shapes = [...mark.querySelectorAll('path.line')].flatMap((path) =>
    (path.getAttribute('d') ?? '').split('M').slice(1, -1).map((piece) => {
      const points = piece.replace('Z', '').split('L').map((point) =>
        new DOMPoint(...point.split(',').map(Number)).matrixTransform(path.getScreenCTM()));
      const [xs, ys] = [points.map((p) => p.x), points.map((p) => p.y)];
      return {left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys),
              bottom: Math.max(...ys), colour: getComputedStyle(path).stroke};
    }));
  const texts = [...mark.querySelectorAll('text.label')].map((text) => ({
    text: text.textContent, at: middle(text.getBoundingClientRect()),
    colour: getComputedStyle(text).fill}));
  const cells = [...mark.querySelectorAll('rect.heatmapcell')].map((c) => getComputedStyle(c).fill);
  const box = mark.getBoundingClientRect();
  return {shapes, texts, cells, image: mark.querySelector('image')?.getAttribute('href') ?? null,
          box: {left: box.left, top: box.top, right: box.right, bottom: box.bottom}};
}"""


class Widget:
    """One widget in a page."""

    def __init__(self, root):
        self.root, self.page = root, root.page
        self.status = root.get_by_role("status")
        self.where = root.locator(".roughcut-where")
        self.notice = root.locator(".roughcut-notice")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def view(self, name):
        return self.root.locator(f".roughcut-view.roughcut-{name}")

    def layer(self, view, name):
        """What one mark has in the page: shapes, texts, cells, image and box, in page pixels."""
        return until(self.page, lambda: self.view(view).evaluate(_LAYER, name))

    def texts(self, view, *names):
        return [item["text"] for name in names for item in self.layer(view, name)["texts"]]

    def cell_point(self, row, column, size):
        box = self.layer("matrix", "cells")["box"]
        return (
            box["left"] + (column + 0.5) / size * (box["right"] - box["left"]),
            box["top"] + (row + 0.5) / size * (box["bottom"] - box["top"]),
        )

    def cells_under(self, name, size, view="matrix"):
        """The (row, column) in the middle of each shape of a layer of the matrix view."""
        box = self.layer(view, "cells")["box"]

        def index(shape, low, high):
            middle = (shape[low] + shape[high]) / 2
            return int((middle - box[low]) / (box[high] - box[low]) * size)

        shapes = self.layer(view, name)["shapes"]
        return [(index(s, "top", "bottom"), index(s, "left", "right")) for s in shapes]

    def open_panel(self, title):
        if self.button(title).get_attribute("aria-expanded") != "true":
            self.button(title).click()
        panel = self.root.get_by_role("group", name=title, exact=True)
        expect(panel).to_be_visible()
        self.drawn()
        return panel

    def drawn(self):
        """Wait until every view has drawn at its real size."""
        self.root.evaluate(_DRAWN)
        return self


def until(page, read, wanted=None, seconds=30):
    """Poll ``read`` until it gives ``wanted``, or anything true, and return that."""
    for _ in range(seconds * 20):
        value = read()
        if value == wanted if wanted is not None else value:
            return value
        page.wait_for_timeout(50)
    raise AssertionError(f"Still {value!r}, and not {wanted!r}")


def watch_console(page):
    """A list that gathers the page's console errors and uncaught exceptions."""
    errors = []
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    page.on("pageerror", lambda error: errors.append(f"{error}\n{error.stack}"))
    return errors


class Lab:
    """A page with one notebook open. Its kernel works in ``folder``."""

    def __init__(self, page, folder, base, token):
        self.page, self.folder, self._base, self._token = page, folder, base, token
        self.errors = watch_console(page)

    def open(self, name, workspace=""):
        lab = f"{self._base}/lab{f'/workspaces/{workspace}' * bool(workspace)}"
        self.page.goto(f"{lab}/tree/{name}?token={self._token}&reset")
        self.ready()

    def ready(self):
        self.page.wait_for_function(
            f"window.jupyterapp && {_NOTEBOOK}?.sessionContext?.session?.kernel?.status === 'idle'",
            timeout=120_000,
        )
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }",
            [name, arguments],
        )

    def theme(self, name):
        light = "true" if name == "light" else "false"
        if self.page.locator("body").get_attribute("data-jp-theme-light") != light:
            self.command("apputils:change-theme", theme=f"JupyterLab {name.capitalize()}")
            expect(self.page.locator("body")).to_have_attribute("data-jp-theme-light", light)
            expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def run_cells(self, *sources):
        """Replace the notebook's cells, and run them."""
        self.page.evaluate(
            f"""(sources) => {{
              const model = {_NOTEBOOK}.content.model.sharedModel;
              const old = model.cells.length;
              const metadata = {{trusted: true}};
              const cells = sources.map((source) => ({{cell_type: 'code', source, metadata}}));
              model.insertCells(old, cells);
              model.deleteCellRange(0, old);
            }}""",
            list(sources),
        )
        self.run_all()

    def run_all(self):
        self.command("notebook:run-all-cells")
        failures = self.page.locator(".jp-OutputArea [data-mime-type$='stderr']").all_inner_texts()
        assert not failures, failures

    def show(self, expression, before=""):
        """Show ``w = expression`` in a fresh notebook, once ``before`` has run, and return it."""
        self.python(PRELUDE)
        self.run_cells(*([before] if before else []), f"w = {expression}; w")
        return self.widget().drawn()

    def widget(self, index=0):
        root = self.page.locator(".roughcut").nth(index)
        expect(root.get_by_role("status")).not_to_be_empty()
        root.evaluate("(root) => root.scrollIntoView({block: 'nearest'})")
        return Widget(root)

    def python(self, code="", value="None"):
        """Run code in the kernel, and return the literal that ``value`` then gives."""
        reply = self.page.evaluate(_EXECUTE, [code, f"repr({value})"])
        result = reply if reply["status"] != "ok" else reply["user_expressions"]["value"]
        assert result["status"] == "ok", re.sub(
            r"\x1b\[[\d;]*m", "", "\n".join(result["traceback"])
        )
        return ast.literal_eval(ast.literal_eval(result["data"]["text/plain"]))

    def value(self, expression):
        return self.python(value=expression)

    def until(self, expression, wanted=None):
        return until(self.page, lambda: self.value(expression), wanted)


def write_notebook(path: Path, *sources):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)


@contextmanager
def open_lab(browser, folder: Path, **page_options):
    """JupyterLab in a 1366 × 768 window, on an empty notebook."""
    write_notebook(folder / "scratch.ipynb", "")
    with jupyter(folder) as (base, token):
        page = browser.new_page(**{"viewport": {"width": 1366, "height": 768}} | page_options)
        try:
            lab = Lab(page, folder, base, token)
            lab.open("scratch.ipynb")
            yield lab
        finally:
            page.close()
