"""These also guard our use of ipywidgets' register, and of how a widget joins it."""

import ipywidgets
import pytest

from roughcut_widget import SolverWidget
from roughcut_widget.views.closing import close_all
from roughcut_widget.widget import freeing

MATRIX = [[1, 5], [7, 2]]


@pytest.mark.parametrize("renderer", ["bqplot", "svg"])
def test_a_widget_that_nothing_holds_is_freed_with_all_its_parts(renderer):
    freeing.collect()
    before = set(freeing.register())
    widget = SolverWidget(MATRIX, renderer=renderer)
    widget.open_panels = ["edit"]
    widget.open_panels, widget.views = (), ["objective"]
    del widget
    freeing.collect()
    assert set(freeing.register()) == before


def test_a_widget_that_a_box_or_one_of_its_views_holds_goes_on_working():
    box, view = ipywidgets.VBox([SolverWidget(MATRIX)]), SolverWidget(MATRIX).matrix_view
    before = set(freeing.register())
    freeing.collect()
    assert set(freeing.register()) == before
    (widget,) = box.children
    step = {"method": "custom", "content": {"type": "step"}}
    widget._controls.comm.handle_msg({"content": {"data": step}, "buffers": []})
    assert (widget.position, view.comm is None) == (1, False)
    close_all(box)


@pytest.mark.slow
def test_making_many_widgets_frees_the_earlier_ones():
    before = len(freeing.register())
    for _ in range(21):
        SolverWidget(MATRIX, views=[])
    assert len(freeing.register()) - before <= 5 * 10
