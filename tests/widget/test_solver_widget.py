import gc
import threading
import weakref

import bqplot
import ipywidgets
import numpy as np
import pandas as pd
import pytest
import traitlets

from roughcut_widget import (
    CompareWidget,
    InputError,
    SolverWidget,
    State,
    balance,
    cell_steps,
    cluster_steps,
    examples,
    hungarian,
    optimum,
    solve,
    steps,
)
from roughcut_widget.scene.catalogue import VIEW_NAMES
from roughcut_widget.views.closing import close_all
from roughcut_widget.views.view import View
from roughcut_widget.widget.freeing import collect, register
from roughcut_widget.widget.panels import PANEL_NAMES
from roughcut_widget.widget.throttle import Throttle

MATRIX = examples.random_matrix(9, seed=1)
STATES = list(steps(MATRIX))


def test_it_opens_on_the_southern_women_with_one_state_computed(make):
    widget = make()
    assert (len(widget.history), len(widget.state.names)) == (1, 18)
    assert widget.open_panels == ()


def test_the_buttons_work_from_python(make):
    widget = make(MATRIX)
    widget.step(3)
    widget.back()
    assert (widget.position, widget.state, len(widget.history)) == (2, STATES[2], 4)
    widget.run()
    assert list(widget.history) == STATES
    widget.reset()
    widget.back(5)
    assert widget.position == 0
    widget.play()
    assert widget.playing
    widget.step()
    assert not widget.playing


def test_the_position_can_be_set_observed_and_linked(make):
    widget, slider, seen = make(MATRIX), ipywidgets.IntSlider(), []
    widget.observe(lambda change: seen.append((change.new, widget.state)), "position")
    traitlets.link((widget, "position"), (slider, "value"))
    slider.value = 2
    widget.step()
    assert slider.value == 3
    widget.position = 99
    assert seen == [(2, STATES[2]), (3, STATES[3]), (len(STATES) - 1, STATES[-1])]
    close_all(slider)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("speed", 0),
        ("speed", np.nan),
        ("selected", [9]),
        ("selected", "ab"),
        ("views", ["pie"]),
        ("panels", ["x"]),
        ("notes", {"a": 1}),
    ],
)
def test_a_bad_value_is_refused_by_name(make, name, value):
    widget = make(MATRIX)
    before = getattr(widget, name)
    with pytest.raises(InputError, match=name):
        setattr(widget, name, value)
    assert getattr(widget, name) == before


@pytest.mark.parametrize("source", [MATRIX, steps(MATRIX)])
def test_an_unknown_keyword_raises(source):
    with pytest.raises(TypeError, match="subtration"):
        SolverWidget(source, subtration=0)


def test_an_iterator_plays_in_its_own_grain_and_cannot_be_edited(make):
    widget = make(steps(MATRIX, phases=True), names=list("abcdefghi"))
    widget.step()
    assert (widget.phases, widget.state.phase, widget.state.names[0]) == (True, "select", "a")
    widget.phases = False
    assert (widget.position, widget.state.phase) == (1, "subtract")
    with pytest.raises(InputError, match="can't be restarted"):
        widget.session.edit(subtraction=0)


def test_loading_keeps_the_options_and_a_failed_load_keeps_the_run(make):
    widget = make(MATRIX, maximize=False, start=range(8, -1, -1))
    widget.step()
    widget.selected = [1, 8]
    with pytest.raises(InputError):
        widget.load([[1, 2]])
    assert (widget.position, widget.selected) == (1, (1, 8))
    widget.load([[5, 1], [1, 5]])
    widget.run()
    assert (widget.state.objective, widget.selected) == (2, (1,))


def test_a_file_of_attributes_loads_with_its_remarks(make, tmp_path):
    path = tmp_path / "animals.csv"
    path.write_text("name,fur,legs,kind\ncat,1,4,a\ndog,1,4,a\nhen,0,2,b\n")
    widget = make(path, attributes=True, drop=["kind"])
    widget.run()
    assert widget.state.clusters == ((0, 1), (2,))
    assert "legs" in " ".join(widget.session.current.remarks)


def test_the_matrix_is_read_back_under_its_names(make):
    frame = examples.workers_and_jobs()
    pd.testing.assert_frame_equal(make(frame).matrix, frame, check_dtype=False, check_names=False)


def test_two_widgets_share_nothing(make):
    one, two = make(MATRIX), make(MATRIX)
    one.break_when(lambda state: True)
    one.selected, one.speed, one.matrix_view.order = [1], 30, "cluster"
    two.run()
    assert (one.position, two.state, two.selected, two.speed) == (0, STATES[-1], (), 2)
    assert two.matrix_view.order == "input"


def test_a_hidden_view_still_follows_the_run(make):
    widget = make(MATRIX, views=["objective"])
    view = widget.cluster_view
    widget.step()
    assert isinstance(view.figure, bqplot.Figure)
    assert [item.text for item in view.drawing.layers["marked-names"].items] == list(
        map(str, STATES[1].pair)
    )


def test_a_view_shows_a_bare_state():
    view = View("clusters")
    view.show(State([[1, 5], [7, 2]], [1, 0]))
    assert view.drawing.description == "The clusters: 1 group."
    view.close()


def test_a_clustering_run_gets_the_timeline_and_cluster_order(make):
    widget = make(cluster_steps(examples.planted()))
    assert ("timeline" in widget.views, widget.matrix_view.order) == (True, "cluster")
    widget.load(MATRIX)
    assert ("timeline" in widget.views, widget.matrix_view.order) == (False, "input")


@pytest.mark.slow
def test_closing_a_hundred_widgets_leaves_nothing_open():
    collect()
    before = set(register())
    for count in range(100):
        widget = SolverWidget(examples.random_matrix(1 + count % 40), views=VIEW_NAMES[count % 5])
        widget.step()
        widget.close()
    assert set(register()) == before


@pytest.mark.slow
def test_closing_reaches_every_panel_and_view_and_frees_the_run():
    collect()
    before = set(register())
    widget = SolverWidget(MATRIX)
    widget.open_panels = PANEL_NAMES
    widget.open_panels = ()
    for source in (
        np.eye(50),
        cluster_steps(examples.planted()),
        cell_steps(examples.machine_shop()),
    ):
        widget.load(source)
        widget.run()
    history = weakref.ref(widget.history)
    widget.close()
    widget.close()
    assert set(register()) == before
    del widget
    gc.collect()
    assert history() is None


def test_a_failed_construction_leaves_nothing_open():
    collect()
    before = set(register())
    with pytest.raises(InputError):
        SolverWidget(MATRIX, speed=-1)
    assert set(register()) == before


@pytest.mark.slow
def test_a_thousand_steps_make_no_new_widgets(make):
    widget = make(
        np.add.outer(np.zeros(31), np.arange(31)), subtraction=0, max_steps=1000, views=["matrix"]
    )
    widget.matrix_view.order = "cluster"
    widget.step(2)
    count = len(register())
    for _ in range(998):
        widget.step()
    assert (widget.state.iteration, len(register())) == (1000, count)


def test_a_rush_of_frames_is_thinned_and_ends_with_the_latest():
    painted, latest, done = [], [0], threading.Event()

    def paint():
        painted.append(latest[0])
        if latest[0] == 999:
            done.set()

    throttle = Throttle(paint)
    for latest[0] in range(1000):
        throttle()
    assert done.wait(30)
    assert len(painted) < 500


def test_a_comparison_moves_its_runs_in_step_and_lets_short_ones_wait():
    collect()
    before = set(register())
    race = CompareWidget(
        MATRIX, {"ours": None, "half": {"subtraction": 0.5}, "exact": hungarian}, maximize=False
    )
    race.step(2)
    assert [len(history) for history in race.histories.values()] == [3, 3, 3]
    race.run()
    assert race.states["ours"] == solve(MATRIX, maximize=False)
    assert race.states["exact"].objective == optimum(MATRIX, maximize=False).objective
    assert race.position == max(map(len, race.histories.values())) - 1
    assert len(race.objective_view.drawing.layers["lanes"].curves) == 3
    race.close()
    assert set(register()) == before


def test_a_comparison_pauses_on_a_breakpoint_or_an_error_in_any_run():
    def failing(matrix):
        for _ in range(3):
            yield State(matrix, range(9))
        raise RuntimeError("lost")

    race = CompareWidget(MATRIX, [steps, failing], views=["objective"], speed=8)
    assert (race.views, race.speed) == (("objective",), 8)
    handle = race.break_when(lambda state: state.iteration == 1)
    race.run()
    assert race.position == 1
    handle.remove()
    with pytest.raises(RuntimeError, match="lost"):
        race.run()
    assert race.position == 3
    race.run()
    assert race.states["steps"] == STATES[-1]
    race.close()


def test_a_saved_run_given_as_a_table_points_to_open(make, tmp_path):
    make(MATRIX).save(tmp_path / "run.json")
    with pytest.raises(InputError, match=r"SolverWidget\.open"):
        SolverWidget(tmp_path / "run.json")


def test_attributes_are_maximised_after_costs(make):
    widget = make(MATRIX, maximize=False)
    widget.load(examples.southern_women(), attributes=True)
    assert widget.state.maximize


def test_slips_about_the_direction_are_pointed_out(make):
    def diagonal(matrix):
        yield State(matrix, range(9))

    with pytest.raises(TypeError, match="maximize=False"):
        SolverWidget(MATRIX, minimize=True)
    (remark,) = make(MATRIX, solver=diagonal, maximize=False).session.current.remarks
    assert remark.startswith("diagonal takes no maximize argument")


def test_the_penalty_is_named_while_it_is_in_the_sums(make):
    problem = balance([[np.inf, 1], [2, 3]], maximize=False)
    widget = make(problem, maximize=False)
    assert "with the penalty" in widget.state.message
    for _ in range(2):
        assert widget._controls.status["notice"]["text"].endswith(f"of {problem.values[0, 0]:g}.")
        widget.step()
    assert "penalty" not in widget._controls.status["notice"]["text"]


def test_a_comparison_draws_each_run_under_its_name_and_in_one_look():
    race = CompareWidget([[1, 5], [7, 2]], {"ours": None, "late": {"start": [1, 0]}})
    race.matrix_view.values = "original"
    ours, late, _ = race._stage.children
    assert (ours._pane.title[:7], late._pane.title[:7]) == ("1. ours", "2. late")
    assert (ours._scene.state.objective, late._scene.state.objective) == (3, 12)
    assert ours.values == late.values == "original"
    race.close()


def test_the_last_frame_shows_the_original_values_unless_others_were_chosen(make):
    widget = make(examples.workers_and_jobs())
    widget.run()
    menu = widget.matrix_view._pane
    assert menu.tools[1]["value"] == "original"
    widget.matrix_view.values = "working"
    assert menu.tools[1]["value"] == "working"


def test_a_panel_marks_what_it_points_at_until_the_next_step(make):
    widget = make(MATRIX)
    point = {"action": "point", "arguments": {"rows": [4, 99], "cell": [4, 2]}}
    widget._drawer.panel("teach")._receive(None, point, [])
    names = widget.cluster_view.drawing.layers["marked-names"].items
    assert ([name.text for name in names], widget.selected) == (["4"], ())
    assert widget.matrix_view.look.cell == (4, 2)
    widget.step()
    assert widget.matrix_view.look.cell is None
