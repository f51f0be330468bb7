from playwright.sync_api import expect

from ..browser.lab import watch_console
from .environments import install, new_environment
from .scenario import MATRIX, InPlaywright, play_through
from .servers import serving

APP = f"""
import marimo

app = marimo.App(width="full")


@app.cell
def _():
    import marimo as mo
    from roughcut_widget import SolverWidget

    widget = mo.ui.anywidget(SolverWidget({MATRIX}))
    widget
    return mo, widget


@app.cell
def _(mo, widget):
    mo.md(f"At step {{widget.position}} with {{len(widget.selected)}} selected.")
    return
"""


def test_it_passes_the_scenario_and_another_cell_follows(wheel, page, tmp_path):
    python = install(new_environment("marimo"), wheel, "marimo==0.26.*")
    (tmp_path / "app.py").write_text(APP)
    errors = watch_console(page)
    command = ["run", "app.py", "--headless", "--no-token", "--host", "127.0.0.1", "-p", "{port}"]
    variables = {"MARIMO_SERVER_SKIP_UPDATE_CHECK": "1", "MARIMO_SKIP_UPDATE_CHECK": "1"}
    with serving(tmp_path, python, "-m", "marimo", *command, **variables) as base:
        page.goto(base)
        widget = InPlaywright(page.locator(".roughcut"), errors)
        play_through(widget)
        widget.press("Step")
        expect(page.get_by_text("At step 1 with 0 selected.")).to_be_visible()
        page.locator(".roughcut-matrix .roughcut-pane").click()
        expect(page.get_by_text("At step 1 with 1 selected.")).to_be_visible()
        assert errors == []
