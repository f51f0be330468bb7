import math
from itertools import product

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import auction, balance, cell_steps, cluster_steps, examples, hungarian, steps
from roughcut_widget.playback.history import History
from roughcut_widget.scene import palette
from roughcut_widget.scene.clusters import draw_clusters
from roughcut_widget.scene.colouring import ALONE, colours_at
from roughcut_widget.scene.drawing import Heat, Paths, Size
from roughcut_widget.scene.grid import MOST_SAMPLES, Window
from roughcut_widget.scene.matching import draw_matching
from roughcut_widget.scene.matrix import Look, draw_matrix
from roughcut_widget.scene.objective import draw_objective
from roughcut_widget.scene.scene import Scene
from roughcut_widget.scene.timeline import draw_timeline

SIZE = Size(470, 424)
LONG = "A name that is far too long to show, even on two lines of its own"


def uniform(m):
    return np.random.default_rng(m).random((m, m))


def named(matrix, names):
    return pd.DataFrame(matrix, names, names)


RUNS = {
    "one": lambda: steps([[7]]),
    "zeros": lambda: steps(np.zeros((3, 3))),
    "equal": lambda: steps(np.full((4, 4), -2.5)),
    "tiny": lambda: steps(uniform(5) * 1e-300),
    "huge": lambda: steps(uniform(5) * 1e300),
    "offset": lambda: steps(uniform(5) + 1e9),
    "minimised": lambda: steps(uniform(17) - 0.5, maximize=False, finish=True),
    "odd names": lambda: steps(named(uniform(5), ["", "x" * 500, "東京", "a\nb", "東京"])),
    "hundreds": lambda: steps(uniform(300)),
    "one cycle": lambda: steps(uniform(40), start=np.roll(range(40), 1), max_steps=1),
    "balanced": lambda: steps(balance([[1, -np.inf, 3], [-np.inf, 2, 2]])),
    "hungarian": lambda: hungarian(uniform(7), maximize=False),
    "large hungarian": lambda: hungarian(uniform(150)),
    "lines": lambda: hungarian(balance([[1, -np.inf, 3], [2, 2, 2]]), form="lines"),
    "auction": lambda: auction(uniform(7)),
    "clusters": lambda: cluster_steps(examples.planted()),
    "one cluster": lambda: cluster_steps(examples.planted(200), n_clusters=1),
    "cells": lambda: cell_steps(examples.machine_shop()),
    "one machine": lambda: cell_steps([[1, 0, 1]]),
    "many parts": lambda: cell_steps(examples.machine_shop(8, 300, 3)),
}


def finished(states, phases=False):
    history = History(states, phases=phases)
    history.reach(10**6)
    return history


def drawings(scene, size):
    for order in ("input", "cluster"):
        for values in ("working", "original", "increments"):
            for window in (Window(), Window(0.4, 0.5, 0.3)):
                yield draw_matrix(scene, size, Look(order, values, window, (0, 0)))
    for draw in (draw_clusters, draw_matching, draw_objective, draw_timeline):
        yield draw(scene, size)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("run", RUNS)
def test_every_kind_of_run_is_drawn_inside_its_view_and_answers_the_pointer(run):
    history = finished(RUNS[run](), phases=True)
    last, sizes = len(history) - 1, [SIZE, Size(240, 110), Size(1400, 700)]
    for position, size in product({0, min(1, last), min(2, last), last // 2, last}, sizes):
        for drawing in drawings(Scene(history, position, selected=(0,)), size):
            for name, layer in drawing.layers.items():
                if isinstance(layer, Heat):
                    assert layer.levels.max() < len(layer.palette)
                    points = np.reshape(layer.box, (2, 2))
                elif isinstance(layer, Paths):
                    points = np.concatenate(layer.curves)
                    points = points[~np.isnan(points).all(axis=1)]
                else:
                    points = np.reshape([item[:2] for item in layer.items], (-1, 2))
                assert ((points > -12) & (points < np.add(size, 12))).all(), (position, name)
            for zone in drawing.zones:
                for row, column in ((0, 0), (zone.rows - 1, zone.columns - 1)):
                    hit = zone.hit(row, column)
                    assert hit is None or hit.text is not None


def test_the_pointer_finds_the_cell_with_its_whole_names():
    frame = pd.DataFrame([[4, 5], [4, 5]], [LONG, "b"], ["x", "y"])
    drawing = draw_matrix(Scene(finished(steps(frame)), 1), SIZE, Look())
    box = drawing.layers["cells"].box
    hit = drawing.hit(box.right - 1, box.top + 1)
    assert hit == (f"{LONG}, y: 5 (working value 4)", 0, 1, None)
    assert drawing.layers["marked-row-names"].items[0].text.endswith("…")


@pytest.mark.parametrize(
    ("matrix", "colours"),
    [([[-1, 2], [3, 4]], palette.DIVERGING), ([[1, 2], [3, 4]], palette.SEQUENTIAL)],
)
def test_the_scale_diverges_only_for_both_signs(matrix, colours):
    assert (
        draw_matrix(Scene(History(steps(matrix))), SIZE, Look()).layers["cells"].palette == colours
    )


def test_dummies_and_forbidden_cells_leave_the_scale_to_the_real_values():
    scene = Scene(History(steps(balance([[100, -np.inf, 104], [102, 101, 103]]))))
    layers = draw_matrix(scene, SIZE, Look()).layers
    assert layers["cells"].levels.tolist() == [
        [0, palette.FORBIDDEN, 40],
        [20, 10, 30],
        [palette.BLANK] * 3,
    ]
    assert [item.text for item in layers["numbers"].items[:3]] == ["100", "×", "104"]


def test_a_large_matrix_is_sampled_until_it_is_zoomed_to_single_cells():
    matrix = uniform(1000)
    scene = Scene(History(steps(matrix)))
    assert draw_matrix(scene, SIZE, Look()).layers["cells"].levels.shape == (MOST_SAMPLES,) * 2
    numbers = draw_matrix(scene, SIZE, Look(window=Window(0.5, 0.25, 0.004))).layers["numbers"]
    shown = [float(item.text) for item in numbers.items]
    assert shown == pytest.approx(matrix[500:504, 250:254].ravel(), abs=0.005)


@pytest.mark.parametrize("source", [steps(uniform(40)), cluster_steps(examples.planted())])
def test_a_cluster_keeps_its_colour_and_only_lone_objects_are_grey(source):
    history = finished(source)
    for step in range(1, len(history)):
        old, new = colours_at(history, step - 1), colours_at(history, step)
        before = history[step - 1].clusters
        for cluster in history[step].clusters:
            (colour,) = set(new[list(cluster)])
            assert (colour == ALONE) == (len(cluster) == 1)
            parts = [part for part in before if set(part) <= set(cluster) and len(part) > 1]
            if len(parts) == 1 and 2 * len(parts[0]) > len(cluster):
                assert colour == old[parts[0][0]]


def test_every_object_is_named_up_to_a_hundred_rows():
    names = [f"n{row}" for row in range(101)]
    history = finished(steps(named(uniform(101), names)))
    layers = draw_clusters(Scene(history, 40), Size(450, 238)).layers
    shown = [item.text for name in ("names", "marked-names") for item in layers[name].items]
    assert sorted(shown) == sorted(names)


def test_a_crowd_is_counted_by_size():
    start = np.r_[np.roll(range(12), 1), np.arange(12, 412) ^ 1, 412:500]
    layers = draw_clusters(Scene(History(steps(uniform(500), start=start))), SIZE).layers
    captions = [item.text for item in layers["captions"].items]
    assert captions == ["1 cluster of 12", "200 pairs", "88 alone"]


def test_the_two_stages_of_clustering_have_a_chart_each():
    history = finished(cluster_steps(examples.planted()))
    layers = draw_objective(Scene(history, len(history) - 1), Size(450, 150)).layers
    first, second = (layers[name].curves[0] for name in ("objective", "second-objective"))
    assert np.nanmax(first[:, 0]) < np.nanmin(second[:, 0])
    assert layers["second-title"].items[0].text.startswith("Within clusters")


def test_machine_cells_mark_the_ones_outside_and_the_zeros_inside():
    history = finished(cell_steps(examples.machine_shop(noise=0.2)))
    cells = history[-1]
    inside = cells.machine_cells[:, None] == cells.part_cells
    layers = draw_matrix(Scene(history, len(history) - 1), SIZE, Look("cluster")).layers

    def lines(name):
        return sum(map(math.isnan, layers[name].curves[0][:, 0]))

    assert lines("ones-outside") == 2 * (cells.table & ~inside).sum() > 0
    assert lines("zeros-inside") == (~cells.table & inside).sum() > 0
    assert lines("blocks") == len(set(cells.machine_cells))


def test_a_cluster_that_spans_lines_is_still_one_band():
    history = finished(cluster_steps(examples.planted(), n_clusters=3))
    bands = draw_clusters(Scene(history, len(history) - 1), Size(450, 238)).layers["bands"]
    assert sum(np.isnan(curve[:, 0]).sum() for curve in bands.curves) == 3


def test_the_auctions_values_are_spread_over_the_scale():
    drawing = draw_matrix(Scene(History(auction([[1, 5], [9, 3]]))), SIZE, Look())
    assert drawing.layers["cells"].levels.tolist() == [[0, 20], [40, 10]]


def test_money_is_shown_in_full():
    history = finished(steps([[14.25, 1200.5], [1300.5, 850]]))
    start, later = (draw_matrix(Scene(history, at), SIZE, Look()).layers for at in (0, 1))
    assert [item.text for item in start["numbers"].items] == ["14.25", "1200.5", "1300.5", "850"]
    assert [item.text for item in start["key"].items] == ["held (indicator)"]
    assert later["sums"].items[-1].text == "Total 2,501 = 1,200.5 + 1,300.5, the rings."
    assert "864.25" in history[0].message
