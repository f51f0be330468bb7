import json
import os
import stat
from pathlib import Path

import numpy as np
import pytest

from roughcut_widget import InputError, InputWarning, SolverWidget, State, solve
from roughcut_widget.clustering.traits import sets_apart
from roughcut_widget.playback import ending
from roughcut_widget.playback.findings import findings
from roughcut_widget.saved import runs
from roughcut_widget.saved.runs import is_saved_run, read_run
from roughcut_widget.scene.explanation.step import explanation_of
from tests.runs_of_every_kind import AWKWARD, CYCLE, GAINS, KINDS, endless, failing, measured

VERSION_1 = Path(__file__).parent / "version_1"
FILES = sorted(VERSION_1.parent.glob("version_*/*.json"))
PLAIN = (
    *("phase", "iteration", "objective", "stop", "message", "method", "line", "names"),
    *("column_names", "clusters", "pair", "differences", "increment", "column", "amount"),
    *("rows", "forced", "maximize", "options", "regrouped", "feasible"),
    *("covered_rows", "covered_columns", "bound", "pencil", "output", "callers", "lines_run"),
    "faults",
)
ARRAYS = ("assignment", "offsets", "row_offsets", "matrix", "table", "machine_cells", "part_cells")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.json"


def reopened(widget, path):
    widget.save(path)
    return SolverWidget.open(path, views=[])


def facts(state):
    """All that a state tells, with its arrays to the last bit."""
    arrays = [getattr(state, name).tobytes() for name in ARRAYS if hasattr(state, name)]
    if isinstance(state, State):
        seen = state.variables
        arrays += [(name, seen.text(name), seen.change(name)) for name in seen]
        arrays += [seen.function, state.problem.capacities, np.array(state.duals or []).tobytes()]
    return [getattr(state, name, None) for name in PLAIN] + arrays


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_run_replays_equal_in_both_grains_and_saves_the_same(kind, path, tmp_path):
    widget = KINDS[kind](views=[])
    before = widget.position, widget.phases, facts(widget.state)
    again = reopened(widget, path)
    assert (widget.position, widget.phases, facts(widget.state)) == before
    assert (again.position, again.phases, facts(again.state)) == before
    assert again.notes == widget.notes
    again.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == path.read_bytes()
    assert [it.text for it in findings(again.history)] == [
        it.text for it in findings(widget.history)
    ]
    assert again.history.done == widget.history.done == ("failing" not in kind)
    for phases in (True, False):
        widget.history.phases = again.history.phases = phases
        assert [*map(facts, again.history)] == [*map(facts, widget.history)]
    last = len(widget.history) - 1
    for at in range(max(0, last - 12), last + 1):
        shown = [explanation_of(it.history, at, failed=True) for it in (widget, again)]
        assert shown[0] == shown[1]


@pytest.mark.parametrize(
    "matrix", [[[0.1, -0.0], [5e-324, 1 / 3]], [[-0.0, 1], [2, 3]], [[1e300, 3e299], [-1e300, 0]]]
)
def test_floats_come_back_to_the_last_bit(matrix, path):
    assert reopened(SolverWidget(matrix), path).matrix.tobytes() == np.array(matrix).tobytes()


def test_any_text_comes_back(path):
    names = ["\ud83d", 'a\x00"\\', "\u2028🙂"]
    again = reopened(SolverWidget(CYCLE, names=names, notes={1: "\r\n".join(names)}), path)
    assert (again.state.names, again.notes[1]) == (tuple(names), "\r\n".join(names))


def test_dummies_forbidden_cells_and_remarks_come_back(path):
    again = reopened(KINDS["balanced"](), path)
    assert again.matrix.to_numpy().tolist() == [[4.1, np.inf], [2, 3], [np.inf, 9]]
    assert again.state.problem.dummy_columns == (2,)
    assert "attributes=True" in reopened(SolverWidget(np.eye(2)), path).session.current.remarks[0]


def test_steps_are_stored_as_changes(path):
    SolverWidget(np.random.default_rng(0).integers(0, 9, (200, 200))).save(path)
    steps = json.loads(path.read_bytes())["steps"]
    assert len(steps) > 50
    assert all(len(step["assignment"]["at"]) == 2 for step in steps[1:-1])


def test_a_reopened_rough_cut_can_be_forced_finished_and_edited(path):
    again = reopened(SolverWidget(CYCLE, subtraction=np.float32(0.5), max_steps=np.int8(9)), path)
    again.force(0, 1)
    assert again.state.assignment.tolist() == [1, 0, 2]
    again.undo()
    again.run()
    again.finish()
    assert again.state.objective == 15
    again.session.edit(maximize=False)
    assert (again.state.maximize, again.state.options.subtraction) == (False, 0.5)


def test_a_reopened_custom_run_says_why_it_cannot_be_changed(path):
    again = reopened(KINDS["custom"](), path)
    assert json.loads(path.read_bytes())["options"] == {
        "pick": f"<{type(np.argmin).__name__}>",
        "effort": "inf",
    }
    with pytest.raises(InputError, match="saved solver"):
        again.force(0, 1)
    with pytest.raises(InputError, match="saved solver"):
        again.session.edit(maximize=False)


def test_a_solvers_error_is_met_again_at_the_same_step(path):
    again = reopened(SolverWidget(GAINS, solver=failing), path)
    with pytest.raises(InputError, match=r"KeyError: 'lost <b>row</b>'. In failing, line"):
        again.run()
    assert again.position == 1


def test_an_endless_solver_is_cut_off_openly_and_at_the_same_step_each_time(path, monkeypatch):
    monkeypatch.setattr(ending, "RUN_LIMIT", 100)
    widget = SolverWidget([[1, 2], [3, 5]], solver=endless)
    for _ in range(2):
        with pytest.warns(InputWarning, match="not ended after 100 steps"):
            widget.save(path)
    again = SolverWidget.open(path)
    assert (widget.position, len(again.history)) == (0, 101)
    with pytest.raises(InputError, match="cut off"):
        again.step(101)


def test_a_rough_cut_that_was_cut_off_goes_on_when_reopened(path, monkeypatch):
    monkeypatch.setattr(ending, "RUN_LIMIT", 10)
    options = {"subtraction": 0, "max_steps": 100}
    with pytest.warns(InputWarning, match="cut off"):
        again = reopened(SolverWidget([[4, 5], [4, 5]], **options), path)
    again.run()
    assert again.state == solve([[4, 5], [4, 5]], **options)


def test_saving_shows_the_length_of_the_run_on_the_scrubber(path):
    widget = SolverWidget(GAINS)
    widget.save(path)
    assert widget._controls.status["extent"] == 3


def test_open_takes_how_to_show_the_run_and_nothing_else(path):
    SolverWidget(GAINS).save(path)
    assert SolverWidget.open(str(path), views=["matrix"]).views == ("matrix",)
    with pytest.raises(TypeError, match="maximize"):
        SolverWidget.open(path, maximize=False)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_what_an_editor_does_to_a_file_is_harmless(encoding, path):
    KINDS["forced"]().save(path)
    text = json.dumps(json.loads(path.read_bytes()), indent=4, sort_keys=True, ensure_ascii=False)
    data = text.replace("\n", "\r\n").encode(encoding)
    assert is_saved_run(data)
    assert read_run(data).history[0].names == tuple(AWKWARD)


@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}-{file.stem}")
def test_the_files_of_each_version_open_and_play(file):
    widget, kind = SolverWidget.open(file, views=[]), file.stem
    widget.phases = False
    written = json.loads(file.read_bytes())["steps"]
    if kind == "cut_in_an_exchange":
        written = written[:-2]
    told = [(step["message"], step["objective"]) for step in written]
    assert [(state.message, state.objective) for state in widget.history] == told
    widget.position = len(told) - 1
    assert widget.state.message == told[-1][0]


def test_a_version_1_file_holds_the_run_that_was_worked_on_paper():
    widget = SolverWidget.open(VERSION_1 / "finished.json")
    assert [(s.phase, s.objective, s.assignment.tolist()) for s in widget.history] == [
        ("start", 9, [0, 1, 2]),
        ("rotate", 15, [1, 2, 0]),
        ("stop", 15, [1, 2, 0]),
    ]
    assert (widget.position, widget.matrix.tolist()) == (1, CYCLE)


def test_a_version_2_file_holds_variables_and_output_as_text():
    history = SolverWidget.open(VERSION_1.parent / "version_2/traced.json", views=[]).history
    last = history[-1].variables
    assert (last["assignment"], last["label"]) == ("[3, 3, 3, 0, 4]", "'</script><b>'")
    assert "".join(state.output for state in history).splitlines()[:2] == [
        "</script><b> 0",
        "</script><b> 1",
    ]
    assert "gives column 3 twice: to row 0 and row 1" in findings(history)[-1].text


def test_what_sets_a_cluster_apart_comes_back(path):
    widget = measured(views=[])
    before = sets_apart(reopened(widget, path).history[-1], 0)
    assert before
    assert before == sets_apart(widget.history[-1], 0)


def test_a_rough_cut_saved_under_other_pseudocode_is_still_the_rough_cut():
    document = json.loads((VERSION_1 / "rough_cut.json").read_bytes())
    document["steps"][0]["method"]["pseudocode"].append("an older line")
    widget = SolverWidget(read_run(json.dumps(document).encode()))
    widget.force(0, 1)
    assert widget.state.forced


def test_a_run_too_large_to_reopen_is_not_written(path, monkeypatch):
    monkeypatch.setattr(runs, "MAX_CELLS", 24)
    widget = SolverWidget(GAINS)
    with pytest.raises(InputError, match="25 cells"):
        widget.save(path)
    assert (len(widget.history), path.exists()) == (1, False)


def test_a_state_of_the_users_own_can_be_saved_alone(path):
    assert reopened(SolverWidget([State(GAINS, [4, -1, 0, 1, 2])]), path).state.objective == 18


# Writing


@pytest.mark.parametrize("failing_call", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("method", "name"),
    [("save", "a.json"), ("export_html", "a.html"), ("export_picture", "a.svg")],
)
def test_a_failed_write_leaves_the_old_file_and_no_other(
    method, name, failing_call, tmp_path, monkeypatch
):
    def full(*_):
        raise OSError(28, "No space left on device")

    (tmp_path / name).write_text("old")
    monkeypatch.setattr(os, failing_call, full)
    with pytest.raises(OSError, match=f"No space left.*{name}"):
        getattr(SolverWidget(CYCLE), method)(tmp_path / name)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {name: "old"}


@pytest.mark.skipif(os.name != "posix", reason="POSIX permissions and links")
def test_permissions_are_ordinary_and_links_are_followed(path, tmp_path):
    widget, plain, link = SolverWidget(CYCLE), tmp_path / "plain", tmp_path / "link.json"
    plain.touch()
    widget.save(path)
    assert path.stat().st_mode == plain.stat().st_mode
    path.write_text("old")
    path.chmod(0o640)
    link.symlink_to(path)
    widget.save(link)
    assert link.is_symlink()
    assert is_saved_run(path.read_bytes())
    assert stat.S_IMODE(path.stat().st_mode) == 0o640


@pytest.mark.parametrize(
    ("name", "complaint"),
    [(".", "is a folder"), ("absent/a", "no folder"), (None, "name of a file")],
)
def test_a_path_that_cannot_be_written_is_refused(name, complaint, tmp_path):
    with pytest.raises(InputError, match=complaint):
        SolverWidget(CYCLE).save(name and tmp_path / name)
