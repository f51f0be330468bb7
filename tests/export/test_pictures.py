import base64
import io
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
import resvg_py
from PIL import Image, ImageSequence

from roughcut_widget import (
    CompareWidget,
    InputError,
    InputWarning,
    SolverWidget,
    cluster_steps,
    examples,
    solve,
    steps,
)
from roughcut_widget.export import pictures, raster
from roughcut_widget.export.pictures import export_picture
from roughcut_widget.scene.palette import LEVELS, SEQUENTIAL
from tests.runs_of_every_kind import AWKWARD, CYCLE, GAINS, KINDS

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def texts(path, view=None):
    root = ElementTree.parse(path).getroot()
    part = root if view is None else root.find(f".//{SVG}g[@id='{view}']")
    return None if part is None else [text.text for text in part.iter(f"{SVG}text")]


def pixels(source):
    with Image.open(source) as image:
        return np.asarray(image.convert("RGB"), int)


def frames(path):
    with Image.open(path) as gif:
        return [
            (np.asarray(frame.convert("RGB"), int), frame.info["duration"])
            for frame in ImageSequence.Iterator(gif)
        ]


@pytest.mark.parametrize("kind", KINDS)
def test_an_svg_of_any_run_holds_the_sentence_and_the_views(kind):
    widget = KINDS[kind]()
    widget.step()
    widget.export_picture("a.svg")
    assert widget.state.message in " ".join(texts("a.svg"))
    assert all(texts("a.svg", view) for view in widget.views)


def test_the_timeline_names_the_eighteen_women_whole_and_legibly():
    SolverWidget(cluster_steps(examples.southern_women())).export_picture("a.svg")
    timeline = ElementTree.parse("a.svg").find(f".//{SVG}g[@id='timeline']")
    sizes = {
        text.text: float(group.get("font-size"))
        for group in timeline.iterfind(f".//{SVG}g[@font-size]")
        for text in group.iter(f"{SVG}text")
    }
    assert min(sizes[name] for name in examples.southern_women().index) >= 10


def test_an_svg_shows_the_working_values_and_keeps_names_as_text():
    widget = SolverWidget([[4, 5], [4, 5]], names=["</script>", "a\x00&b"], notes={1: "<i>Look"})
    widget.step()
    widget.export_picture("a.SVG")
    shown = texts("a.SVG", "matrix")
    assert shown[1:7] == ["4", "5", "4", "5", "→ 4", "→ 4"]
    assert {"</script>", "a\ufffd&b"} <= set(shown)
    assert "<i>Look" in texts("a.SVG")


@pytest.mark.parametrize("size", [4, 60])
def test_a_png_shades_each_cell_by_its_value(size):
    matrix = np.ones((size, size))
    matrix[: size // 2, size // 2 :] = 2
    export_picture(next(steps(matrix)), "a.png", views=["matrix"], scale=1)
    picture = pixels("a.png")[:-40]
    dark, pale = (
        np.argwhere((picture == colour).all(axis=2))
        for colour in (list(bytes.fromhex(SEQUENTIAL[at][1:])) for at in (LEVELS - 1, 0))
    )
    assert len(pale) / len(dark) == pytest.approx(3, rel=0.15)
    assert dark[:, 0].mean() < pale[:, 0].mean()
    assert dark[:, 1].mean() > pale[:, 1].mean()


def test_a_png_has_the_theme_and_the_scale_asked_for():
    widget = SolverWidget(CYCLE)
    widget.export_picture("light.png")
    widget.export_picture("dark.png", theme="dark", scale=0.5)
    light, dark = pixels("light.png"), pixels("dark.png")
    assert (light.shape[1], dark.shape[1]) == (1904, 476)
    assert (light[0, 0].tolist(), dark[0, 0].tolist()) == ([255] * 3, [17] * 3)


def test_accents_arrows_and_minus_signs_each_have_a_shape_of_their_own():
    def drawn(letter):
        SolverWidget([[7]], notes={0: letter}, views=[]).export_picture("a.png", scale=1)
        return pixels("a.png").tobytes()

    # The last is a letter that no font has.
    letters = ["e", "ë", "→", "↓", "−", "×", "…", "\U0010fffd"]
    assert len(set(map(drawn, letters))) == len(letters)


@pytest.fixture
def no_system_fonts(monkeypatch):
    render = resvg_py.svg_to_bytes
    monkeypatch.setattr(resvg_py, "svg_to_bytes", lambda **k: render(**k, skip_system_fonts=True))
    raster._font_folders.cache_clear()
    yield
    raster._font_folders.cache_clear()


@pytest.mark.usefixtures("no_system_fonts")
def test_a_machine_with_no_fonts_borrows_matplotlibs():
    SolverWidget(CYCLE, views=[]).export_picture("a.png")
    assert (pixels("a.png") < 100).all(axis=2).sum() > 1000


@pytest.mark.usefixtures("no_system_fonts")
def test_with_no_font_at_all_a_png_is_refused_and_the_notebook_gets_an_svg(monkeypatch):
    monkeypatch.setattr(raster, "find_spec", lambda _: None)
    widget = SolverWidget(CYCLE)
    with pytest.raises(InputError, match="no font"):
        widget.export_picture("a.png")
    assert widget._repr_mimebundle_()["image/svg+xml"].startswith("<svg")


def test_a_gif_has_a_frame_for_each_state_and_each_is_that_states_picture():
    widget = SolverWidget([[1, 5], [7, 2]], speed=4)
    widget.export_gif("a.gif")
    shown = frames("a.gif")
    assert widget.position == 0
    assert [duration for _, duration in shown] == [250, 250, 2250]
    for position, (frame, _) in enumerate(shown):
        widget.position = position
        widget.export_picture("a.png", scale=1)
        # A GIF leaves room for its longest sentence, so the views line up at the bottom.
        assert abs(frame[-460:] - pixels("a.png")[-460:]).mean() < 0.3
    assert all(abs(a - b).mean() > 1 for (a, _), (b, _) in pairwise(shown))


def test_a_long_gif_is_thinned_with_a_warning(monkeypatch):
    monkeypatch.setattr(pictures, "MOST_GIF_FRAMES", 4)
    with pytest.warns(InputWarning, match="4 of the run's 142 states"):
        export_picture(steps([[4, 5], [4, 5]], subtraction=0), "a.gif", scale=0.5)
    assert len(frames("a.gif")) == 4


def test_a_bare_state_is_not_called_the_start_and_has_no_chart():
    state = solve(GAINS)
    export_picture(state, "a.svg")
    assert texts("a.svg")[0] == "stop · objective 34"
    assert texts("a.svg", "objective") is None
    export_picture(state, "a.gif", scale=0.5)
    assert len(frames("a.gif")) == 1


def test_a_list_of_states_is_drawn_at_its_last():
    export_picture(list(steps(GAINS))[:2], "a.svg")
    assert texts("a.svg")[0] == "exchange 1"
    assert "Total 34" in texts("a.svg", "objective")


@pytest.mark.parametrize(
    ("states", "name", "options", "complaint"),
    [
        (solve(CYCLE), "a.jpg", {}, r"\.svg or \.png or \.gif"),
        (solve(CYCLE), "a.png", {"theme": "blue"}, "theme"),
        (solve(CYCLE), "a.png", {"scale": 1000}, "scale"),
        (solve(CYCLE), "a.gif", {"speed": 0}, "speed"),
        (solve(CYCLE), "a.svg", {"views": ["matrx"]}, "matrx"),
        (np.eye(2), "a.svg", {}, r"solve\(matrix\)"),
        (CYCLE, "a.svg", {}, "not a State"),
        ([], "a.svg", {}, "nothing"),
    ],
)
def test_a_bad_request_is_refused_and_writes_nothing(states, name, options, complaint, tmp_path):
    with pytest.raises(InputError, match=complaint):
        export_picture(states, name, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "make",
    [
        lambda: SolverWidget(GAINS, names=AWKWARD),
        lambda: CompareWidget(GAINS, {"with": None, "without": {"subtraction": 0}}),
    ],
)
def test_a_widgets_bundle_holds_a_small_picture_that_follows_the_state(make):
    widget = make()
    first = widget._repr_mimebundle_()
    widget.step()
    second = widget._repr_mimebundle_()
    assert second["application/vnd.jupyter.widget-view+json"]["model_id"] == widget.model_id
    assert first["image/png"] != second["image/png"]
    assert len(second["image/png"]) < 80_000
    assert pixels(io.BytesIO(base64.b64decode(second["image/png"]))).shape[1] == 952
