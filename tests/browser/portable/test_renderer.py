"""``renderer="svg"`` in JupyterLab. The other hosts are in ``tests/hosts``."""

from playwright.sync_api import expect

from roughcut_widget import steps
from tests.runs_of_every_kind import AWKWARD, GAINS

from ..lab import PRELUDE


def shown(lab, *more):
    lab.run_cells("")
    lab.python(PRELUDE)
    lab.run_cells(f"w = SolverWidget({GAINS}, names={AWKWARD}, renderer='svg'); w", *more)
    return lab.widget()


def test_controls_selection_and_panels_all_work_through_the_one_anywidget(lab):
    widget = shown(lab)
    expect(lab.page.locator(".bqplot")).to_have_count(0)
    names = widget.view("matrix").locator("[data-layer$=row-names] text")
    expect(names).to_have_count(5)
    assert sorted(names.all_text_contents()) == sorted(AWKWARD)
    widget.button("Step").click()
    expect(widget.status).to_contain_text("Exchange </script><b> and 東京")
    box = widget.view("matrix").locator("[data-layer=cells]").bounding_box()
    lab.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] * 0.7)
    lab.until("w.selected", (3,))
    widget.button("Play").click()
    expect(widget.where).to_have_text("stop")
    expect(widget.button("Play")).to_be_visible()
    assert lab.value("w.position") == len(list(steps(GAINS))) - 1

    expect(widget.open_panel("Inspect")).to_contain_text("largest increment")
    lab.python("w.open_panels = ['export']")
    expect(widget.root.get_by_role("group", name="Inspect", exact=True)).to_have_count(0)
    with lab.page.expect_download() as download:
        widget.button("SVG").click()
    assert download.value.path().read_text("utf-8").startswith("<svg")


def test_a_browser_that_missed_a_message_catches_up_with_no_error(lab):
    widget = shown(lab)
    lab.until("w._relay._is_heard")
    lab.python("w._relay._whole['turn'] += 1; w.step()")
    expect(widget.where).to_have_text("exchange 1")
    expect(widget.view("objective").locator("[data-layer=title]")).to_have_text("Total 34")


def test_a_lone_view_follows_a_reloaded_page_catches_up_and_a_lost_kernel_is_told(lab):
    widget = shown(lab, "ipywidgets.HBox([w.timeline_view, w.objective_view])")
    totals = lab.page.locator(".roughcut-objective [data-layer=title]")
    widget.button("Step").click()
    expect(totals).to_have_text(["Total 34"] * 2)
    lab.command("docmanager:save")
    lab.page.reload()
    lab.ready()
    widget = lab.widget()
    expect(widget.where).to_have_text("exchange 1")
    widget.button("Back").click()
    expect(totals).to_have_text(["Total 23"] * 2)
    lab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect(widget.notice).to_contain_text("Run the cell again")
    lab.ready()
