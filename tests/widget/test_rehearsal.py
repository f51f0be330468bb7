"""The next step is drawn while the user reads this one, and nobody can tell but by the clock."""

from types import SimpleNamespace

import numpy as np
import pytest

from roughcut_widget import State, auction, hungarian
from roughcut_widget.export.svg import fingerprint
from roughcut_widget.playback.history import History
from roughcut_widget.views import matrix as matrix_view

MATRIX = np.random.default_rng(3).integers(0, 30, (6, 6))

INTERRUPTIONS = [
    lambda widget: None,
    lambda widget: None,
    lambda widget: setattr(widget, "selected", () if widget.selected else (2,)),
    lambda widget: setattr(widget, "phases", not widget.phases),
    lambda widget: setattr(widget.matrix_view, "values", "original"),
    lambda widget: widget.matrix_view._resize(400 + widget.position * 9, 400, 1.0),
    lambda widget: widget.back(),
    lambda widget: None,
]


def send(widget, name, **more):
    widget._receive(None, {"type": name, **more}, [])


def on_show(widget):
    """Every view's drawing, what its marks hold, and all that the controls say."""
    views = widget._stage.views.values()
    layers = [{name: fingerprint(one) for name, one in v.drawing.layers.items()} for v in views]
    held = ("x", "y", "text", "color", "colors", "default_size")
    marks = [
        [repr(np.asarray(getattr(mark, name, 0)).tolist()) for name in held]
        for view in views
        for mark in view.figure.marks
    ]
    return layers, marks, widget._controls.status, len(widget.history), widget.history.done


@pytest.mark.parametrize(
    "options", [{}, {"solver": hungarian, "form": "lines"}, {"solver": auction}]
)
def test_a_rehearsed_and_batched_widget_shows_what_a_plain_one_does(make, options):
    plain, quick = make(MATRIX, **options), make(MATRIX, **options)
    for view in quick._stage.views.values():
        view._receive(None, {"type": "batches"}, [])
    for interrupt in INTERRUPTIONS * 2:
        send(quick, "rehearse")
        assert on_show(quick) == on_show(plain)
        for widget in (plain, quick):
            interrupt(widget)
            send(widget, "step", id="a:1")
        assert on_show(quick) == on_show(plain)


def test_a_rehearsed_step_is_not_drawn_again_and_is_one_message(make, monkeypatch):
    widget, sent = make(MATRIX), []
    for view in widget._stage.views.values():
        view._receive(None, {"type": "batches"}, [])
    widget.step()
    send(widget, "rehearse")
    monkeypatch.setattr(matrix_view, "draw_matrix", None)
    panes = [view._pane for view in widget._stage.views.values()]
    for part in (widget._controls, *panes):
        # ipywidgets 7 sends nothing through a comm that has no kernel.
        comm = SimpleNamespace(kernel=True, comm_id=part.model_id)
        comm.send = lambda *_, part=part, **__: sent.append(part)
        monkeypatch.setitem(part._trait_values, "comm", comm)
    send(widget, "step", id="a:1")
    assert widget.position == 2
    assert sent == [widget._controls]
    assert set(widget._controls.answer["to"]) == {pane.model_id for pane in panes}


def test_a_users_solver_never_runs_ahead(make):
    reached = []

    def mine(matrix):
        for step in range(3):
            reached.append(step)
            yield State(matrix, np.roll(range(6), step))

    send(make(MATRIX, solver=mine), "rehearse")
    assert reached == [0]


def test_an_error_met_while_borrowing_is_still_raised_by_the_next_pull():
    def failing():
        yield State(MATRIX, range(6))
        raise MemoryError

    history = History(failing())
    with history.borrowing(1):
        assert len(history) == 1
    with pytest.raises(MemoryError):
        history.pull()
