"""On a large matrix the widget finds the optimum on another thread."""

import threading

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from roughcut_widget.solvers.exact import background

FIRST, SECOND = np.random.default_rng(0).random((2, 501, 501))


@pytest.fixture
def gate(monkeypatch):
    """The solver waits until this is set."""
    monkeypatch.setenv("ROUGHCUT_NUMBA", "0")
    gate, solution = threading.Event(), background.solution

    def held_back(*arguments, **options):
        assert gate.wait(60)
        return solution(*arguments, **options)

    monkeypatch.setattr(background, "solution", held_back)
    yield gate
    gate.set()


def drawn_optimum(widget):
    for thread in threading.enumerate():
        if thread.name == "roughcut optimum":
            thread.join()
    return widget._scene().optimum


def test_frames_go_on_meanwhile_and_a_replaced_matrix_gets_its_own_optimum(make, gate):
    widget = make(FIRST, views=["objective"])
    widget.step(2)
    assert (widget.position, widget._scene().optimum) == (2, None)
    widget.load(SECOND)
    gate.set()
    assert drawn_optimum(widget) == pytest.approx(SECOND[linear_sum_assignment(-SECOND)].sum())


def test_without_threads_the_optimum_waits_to_be_asked_for(make, gate, monkeypatch):
    monkeypatch.setattr(background, "HAS_THREADS", False)
    gate.set()
    widget = make(FIRST, views=["objective"])
    assert drawn_optimum(widget) is None
    assert widget.find_optimum() == drawn_optimum(widget) > 0
