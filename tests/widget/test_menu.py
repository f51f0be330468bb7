import numpy as np
import pytest

from roughcut_widget import State, balance, examples, steps
from roughcut_widget.examples.gallery import COSTS
from roughcut_widget.widget.menu import METHODS

COST = [[1, 7, 2], [3, 4, 5], [4, 3, 3]]


def pick(widget, kind, value):
    widget._menu._receive(None, {"type": kind, "value": value}, [])
    return widget._menu.method["value"], widget._menu.example["value"]


@pytest.mark.parametrize("method", list(METHODS)[1:])
def test_an_exact_method_solves_the_same_matrix_in_the_same_direction(make, method):
    widget = make(
        balance([[1, 7], [3, 4], [9, 2]], maximize=False), maximize=False, subtraction=0.5
    )
    assert pick(widget, "method", method) == (method, "Your matrix")
    widget.run()
    assert (widget.state.stop, widget.state.objective) == ("optimal", 3)


def test_each_example_loads_in_its_own_direction(make):
    widget = make(COST, maximize=False, start=[2, 1, 0], views=[])
    for title, example in examples.GALLERY.items():
        assert pick(widget, "example", title) == ("Rough cut", title)
        assert np.array_equal(widget.matrix, example())
        assert widget.state.maximize == (title not in COSTS)


def test_the_users_own_matrix_solver_options_and_notes_are_there_to_go_back_to(make):
    def mine(matrix, maximize, shift):
        yield State(matrix, np.roll(range(len(matrix)), shift))

    widget = make(COST, solver=mine, maximize=False, shift=1, notes={0: "Look"})
    pick(widget, "method", "Auction")
    assert dict(widget.notes) == {}
    pick(widget, "example", "Endless cycle")
    pick(widget, "example", "Your matrix")
    assert pick(widget, "method", "Yours: mine") == ("Yours: mine", "Your matrix")
    assert (widget.state.objective, widget.state.maximize) == (2 + 3 + 3, False)
    assert dict(widget.notes) == {0: "Look"}
    widget.undo()
    assert widget._menu.method["value"] == "Auction"


def test_a_choice_that_cannot_start_says_why_and_changes_nothing(make):
    def fussy(matrix):
        yield State(matrix, [0, 1, 2])

    widget = make(COST, solver=fussy)
    assert pick(widget, "example", "Endless cycle") == ("Yours: fussy", "Your matrix")
    assert widget._menu.remarks[0].startswith("Endless cycle can't start.")
    pick(widget, "method", "Rough cut")
    assert widget._menu.remarks == []


def test_the_menus_are_off_for_an_iterator_and_say_why(make):
    assert "can't be restarted" in make(steps(COST))._menu.why_not
    assert make()._menu.example["value"] == "Southern women"


def test_a_tab_opens_one_panel_while_python_may_open_several(make):
    widget = make(COST)
    widget.open_panels = ["teach", "breakpoints"]
    assert list(widget._drawer.children) == list(
        map(widget._drawer.panel, ["breakpoints", "teach"])
    )
    pick(widget, "tab", "edit")
    assert widget.open_panels == ("edit",)
    pick(widget, "tab", "edit")
    assert widget._drawer.children == ()
