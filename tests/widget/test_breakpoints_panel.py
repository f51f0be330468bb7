from functools import partial

import numpy as np
import pytest

from roughcut_widget import cell_steps, examples

# Rows 0 and 1 exchange, and then rows 1 and 2.
WORKED = [[1, 7, 2], [3, 4, 5], [4, 0, 3]]


@pytest.fixture
def opened(unfolding):
    return partial(unfolding("breakpoints"), views=[])


def labels(panel):
    return [item["label"] for item in panel.data["breakpoints"]]


def hits(panel):
    return [(hit["place"], hit["labels"]) for hit in panel.data["hits"]]


@pytest.mark.parametrize("phases", [False, True])
@pytest.mark.parametrize(
    ("matrix", "fields", "label", "exchange"),
    [
        (WORKED, {"kind": "exchange", "number": " 2 "}, "exchange 2", 2),
        (WORKED, {"kind": "moves", "row": 2}, "row 2 moves", 2),
        (WORKED, {"kind": "together", "row": 2, "other": 0}, "row 0 and row 2 share a cluster", 2),
        ([[4, 5], [4, 5]], {"kind": "zero"}, "a zero increment", 1),
        (examples.splits_a_cluster(), {"kind": "splits"}, "a cluster splits", 4),
    ],
)
def test_each_kind_pauses_once_where_it_should(opened, matrix, fields, label, exchange, phases):
    widget, panel = opened(matrix, phases=phases)
    panel.act("add", **fields)
    widget.run()
    assert (widget.state.iteration, widget.state.stop) == (exchange, None)
    widget.run()
    assert widget.state.stop is not None
    assert hits(panel) == [(f"exchange {exchange}" + " · assign" * phases, label)]


def test_breakpoints_from_python_are_listed_and_can_be_removed(opened):
    widget, panel = opened(WORKED)
    widget.break_when(lambda state: state.objective > 10, "over ten")
    panel.act("add", kind="exchange", number="2")
    assert labels(panel) == ["over ten", "exchange 2"]
    key = panel.data["breakpoints"][0]["key"]
    panel.act("remove", key=key)
    panel.act("remove", key=key)
    widget.run()
    assert (labels(panel), widget.state.iteration) == (["exchange 2"], 2)


def test_a_hit_can_be_jumped_to_and_hits_can_be_cleared(opened):
    widget, panel = opened(WORKED)
    panel.act("add", kind="moves", row=1)
    for _ in range(3):
        widget.run()
    panel.act("jump", time=panel.data["hits"][0]["time"])
    assert widget.position == 1
    assert [hit["here"] for hit in panel.data["hits"]] == [True, False]
    panel.act("clear")
    assert (hits(panel), labels(panel)) == ([], ["row 1 moves"])


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        *(
            ({"kind": "exchange", "number": number}, "Give a whole number from 1")
            for number in ("", "0", "-1", "1.5", "two", "²", "9" * 5000)
        ),
        ({"kind": "together", "row": 1, "other": 1}, "two that differ"),
        ({"kind": "moves", "row": 3}, "from 0 to 2"),
        ({"kind": "splits"}, "set already"),
    ],
)
def test_a_bad_breakpoint_is_refused_with_the_reason(opened, fields, reason):
    _, panel = opened(WORKED)
    panel.act("add", kind="splits")
    panel.act("add", **fields)
    assert reason in panel.error
    assert labels(panel) == ["a cluster splits"]


def test_a_breakpoint_follows_its_object_through_edits(opened):
    widget, panel = opened([[9, 0, 0], [0, 1, 5], [0, 5, 1]], names=["a", "b", "c"])
    panel.act("add", kind="moves", row=2)
    panel.act("add", kind="moves", row=0)
    widget._drawer.panel("edit").act("remove", index=0)
    assert [item["idle"] for item in panel.data["breakpoints"]] == [False, True]
    widget.run()
    assert hits(panel) == [("exchange 1", "c moves")]


def test_repeated_names_are_told_apart(opened):
    widget, panel = opened(WORKED, names=["frog", "newt", "frog"])
    assert panel.axes["rows"] == ["frog (row 0)", "newt", "frog (row 2)"]
    panel.act("add", kind="moves", row=2)
    widget.run()
    assert hits(panel) == [("exchange 2", "frog (row 2) moves")]


def test_machine_cells_take_every_kind_but_the_increment(opened):
    table = examples.machine_shop(noise=0.2)
    cells = np.array([state.machine_cells for state in cell_steps(table)])
    step, machine = np.argwhere(cells[1:] != cells[:-1])[0].tolist()
    widget, panel = opened(cell_steps(table))
    panel.act("add", kind="zero")
    assert "no increments" in panel.error
    panel.act("add", kind="moves", row=machine)
    widget.run()
    assert hits(panel) == [(f"step {step + 1}", f"{table.index[machine]} moves")]
