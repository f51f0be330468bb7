import io
import json
import re

import numpy as np
import pytest
from openpyxl import Workbook

from roughcut_widget import SolverWidget, hungarian, optimum
from roughcut_widget.saved.runs import run_bytes

JOBS = ",Lift,Dig\nCrane,1,inf\nDigger,inf,2\nTruck,8,9\n"
ANIMALS = "name,fur,wings,type\ncat,1,0,a\ndog,1,0,a\nowl,0,1,b\nhen,0,1,b\nbat,1,1,a\n"
PYTHON = re.compile(r"\w=\D|\bpass\b|DataFrame|pandas|balance\(|NaN", re.IGNORECASE)


@pytest.fixture
def widget():
    made = SolverWidget([[4, 5], [4, 5]], views=[])
    made.open_panels = ["upload"]
    yield made
    made.close()


@pytest.fixture
def panel(widget):
    return widget._drawer.panel("upload")


def give(panel, data, **choices):
    panel.act("file", name="table", data=data.encode() if isinstance(data, str) else data)
    for name, value in choices.items():
        panel.act("choose", **{name: value})
    assert not panel.error
    json.dumps(panel.data, allow_nan=False)
    return panel.data["form"]


def load(panel):
    panel.act("load")
    assert (panel.error, panel.data["loaded"]) == ("", True)


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_a_file_is_previewed_and_only_the_button_loads_it(widget, panel):
    form = give(panel, ";Lift;Dig\nCrane;1,5;4\n<b>x</b>;3;2\n")
    assert form["format"] == "text with semicolons, UTF-8"
    assert form["corner"] == {
        "shape": [2, 2],
        "names": ["Crane", "<b>x</b>"],
        "columns": ["Lift", "Dig"],
        "cells": [["1.5", "4"], ["3", "2"]],
    }
    assert widget.matrix.tolist() == [[4, 5], [4, 5]]
    load(panel)
    assert widget.matrix.to_numpy().tolist() == [[1.5, 4], [3, 2]]
    widget.undo()
    assert (widget.matrix.tolist(), panel.data["loaded"]) == ([[4, 5], [4, 5]], False)


def test_the_readers_notes_become_the_runs_remarks(widget, panel):
    form = give(panel, ";a;b\nr;1,234;2\nq;3;4")
    load(panel)
    note = "'1,234' was read as 1.234. If it means 1234, set “Decimal mark” to Point."
    assert form["notes"] == widget._menu.remarks == [note]
    panel.act("choose", decimal=".")
    assert not panel.data["loaded"]
    load(panel)
    assert (widget.matrix.iloc[0, 0], widget.session.current.remarks) == (1234, ())


@pytest.mark.parametrize("text", ["1,0\n1,1", ",a,b\nr,true,false\ns,true,true"])
@pytest.mark.parametrize(("kind", "corner"), [("matrix", 1), ("attributes", -0.25)])
def test_a_square_table_of_zeros_and_ones_waits_for_the_user(widget, panel, text, kind, corner):
    before = widget.session.current
    assert give(panel, text)["running"]["kind"]["value"] is None
    panel.act("load")
    assert "“Read as”" in panel.error
    assert widget.session.current is before
    panel.act("choose", kind=kind)
    load(panel)
    assert (widget.state.matrix[0, 0], widget.session.current.remarks) == (corner, ())


def test_a_table_that_becomes_square_waits_too(panel):
    assert give(panel, ",a,b,c\nr,1,0,1\ns,0,1,1")["running"]["kind"]["value"] == "attributes"
    panel.act("leave_out", column=2)
    assert panel.data["form"]["running"]["kind"]["value"] is None


def test_workers_and_jobs_are_balanced_and_the_result_names_who_is_left_out(widget, panel):
    form = give(panel, JOBS, maximize=False)
    assert "“Balance”" in form["fault"]
    hint = "adds 1 dummy column and a penalty on 2 forbidden cells"
    assert form["running"]["balance"]["hint"] == hint
    panel.act("choose", balance=True)
    load(panel)
    widget.run()
    assert (widget.state.objective, widget.state.problem.forbidden.sum()) == (3, 2)
    assert "Left out, on a dummy: Truck." in widget.state.message


@pytest.mark.parametrize(
    ("text", "maximize"),
    [
        (JOBS, False),
        (JOBS.replace("inf", "-inf"), True),
        ("2\n4 5 6\n7", False),
        ("4,5\n7,6", True),
    ],
)
def test_the_file_suggests_costs_or_gains(panel, text, maximize):
    assert give(panel, text)["running"]["maximize"]["value"] is maximize


def test_similarities_are_maximised_after_a_run_on_costs(widget, panel):
    widget.load([[1, 2], [3, 4]], maximize=False)
    give(panel, ANIMALS)
    load(panel)
    assert widget.state.maximize


def test_a_classic_solver_stays_and_the_menu_says_so(widget, panel):
    widget.load([[1, 2], [3, 4]], solver=hungarian)
    assert give(panel, ANIMALS)["running"]["task"]["options"][0][1] == "The present solver"
    load(panel)
    assert widget.session.current.recipe.solver is hungarian


def test_an_attribute_table_gives_the_clusters_asked_for(widget, panel):
    form = give(panel, ANIMALS.removesuffix("bat,1,1,a\n"), task="clusters", n_clusters="9")
    assert "from 1 to 4" in form["fault"]
    panel.act("choose", n_clusters=" 2")
    load(panel)
    widget.run()
    assert widget.state.clusters == ((0, 1), (2, 3))
    assert "'type' (2 values: a and b)" in widget.session.current.remarks[0]


def test_machine_cells_need_the_category_left_out(widget, panel):
    assert "part 'type' is 'a'" in give(panel, ANIMALS, task="cells")["fault"]
    panel.act("leave_out", column=2)
    load(panel)
    assert widget.state.column_names == ("fur", "wings")


def test_one_of_two_columns_of_the_same_name_can_be_left_out(widget, panel):
    assert give(panel, ",a,a,b\nr,1,2,3\ns,4,5,6")["columns"] == ["a (0)", "a (1)", "b"]
    for column, out in ((0, True), (1, True), (0, False)):
        panel.act("leave_out", column=column, out=out)
    load(panel)
    assert widget.matrix.to_numpy().tolist() == [[1, 3], [4, 6]]


def test_a_column_stays_left_out_when_the_others_shift(panel):
    give(panel, ANIMALS)
    panel.act("leave_out", column=2)
    panel.act("choose", names=False)
    assert panel.data["form"]["corner"]["columns"] == ["name", "fur", "wings"]


def test_any_column_can_hold_the_names(widget, panel):
    give(panel, "a,code,b\n5,70,2\n3,41,9", names=False)
    panel.act("choose", names=1)
    load(panel)
    assert widget.state.names == ("70", "41")
    assert widget.matrix.to_numpy().tolist() == [[5, 2], [3, 9]]


def test_what_was_said_of_one_sheet_is_not_assumed_of_another(widget, panel):
    form = give(panel, workbook(One=[[1, 0], [0, 1]], Two=[[0, 1], [1, 1]]), kind="matrix")
    assert (form["reading"]["sheet"]["value"], form["fault"]) == ("One", "")
    panel.act("choose", sheet="Two")
    assert panel.data["form"]["running"]["kind"]["value"] is None
    panel.act("choose", kind="matrix")
    load(panel)
    assert widget.matrix.tolist() == [[0, 1], [1, 1]]


def test_an_unreadable_sheet_still_offers_the_others(widget, panel):
    form = give(panel, workbook(Sums=[[1, 2, "=1+1"], [3, 4, "=2+2"]], Costs=[[7, 5], [2, 9]]))
    assert (form["corner"], bool(form["fault"])) == (None, True)
    assert [name for name, _ in form["reading"]["sheet"]["options"]] == [None, "Sums", "Costs"]
    panel.act("choose", sheet="Costs")
    load(panel)
    assert widget.matrix.tolist() == [[7, 5], [2, 9]]


def test_every_encoding_on_offer_is_one_that_the_reader_takes(panel):
    for encoding, _ in give(panel, "4,5\n7,6")["reading"]["encoding"]["options"][1:]:
        form = give(panel, ",a,b\nr,4,5\ns,7,6".encode(encoding), encoding=encoding)
        assert form["corner"]["names"] == ["r", "s"], encoding


@pytest.mark.parametrize(
    ("data", "choices", "mend"),
    [
        ("", {}, "empty"),
        ("a,b\n", {}, "set “Top row” to Values"),
        (b"PAR1\x15", {}, "damaged"),
        (",a,b\nZoë,1,2".encode("cp1252"), {"encoding": "utf-8"}, "set “Encoding” to Western"),
        (",a,b\nr,1,\ns,2,3", {}, "set “Blank cells” to Forbidden"),
        (",a,b\nr,1,x\ns,2,3", {}, "set “Blank cells” to Forbidden"),
        (",a,b\nr,1,inf\ns,2,3", {}, "tick “Balance”"),
        (JOBS, {}, "set “Read as” to Attribute table"),
        (JOBS, {"balance": True, "maximize": True}, "set “Values” to Costs"),
        (JOBS.replace("inf", "-inf"), {"balance": True, "maximize": False}, "“Values” to Gains"),
        (",a,b,c,mood\nr,1,4,2,ok", {}, "use “Leave out”"),
        (ANIMALS, {"task": "cells"}, "part 'type' is 'a'"),
        (JOBS, {"capacity": "two"}, "such as Bees=2"),
        (JOBS, {"missing": "number"}, "give a number"),
        (ANIMALS, {"drop": (0, 1, 2)}, "Every column is left out"),
        ('{"format": "roughcut-run"', {}, "damaged"),
    ],
)
def test_a_fault_is_told_in_the_panels_terms_and_the_run_stays(widget, panel, data, choices, mend):
    widget.step()
    before = widget.session.current
    fault = give(panel, data, **choices)["fault"]
    assert mend in fault
    assert not PYTHON.search(fault)
    panel.act("load")
    assert panel.error == fault
    assert (widget.session.current, widget.position) == (before, 1)


def follow(panel, button):
    offers = [told for told in panel.data["form"]["told"] if told.get("button") == button]
    panel.act("choose", **json.loads(json.dumps(offers[0]["choices"])))


@pytest.mark.parametrize(
    ("text", "buttons", "total"),
    [
        (
            "name,first,second\nIda,Owls,Bees\nJon,Owls,Moss\nKit,Moss,Owls",
            ["Set “Layout” to Ranked choices", "Set “Blank cells” to Forbidden"],
            4,
        ),
        (",a,b\nr,1,\ns,2,3", ["Set “Blank cells” to A number"], 102),
        (",a,b,c\na,,4,7\nb,4,,2\nc,7,2,", ["Tick “Pair no row with itself”"], 13),
        (",a,b,c,mood\nr,1,4,2,ok", ["Leave out", "Tick “Balance”"], 4),
        ("Van,N,S\n412,7,3\n977,4,8\n305,6,5", ["Tick “Balance”"], 15),
        ("1,0\n1,1", ["Set “Read as” to Matrix"], 2),
    ],
)
def test_a_fault_offers_the_choice_that_settles_it(widget, panel, text, buttons, total):
    give(panel, text)
    for button in buttons:
        assert panel.data["form"]["fault"]
        follow(panel, button)
    load(panel)
    assert optimum(widget.state.problem, maximize=widget.state.maximize).objective == total


def test_capacities_are_typed_by_name(widget, panel):
    give(panel, ",Bees,Moss\nIda,1,2\nJon,1,3\nKit,1,2", maximize=False, capacity="2, Moss=1")
    load(panel)
    assert widget.state.column_names == ("Bees", "Bees", "Moss")


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        (",a,b,c,d\na,0,1,9,8\nb,1,0,9,9\nc,9,9,0,2\nd,8,9,2,0", {"kind": "distance"}),
        (
            "name,kg,legs,coat\na,1.5,1,fur\nb,1.7,2,fur\nc,9.5,8,none\nd,9.9,9,none",
            {"kind": "attributes", "task": "clusters", "measurements": True},
        ),
    ],
)
def test_distances_and_measurements_are_clustered(widget, panel, text, choices):
    give(panel, text, **choices)
    load(panel)
    widget.run()
    assert widget.state.clusters == ((0, 1), (2, 3))


def test_a_widget_takes_a_layout_and_the_rules(widget):
    rows = [["Ida", "Owls", "Bees"], ["Jon", "Owls", "Moss"], ["Kit", "Owls", "Moss"]]
    widget.load(rows, layout="choices", missing="forbid", capacity=2, maximize=False, finish=True)
    widget.run()
    assert widget.state.objective == 4


def test_pieces_are_joined_and_those_of_an_abandoned_file_are_passed_over(panel):
    panel.act("begin", token="old", name="old.csv", size=7)
    panel.act("begin", token="new", name="new.csv", size=7)
    panel.act("piece", token="old", at=0, data=b"9,9\n")
    panel.act("piece", token="new", at=0, data=b"4,5\n")
    panel.act("piece", token="new", at=0, data=b"4,5\n")
    assert (panel.data["transfer"]["received"], panel.data["form"]) == (4, None)
    panel.act("piece", token="new", at=4, data=b"7,6")
    assert panel.data["form"]["corner"]["cells"] == [["4", "5"], ["7", "6"]]


def test_a_file_past_every_limit_is_not_begun(panel):
    panel.act("begin", token="a", name="huge.csv", size=5 * 10**9)
    assert ("limit" in panel.error, panel.data["transfer"]) == (True, None)


def test_a_long_thin_matrix_is_not_padded_for_the_preview(panel, monkeypatch):
    monkeypatch.setattr("roughcut_widget.inputs.sources.balance", None)
    file = io.BytesIO()
    np.save(file, np.arange(30_000.0).reshape(-1, 2))
    form = give(panel, file.getvalue(), balance=True)
    assert (form["corner"]["shape"], len(form["corner"]["cells"])) == ([15_000, 2], 4)


def test_a_saved_run_opens_at_its_step_with_its_notes(widget, panel):
    other = SolverWidget([[1, 5], [7, 2]], names=["a", "b"], notes={1: "Here"}, views=[])
    other.step()
    form = give(panel, run_bytes(other.session.current))
    other.close()
    assert form["format"] == "saved run of 2 steps, with 1 note"
    assert (form["corner"]["names"], widget.position) == (["a", "b"], 0)
    load(panel)
    assert (widget.position, widget.state.objective, widget.notes) == (1, 12, {1: "Here"})
