"""The one short scenario that every host must pass: draw, step, play, pause, no console error."""

import json
import time

import numpy as np

#: Its run is long enough to be paused on a busy machine.
MATRIX = np.random.default_rng(0).integers(1, 100, (24, 24)).tolist()


def code(*options):
    """A cell that shows the widget on ``MATRIX``."""
    arguments = ", ".join([json.dumps(MATRIX), *options])
    return f"from roughcut_widget import SolverWidget\nSolverWidget({arguments})"


#: What a user sees in a widget's root element.
SEEN = """(root) => {
  const named = (name) => [...root.querySelectorAll('button')].some((button) =>
    button.checkVisibility() && (button.ariaLabel ?? button.textContent.trim()) === name);
  const matrix = root.querySelector('.roughcut-matrix');
  const shapes = [...(matrix?.querySelectorAll('svg :is(rect, path, image)') ?? [])];
  const boxes = shapes.map((shape) => shape.getBoundingClientRect());
  return {
    sentence: root.querySelector('[role=status]')?.textContent ?? '',
    position: Number(root.querySelector('input[aria-label=Position]')?.value ?? -1),
    button: ['Play', 'Pause'].find(named) ?? null,
    drawn: boxes.filter((box) => box.width > 2 && box.height > 2).length >= 3,
    picture: [...shapes.map((shape) => shape.getAttribute('d')).join()].reduce(
      (hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, 0),
  };
}"""


class InPlaywright:
    """A widget, by the locator of its root. ``errors`` gathers the page's console errors."""

    def __init__(self, root, errors):
        self._root, self._errors = root, errors
        root.wait_for(timeout=120_000)

    def seen(self):
        return self._root.evaluate(SEEN)

    def press(self, name):
        self._root.get_by_role("button", name=name, exact=True).click()

    def errors(self):
        return list(self._errors)


def until(widget, condition):
    deadline = time.monotonic() + 90
    while not condition(seen := widget.seen()):
        assert time.monotonic() < deadline, (seen, widget.errors())
        time.sleep(0.05)
    return seen


def play_through(widget):
    """Drive a widget on ``MATRIX`` that is at its start."""
    start = until(widget, lambda seen: seen["drawn"] and seen["sentence"] and seen["button"])
    assert (start["position"], start["button"]) == (0, "Play")

    widget.press("Step")
    until(widget, lambda seen: seen["position"] == 1 and seen["sentence"] != start["sentence"])
    until(widget, lambda seen: seen["drawn"] and seen["picture"] != start["picture"])

    widget.press("Play")
    until(widget, lambda seen: seen["position"] >= 3 and seen["button"] == "Pause")
    widget.press("Pause")
    paused = until(widget, lambda seen: seen["button"] == "Play")
    assert not paused["sentence"].startswith("Stop")

    widget.press("First")
    until(widget, lambda seen: seen["position"] == 0 and seen["sentence"] == start["sentence"])
    assert widget.errors() == []
