"""Driving a panel's form, and checking what every form must hold to."""

from contextlib import contextmanager

from playwright.sync_api import expect

from .axe import serious_findings
from .lab import until

_NOTEBOOK = """() => {
  const notebook = window.jupyterapp.shell.currentWidget.content;
  return [notebook.mode, notebook.activeCellIndex,
          notebook.widgets.map((cell) => [cell.model.type, cell.model.sharedModel.source])];
}"""

_STRAYS = """(panel) => {
  const outer = panel.getBoundingClientRect();
  const parts = [...panel.querySelectorAll('button, select, input, textarea, [tabindex]')];
  const boxes = parts.map((p) => [p, p.getBoundingClientRect()]).filter(([, b]) => b.width);
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  return boxes
    .filter(([part, box]) => box.left < outer.left || box.right > outer.right ||
      box.bottom > outer.bottom || boxes.some(([other, b]) => other !== part && overlap(box, b)))
    .map(([part]) => part.outerHTML.slice(0, 80));
}"""


def button(panel, name):
    return panel.get_by_role("button", name=name, exact=True)


def field(panel, name):
    return panel.get_by_label(name, exact=True)


def tab_to(control, key="Tab"):
    """Reach a control with the keyboard alone."""
    expect(control).to_be_enabled()
    for _ in range(40):
        if control.evaluate("(control) => control === document.activeElement"):
            return
        control.page.keyboard.press(key)
    raise AssertionError(f"{key} never reaches {control}")


def press(control, *keys):
    tab_to(control)
    for key in keys:
        control.page.keyboard.press(key)


@contextmanager
def notebook_unmoved(lab):
    before = lab.page.evaluate(_NOTEBOOK)
    yield
    assert lab.page.evaluate(_NOTEBOOK) == before


def set_width(lab, widget, width):
    lab.python(f"w.layout.width = '{width}px'")
    until(lab.page, lambda: round(widget.root.bounding_box()["width"]), width)


def check_looks(lab, widget, panel):
    """No control is cut off or covered, wide or narrow, and axe finds nothing in either theme."""
    for width, theme in ((500, "dark"), (930, "light")):
        lab.theme(theme)
        set_width(lab, widget, width)
        assert (strays := panel.evaluate(_STRAYS)) == [], strays
        assert panel.evaluate("(panel) => panel.scrollWidth - panel.clientWidth") == 0
        assert serious_findings(widget) == []
