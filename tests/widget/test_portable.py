"""``renderer="svg"``, with a test in the browser's place."""

import json
import marshal
import subprocess
import sys

import anywidget
import numpy as np
import pytest

from roughcut_widget import CompareWidget, InputError, SolverWidget
from roughcut_widget.export.svg import CSS_COLOURS, layer_svg
from tests.runs_of_every_kind import GAINS

WITHOUT_LIBRARIES = """
import sys, threading
for name in "bqplot pandas scipy PIL resvg_py openpyxl tqdm numba".split():
    sys.modules[name] = None
def refuse(thread):
    raise RuntimeError("can't start new thread")
threading.Thread.start = refuse

from roughcut_widget import *
for solver in (None, hungarian, auction):
    widget = SolverWidget([[1, 5, 2], [7, 2, 0], [3, 3, 4]], solver=solver)
    for name in widget.panels:
        widget.open_panels = [name]
        widget.step()
    widget.run()
    assert (widget.renderer, widget.state.objective, widget.find_optimum()) == ("svg", 16, 16)
    assert "image/svg+xml" in widget._repr_mimebundle_()
widget.embed()
"""


def patched(old, patch):
    if patch is None or isinstance(patch, list):
        return old if patch is None else patch[0]
    if "texts" in patch:
        return [t for it in patch["texts"] for t in (old[slice(*it)] if type(it) is list else [it])]
    if isinstance(old, list):
        return [patched(item, patch["in"].get(str(at))) for at, item in enumerate(old)]
    return {key: patched(old.get(key), patch["in"].get(key)) for key in patch.get("keys", old)}


class Browser:
    """Keeps a copy of the tree from the widget's messages alone."""

    def __init__(self, widget):
        self.widget, self.sizes, self.tree = widget, [], None
        widget.send = self._receive
        self.say({"hello": -1})

    def say(self, message):
        self.widget._handle_custom_msg(message | {"from": "test"}, [])

    def _receive(self, message, buffers=None):
        self.sizes.append(len(text := json.dumps(message)))
        # marimo's encoder takes only JSON's own types for what they are.
        assert marshal.loads(marshal.dumps(message)) == json.loads(text)
        self.tree = patched(message.get("whole", self.tree), message.get("patch"))

    def layers(self, view):
        layers = self.tree["parts"][view.figure.model_id]["traits"]["picture"]["layers"]
        return [(name, "".join(pieces).replace("'", '"')) for name, pieces in layers.items()]


def test_both_widgets_become_one_anywidget_and_stay_what_they_are(make):
    race = CompareWidget(GAINS, {"a": None, "b": None}, renderer="svg")
    for widget, kind in ((make(GAINS, renderer="svg"), SolverWidget), (race, CompareWidget)):
        assert isinstance(widget, anywidget.AnyWidget)
        assert isinstance(widget, kind)
        assert repr(widget).startswith(f"{kind.__name__}(State(")
        widget.step()
        assert widget.get_state()["position"] == 1
        assert "children" not in widget.get_state()
    race.close()
    assert make(GAINS).renderer == "bqplot"


def test_an_unknown_renderer_is_refused_with_the_choices():
    with pytest.raises(InputError, match="'canvas', and must be 'bqplot', 'svg' or None"):
        SolverWidget(GAINS, renderer="canvas")


def test_a_step_is_one_small_message_that_leaves_the_browser_with_the_whole_drawing(make):
    widget = make(np.random.default_rng(0).integers(0, 100, (12, 12)), renderer="svg")
    browser = Browser(widget)
    for _ in range(6):
        browser.sizes.clear()
        browser.say({"to": widget._controls.model_id, "content": {"type": "step", "id": "a"}})
        views = [widget.matrix_view, widget.cluster_view, widget.objective_view]
        for view in views:
            drawn = [(name, layer_svg(it, CSS_COLOURS)) for name, it in view.drawing.layers.items()]
            assert browser.layers(view) == drawn
        (size,) = browser.sizes
        assert size < len(json.dumps(list(map(browser.layers, views)))) / 2
    assert widget.position == 6
    widget.run()
    status = browser.tree["parts"][widget._controls.model_id]["traits"]["status"]
    assert status["message"] == widget.state.message


def test_the_parts_send_nothing_of_their_own(make, monkeypatch):
    widget = make(GAINS, renderer="svg")
    widget.open_panels = ["inspect"]
    senders = set()
    # ipywidgets 7 sends only through a comm that has a kernel.
    monkeypatch.setattr(type(widget.comm), "kernel", True, raising=False)
    monkeypatch.setattr(type(widget.comm), "send", lambda comm, **_: senders.add(comm.comm_id))
    widget.step()
    widget.selected = [1]
    assert senders == {widget.model_id}


@pytest.mark.slow
def test_a_small_matrix_needs_no_large_library_and_no_thread():
    done = subprocess.run([sys.executable, "-c", WITHOUT_LIBRARIES], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
