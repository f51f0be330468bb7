"""The Save and export panel."""

import csv
from xml.etree import ElementTree

from PIL import Image
from playwright.sync_api import expect

from roughcut_widget import SolverWidget

from ..axe import serious_findings
from ..forms import tab_to

WIDGET = "SolverWidget([[1, 5], [7, 2.5]], names=['=1+1', 'Zoë'], notes={1: 'Here'})"
BUTTONS = ["Web page", "Saved run", "Animated GIF", "SVG", "PNG"]
BUTTONS += ["Result CSV", "Run CSV", "Matrix CSV", "LaTeX"]


def download(panel, folder, press):
    with panel.page.expect_download(timeout=90_000) as pending:
        press()
    path = folder / pending.value.suggested_filename
    pending.value.save_as(path)
    expect(panel).to_contain_text(f"Made {path.name}")
    return path


def rows(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def test_each_button_downloads_its_file(lab, tmp_path):
    widget = lab.show(WIDGET)
    widget.button("Step").click()
    expect(widget.where).to_have_text("exchange 1")
    panel = widget.open_panel("Save and export")
    panel.get_by_label("Colours of pictures").select_option("dark")
    page, saved, gif, svg, png, result, run, matrix, worked = (
        download(panel, tmp_path, widget.button(name).click) for name in BUTTONS
    )
    expect(widget.where).to_have_text("exchange 1")

    assert rows(result)[1:] == [["'=1+1", "Zoë", "5.0", "0"], ["Zoë", "'=1+1", "7.0", "0"]]
    assert [(row[1], row[3]) for row in rows(run)[1:]] == [
        ("start", "3.5"),
        ("subtract", "12.0"),
        ("stop", "12.0"),
    ]
    assert rows(matrix) == [["", "'=1+1", "Zoë"], ["'=1+1", "1.0", "5.0"], ["Zoë", "7.0", "2.5"]]
    assert "Their total is 12" in worked.read_text("utf-8")
    again = SolverWidget.open(saved)
    assert (again.position, again.state.objective, dict(again.notes)) == (1, 12, {1: "Here"})
    assert ElementTree.parse(svg).getroot()[0].text == again.state.message
    with Image.open(png) as picture, Image.open(gif) as presentation:
        assert (picture.format, picture.convert("RGB").getpixel((0, 0))) == ("PNG", (17, 17, 17))
        assert (presentation.format, presentation.n_frames) == ("GIF", 3)
    other = lab.page.context.browser.new_page()
    other.goto(page.as_uri())
    expect(other.get_by_role("status")).to_have_text(again.history[0].message)
    other.close()


def test_the_panel_works_by_keyboard_and_is_accessible(lab, tmp_path):
    widget, keyboard = lab.show(WIDGET), lab.page.keyboard
    widget.button("Save and export").focus()
    keyboard.press("Enter")
    panel = widget.root.get_by_role("group", name="Save and export", exact=True)
    expect(widget.button("Web page")).to_be_visible()
    tab_to(widget.button("Web page"))
    assert download(panel, tmp_path, lambda: keyboard.press("Enter")).suffix == ".html"
    keyboard.press("Tab")
    assert download(panel, tmp_path, lambda: keyboard.press(" ")).suffix == ".json"
    expect(widget.button("Saved run")).to_be_focused()
    for theme in ("dark", "light"):
        lab.theme(theme)
        assert serious_findings(widget) == []


def test_a_file_that_is_too_large_is_refused_and_the_panel_goes_on(lab, tmp_path):
    widget = lab.show("SolverWidget(np.eye(2001) * 2)")
    panel = widget.open_panel("Save and export")
    widget.button("Saved run").click()
    expect(panel.get_by_role("alert")).to_contain_text("save(path)")
    assert len(rows(download(panel, tmp_path, widget.button("Result CSV").click))) == 2002
    expect(panel.get_by_role("alert")).to_be_empty()
