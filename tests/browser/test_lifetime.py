"""A widget whose kernel, output or bqplot has gone."""

from playwright.sync_api import expect

from .lab import Lab, until, write_notebook

SMALL = "SolverWidget([[4, 5], [4, 5]], subtraction=0, max_steps=10**6)"


def test_after_a_restart_the_last_picture_is_dimmed_and_says_what_to_do(lab):
    lab.show(SMALL)
    lab.run_cells("w", "w.objective_view")
    w, alone = lab.widget().drawn(), lab.page.locator(".roughcut-objective").last
    w.button("Play").click()
    expect(w.where).not_to_have_text("start")
    lab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect(w.notice).to_contain_text("Run the cell again")
    expect(alone).to_contain_text("Run the cell again")
    lab.ready()
    expect(w.root.locator(".roughcut-play")).to_have_text("Play")
    assert len(w.layer("matrix", "indicators")["shapes"]) == 2
    expect(w.view("matrix").locator(".bqplot")).to_have_css("opacity", "0.45")
    icons = "(all) => all.filter((part) => getComputedStyle(part, '::before').content !== 'none')"
    assert lab.page.locator(".jupyter-widgets-disconnected").evaluate_all(icons) == []


def test_widgets_are_freed_when_their_cell_or_interact_runs_again_and_not_before(lab):
    lab.show(SMALL)
    lab.python("w.close()")
    lab.run_cells(f"display({SMALL})", f"ipywidgets.VBox([{SMALL}])", SMALL)
    for _ in range(3):
        lab.run_all()
    # IPython's `_`, `__` and `___` hold the last three values, of which one is out of sight.
    assert lab.value("len(followed())") == 3 + 1
    for index in range(3):
        lab.widget(index).button("Step").click()
        expect(lab.widget(index).where).to_have_text("exchange 1")

    lab.run_cells(
        "@ipywidgets.interact(top=(0, 99))\n"
        "def show(top=0): display(SolverWidget([[top]], views=['matrix']))"
    )
    for top in range(1, 7):
        lab.python(f"show.widget.children[0].value = {top}")
        expect(lab.widget().status).to_contain_text(f"is {top}")
    tops = "[each.matrix.item() for each in followed() if each.matrix.size == 1]"
    until(lab.page, lambda: lab.python("pass", tops), [6])


def test_a_view_whose_bqplot_does_not_load_names_the_other_renderer(lab, browser):
    write_notebook(lab.folder / "blocked.ipynb", f"from roughcut_widget import *\n{SMALL}")
    page = browser.new_page()
    try:
        page.route("**/lab/extensions/bqplot/**", lambda route: route.abort())
        other = Lab(page, lab.folder, lab._base, lab._token)
        other.open("blocked.ipynb", workspace="blocked")
        other.run_all()
        expect(page.get_by_text('renderer="svg"')).to_have_count(3)
        expect(page.get_by_text('renderer="svg"').first).to_be_visible()
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    finally:
        page.close()
