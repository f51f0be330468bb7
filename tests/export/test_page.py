import base64
import json
import re
import zlib
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image

from roughcut_widget import CompareWidget, InputWarning, SolverWidget, steps
from roughcut_widget.cli import main
from roughcut_widget.playback import ending
from tests.runs_of_every_kind import AWKWARD, CYCLE, GAINS, KINDS, endless


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.html"


def reel_in(path):
    packed = re.search(r'id="roughcut-drawn">([^<]*)', path.read_text("utf-8"))[1]
    return json.loads(zlib.decompress(base64.b64decode(packed)))


def exported(widget, path):
    widget.export_html(path)
    return reel_in(path)


def messages(frames):
    return [frame["words"]["message"] for frame in frames]


@pytest.mark.slow
def test_the_18_object_example_is_under_150_kb_with_its_phases(path):
    assert len(exported(SolverWidget(), path)["grains"]) == 2
    assert path.stat().st_size < 150_000


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_run_has_all_its_states_and_stays_where_it_was(kind, path):
    widget = KINDS[kind]()
    before = widget.position, widget.phases
    page = exported(widget, path)
    assert (widget.position, widget.phases) == before
    assert messages(page["grains"][0]) == [state.message for state in widget.history.wholes]
    assert messages(page["grains"][page["opening"]["grain"]]) == [
        state.message for state in widget.history
    ]
    assert [view["name"] for view in page["views"]] == list(widget.views)
    assert ("timeline" in widget.views) == (kind in ("clustering", "measured"))


def test_the_page_has_the_widgets_views_order_values_and_speed(path):
    widget = SolverWidget(GAINS, views=["matrix", "timeline"], speed=8)
    widget.matrix_view.order, widget.matrix_view.values = "cluster", "increments"
    page = exported(widget, path)
    titles = [view["title"] for view in page["grains"][0][1]["views"]]
    assert titles == ["Matrix: increments, cluster order", "Membership over time"]
    assert page["speed"] == 8


def test_names_notes_and_a_solvers_name_open_no_tag(path):
    def solver(matrix):
        for state in steps(matrix):
            yield state.replace(method=type(state.method)("</title><script>"))

    SolverWidget(GAINS, solver=solver, names=AWKWARD, notes={0: "<img src=x>"}).export_html(path)
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.append(tag)
    parser.handle_comment = pytest.fail
    parser.feed(path.read_text("utf-8"))
    assert (tags.count("script"), {"b", "img"} & set(tags)) == (2, set())


def test_a_solvers_error_stands_on_the_last_step(path):
    notices = [
        frame["words"]["notice"] for frame in exported(KINDS["failing"](), path)["grains"][0]
    ]
    assert notices[0] is None
    assert "KeyError" in notices[1]["text"]


@pytest.mark.slow
def test_a_long_run_loses_its_phases_first_and_says_so(path, monkeypatch):
    monkeypatch.setattr("roughcut_widget.export.frames.MOST_FRAMES", 8)
    monkeypatch.setattr("roughcut_widget.export.frames._FEWEST_FRAMES", 8)
    with pytest.warns(InputWarning, match="phases"):
        page = exported(SolverWidget(GAINS, phases=True, views=["objective"]), path)
    assert (len(page["grains"]), page["opening"]["grain"]) == (1, 0)
    assert "phases" in page["remarks"][0]


@pytest.mark.slow
def test_a_longer_run_is_thinned_openly_and_keeps_its_ends_and_noted_steps(path, monkeypatch):
    monkeypatch.setattr("roughcut_widget.export.frames.MOST_FRAMES", 20)
    monkeypatch.setattr(ending, "RUN_LIMIT", 500)
    with pytest.warns(InputWarning, match="20 of its 501 states"):
        page = exported(SolverWidget([[1, 2], [3, 5]], solver=endless, notes={7: "Here"}), path)
    frames = page["grains"][0]
    assert [frame["time"] for frame in (*frames[:2], frames[-1])] == [0, 7, 500]
    assert "cut off" in frames[-1]["words"]["notice"]["text"]
    assert "20 of its 501 states" in page["remarks"][0]


@pytest.mark.slow
def test_101_objects_keep_every_phase_in_under_a_megabyte(path):
    widget = SolverWidget(np.random.default_rng(0).random((101, 101)), phases=True)
    assert len(exported(widget, path)["grains"][1]) == len(widget.history) > 200
    assert path.stat().st_size < 10**6


@pytest.mark.parametrize(
    ("flags", "options"),
    [([], {}), (["--finish"], {"finish": True}), (["--minimize"], {"maximize": False})],
)
def test_the_export_command_writes_the_run_of_a_file(flags, options, path, tmp_path, capsys):
    (tmp_path / "cycle.csv").write_text("3,5,0\n0,3,5\n5,0,3\n")
    assert main(["export", str(tmp_path / "cycle.csv"), "-o", str(path), *flags]) == 0
    assert messages(reel_in(path)["grains"][0]) == [s.message for s in steps(CYCLE, **options)]
    assert str(path) in capsys.readouterr().out


def test_the_export_command_takes_attributes(path, tmp_path):
    (tmp_path / "pets.csv").write_text("name,fur,fins\ncat,1,0\ncod,0,1\ndog,1,0\neel,0,1\n")
    assert main(["export", str(tmp_path / "pets.csv"), "--attributes", "-o", str(path)]) == 0
    assert "cat and dog" in messages(reel_in(path)["grains"][0])[1]


@pytest.mark.slow
def test_a_comparisons_picture_and_gif_hold_every_run_to_the_end_of_the_longest(tmp_path):
    race = CompareWidget(CYCLE, {"short": None, "long": {"finish": True}})
    race.export_gif(tmp_path / "race.gif", scale=0.25)
    with Image.open(tmp_path / "race.gif") as gif:
        assert gif.n_frames == len(list(steps(CYCLE, finish=True))) > len(list(steps(CYCLE)))
    race.export_picture(tmp_path / "race.svg")
    titles = re.findall(
        r">(short|long): [^<]*</text></g><g transform", (tmp_path / "race.svg").read_text("utf-8")
    )
    assert titles == ["short", "long"]


@pytest.mark.parametrize(("setting", "is_embedded"), [("1", True), ("0", False), ("", False)])
def test_the_static_setting_displays_the_embedded_page(setting, is_embedded, monkeypatch, capsys):
    monkeypatch.setenv("ROUGHCUT_STATIC", setting)
    for widget in (SolverWidget([[7]]), CompareWidget([[7]], {"a": None, "b": None})):
        widget._ipython_display_()
        assert ("Embedded" in capsys.readouterr().out) == is_embedded
