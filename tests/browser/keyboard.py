"""Using a widget with no mouse."""

from contextlib import contextmanager

from playwright.sync_api import expect

_NOTEBOOK = """() => {
  const notebook = window.jupyterapp.shell.currentWidget.content;
  const cells = notebook.widgets.map((cell) => [cell.model.type, cell.model.sharedModel.source]);
  return [notebook.activeCellIndex, cells, Boolean(document.activeElement.closest('.roughcut'))];
}"""


class Keys:
    def __init__(self, widget):
        self._page = widget.page

    def on(self, control, *keys):
        """Reach a control by Tab or Shift+Tab, and press keys on it."""
        expect(control).to_be_visible()
        for _ in range(80):
            order = control.evaluate("(to) => document.activeElement.compareDocumentPosition(to)")
            if order == 0:
                return self.press(*keys)
            self.press("Shift+Tab" if order & 2 else "Tab")
        raise AssertionError(f"Tab never reached {control}")

    def press(self, *keys):
        for key in keys:
            self._page.keyboard.press(key)

    def enter(self, field, text):
        self.on(field, "ControlOrMeta+a")
        self._page.keyboard.type(text)
        self.press("Enter")


@contextmanager
def keyboard_alone(widget):
    """Start at the widget. The notebook must not react, and the focus must stay inside."""
    widget.root.focus()
    before = widget.page.evaluate(_NOTEBOOK)
    yield Keys(widget)
    assert widget.page.evaluate(_NOTEBOOK) == before
