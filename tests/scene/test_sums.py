"""Read the numbers back from the drawing, as a student with a pencil would, and do the sums."""

import math
import re
from functools import partial

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import State, auction, balance, examples, hungarian, steps
from roughcut_widget.playback.history import History
from roughcut_widget.playback.own_solver import adopted
from roughcut_widget.scene import palette
from roughcut_widget.scene.catalogue import usual_views
from roughcut_widget.scene.drawing import Count, Size, Slide
from roughcut_widget.scene.matching import draw_matching
from roughcut_widget.scene.matrix import Look, draw_matrix
from roughcut_widget.scene.objective import draw_objective
from roughcut_widget.scene.scene import Lane, Scene

SIZES = Size(477, 458), Size(560, 280), Size(360, 314)
NUMBER = r"[−-]?[\d,]*\.?\d+"
SUM = re.compile(rf"({NUMBER}(?: [+−] \(?{NUMBER}\)?)+) ([=≈]) ({NUMBER})")


def greedy(matrix, maximize):
    """A student's solver: each row takes its best free column, and then neighbours swap."""

    def states():
        columns = [-1] * len(matrix)
        for row, values in enumerate(np.asarray(matrix) * (1 if maximize else -1)):
            columns[row] = max(set(range(len(matrix))) - set(columns), key=values.__getitem__)
            yield State(matrix, columns)
        for row in range(len(matrix) - 1):
            columns[row : row + 2] = columns[row + 1], columns[row]
            yield State(matrix, columns)

    return adopted(states(), maximize=maximize)


SOLVERS = {
    "rough cut": steps,
    "phases": partial(steps, phases=True, subtraction=2),
    "finish": partial(steps, finish=True, max_steps=1),
    "paths": hungarian,
    "lines": partial(hungarian, form="lines"),
    "auction": partial(auction, epsilon=0.5),
    "own": greedy,
}


def value(text):
    return float(text.replace("−", "-").replace(",", "").strip("→ ()"))


def scenes(states, phases=False):
    history = History(states, phases=phases)
    history.reach(60)
    return [Scene(history, at) for at in range(len(history))]


def words(drawing, *names):
    items = sorted((item for name in names for item in drawing.layers[name].items), key=_down)
    return " ".join(item.text for item in items).replace("\xa0", " ")


def _down(item):
    return item.y


def shapes_of(layer):
    points = np.concatenate(layer.curves)
    pieces = np.split(points, np.flatnonzero(np.isnan(points[:, 0])) + 1)
    return [piece[:-1] for piece in pieces if len(piece) > 1]


class Sheet:
    """A matrix view, read by where things lie on it."""

    def __init__(self, scene, size, look=None):
        self.drawing = draw_matrix(scene, size, look)
        self.layers = self.drawing.layers
        self.box, self.size = self.layers["cells"].box, len(self.layers["cells"].levels)
        self.cells, self.changes = (
            {self.cell_at(item.x, item.y): item.text for item in self.layers[name].items}
            for name in ("numbers", "changes")
        )
        self.words = words(self.drawing, "sums", "answer")

    def cell_at(self, x, y):
        left, top, right, bottom = self.box
        shares = (y - top) / (bottom - top), (x - left) / (right - left)
        return tuple(math.floor(share * self.size) for share in shares)

    def under(self, name):
        middles = ((s.min(axis=0) + s.max(axis=0)) / 2 for s in shapes_of(self.layers[name]))
        return [self.cell_at(*middle) for middle in middles]

    def margins(self):
        """What the margins say was taken from each row and each column."""
        rows, columns = np.zeros((2, self.size))
        for item in self.layers["shifts"].items:
            row, column = self.cell_at(item.x, item.y)
            number = value(item.text.split("→")[-1])
            if row < self.size:
                rows[row] = number
            else:
                columns[column] = number
        return rows, columns


def check_written_sums(text):
    for left, equals, right in SUM.findall(text):
        first, *rest = re.split(r" ([+−]) ", left)
        signs = [1 if sign == "+" else -1 for sign in rest[::2]]
        result = value(first) + np.dot(signs, [value(term) for term in rest[1::2]])
        places = len(right.partition(".")[2])
        assert result == pytest.approx(value(right), abs=1e-9 if equals == "=" else 2 * 10**-places)


def check_gains(sheet, state):
    """Each gain is the row's new cell against its old one, and is the solver's own."""
    new = dict(sheet.under("pair"))
    old = dict(sheet.under("indicators" if state.phase == "select" else "pair-outline"))
    gains = {}
    for item in sheet.layers["gains"].items:
        row, _ = sheet.cell_at(item.x, item.y)
        gains[row] = value(item.text.replace("saves ", "").replace("pays ", "-"))
        change = value(sheet.cells[row, new[row]]) - value(sheet.cells[row, old[row]])
        assert gains[row] == change * (1 if state.maximize else -1)
    if state.differences is not None and state.stop is None:
        assert gains == dict(zip(state.pair, state.differences, strict=True))


def check_total(sheet, state):
    """The rings, and whatever the picture says was taken from them, make the total."""
    rings = sheet.under("indicators")
    assert rings == [(row, at) for row, at in enumerate(state.assignment) if at >= 0]
    stated = re.search(rf"[Tt]otal (?:so far )?({NUMBER}) = ", sheet.words)
    if stated is None:
        assert len(rings) < sheet.size
        assert re.search("no total yet|No row has", sheet.words)
        return
    assert value(stated[1]) == state.objective
    cells = (
        sheet.cells if state.amount and not state.row_offsets.any() else sheet.cells | sheet.changes
    )
    ringed, (u, v) = sum(value(cells[cell]) for cell in rings), sheet.margins()
    if "in the original matrix" in sheet.words:
        assert (ringed, u.sum() + v.sum()) == (0, state.objective)
    elif parts := re.search(
        rf"= ({NUMBER}) in the rings.*? (plus|less) ({NUMBER}) [a-z]", sheet.words
    ):
        rest = value(parts[3]) * (1 if parts[2] == "plus" else -1)
        assert (value(parts[1]), ringed + rest) == (ringed, state.objective)
        assert abs(rest) == abs(v.sum()) - (state.amount if "old prices" in sheet.words else 0)
    else:
        assert ringed == state.objective


def check_price_bound(sheet, state):
    """The rows' best cells and the prices under the columns make the auction's bound."""
    cells = sheet.cells | sheet.changes
    rows = np.reshape([value(cells[at]) for at in sorted(cells)], (sheet.size, -1))
    best = (rows.max(axis=1) if state.maximize else rows.min(axis=1)).sum()
    prices = sheet.margins()[1].sum()
    bound, terms, paid = re.search(
        r"Bound (\S+) = (.*?), each .*? (\S+) in p", sheet.words
    ).groups()
    written = sum(map(value, terms.replace(" − ", " + −").split(" + ")))
    assert [value(bound), written, value(paid)] == [state.bound, best, prices]
    assert best + (prices if state.maximize else -prices) == state.bound


@pytest.mark.parametrize("maximize", [True, False])
@pytest.mark.parametrize("solver", SOLVERS)
def test_every_step_adds_up(solver, maximize):
    for seed, size in enumerate(SIZES * 2):
        matrix = np.random.default_rng(seed).integers(-3, 10, (2 + seed % 4,) * 2) * 2
        for scene in scenes(SOLVERS[solver](matrix, maximize=maximize), solver == "phases"):
            state, sheet = scene.state, Sheet(scene, size)
            check_written_sums(sheet.words)
            check_total(sheet, state)
            for item in sheet.layers["originals"].items:
                assert value(item.text.removeprefix("was ")) == matrix[sheet.cell_at(*item[:2])]
            if "gains" in sheet.layers:
                check_gains(sheet, state)
            if "best cell" in sheet.words:
                check_price_bound(sheet, state)
            if state.amount and not scene.has_zeros:
                drop = state.amount if maximize else -state.amount
                assert {column for _, column in sheet.changes} == {state.column}
                assert words(sheet.drawing, "amount").startswith(f"column {state.column} ")
                assert len(sheet.changes) == len(matrix)
                for cell, after in sheet.changes.items():
                    assert value(sheet.cells[cell]) - drop == value(after)
            if scene.has_zeros and state.bound is not None:
                u, v = sheet.margins()
                assert u.sum() + v.sum() == state.bound
                for (row, column), text in (sheet.cells | sheet.changes).items():
                    assert abs(value(text)) == abs(matrix[row, column] - u[row] - v[column])

            graph = draw_matching(scene, Size(453, 268))
            shown = [value(item.text) for item in graph.layers["values"].items]
            assert shown == [matrix[cell] for cell in sheet.under("indicators")]
            if state.assignment.min() >= 0:
                assert value(words(graph, "total").split()[-1]) == sum(shown)


@pytest.mark.parametrize("size", [12, 40])
@pytest.mark.parametrize("scale", [1, 1e-3, 1e4])
def test_fractions_are_written_out_so_that_they_give_the_sentences_gains(size, scale):
    for scene in scenes(steps(np.random.default_rng(0).normal(size=(size, size)) * scale))[1:-1:4]:
        text = Sheet(scene, SIZES[0]).words
        check_written_sums(text)
        gains = [value(result) for _, _, result in SUM.findall(text)[:2]]
        assert gains == pytest.approx(np.abs(scene.state.differences), rel=0.005)


def test_original_values_give_their_own_gains_and_say_so():
    scene = scenes(steps(examples.workers_and_jobs()))[3]
    sheet = Sheet(scene, SIZES[0], Look(values="original"))
    assert [item.text for item in sheet.layers["gains"].items] == ["−1", "+2"]
    assert sheet.words.startswith("On original values: Joiner loses 9 − 8 = 1.")


def test_the_last_frame_gives_the_answer_first_and_the_declined_exchange_no_arrows():
    *_, last = scenes(steps(examples.workers_and_jobs()))
    sheet = Sheet(last, SIZES[0])
    assert sheet.words.startswith("Answer: total 42 = 8 + 9 + 7 + 9 + 9, the rings. Not made")
    assert set(sheet.layers["indicators"].colours) == {palette.ON_CELL_ANSWER}
    assert sheet.layers["arrows"].colours == [palette.ON_CELL_DECLINED]
    assert sheet.under("pair") == sheet.layers["marked-row-names"].items == []
    assert words(draw_matching(last, SIZES[0]), "column-names") == "Roof Door Wall Fence Patio"
    assert words(draw_matching(last, SIZES[0]), "key").startswith("reordered")
    assert Sheet(last, SIZES[0], Look(is_chosen=True)).cells[0, 3] == "6"


def test_a_ring_slides_from_its_old_cell_and_the_column_counts_down_from_its_old_values():
    first, second, *_ = (Sheet(scene, SIZES[0]) for scene in scenes(steps([[1, 9], [3, 2]])))
    slides = [move for move in second.drawing.motions if isinstance(move, Slide)]
    assert {slide.layer for slide in slides} >= {"indicators", "pair"}
    for layer, item, dx, dy in slides:
        start = second.layers[layer].curves[item] + [dx, dy]
        assert start == pytest.approx(first.layers["indicators"].curves[item], nan_ok=True)
    counts = [move.texts for move in second.drawing.motions if isinstance(move, Count)]
    assert [[value(text) for text in texts] for texts in counts] == [[9, 7, 5, 3], [2, 0, -2, -4]]
    assert first.drawing.motions == []


def test_the_lines_cover_every_zero_and_the_smallest_uncovered_cell_is_framed():
    matrix, seen = np.outer(range(1, 6), range(1, 6)), 0
    for scene in scenes(hungarian(matrix, maximize=False, form="lines")):
        if scene.state.pencil.action == "smallest":
            sheet, seen = Sheet(scene, SIZES[0]), seen + 1
            lines = [
                np.transpose([sheet.cell_at(*end) for end in line])
                for line in shapes_of(sheet.layers["covers"])
            ]
            rows = {down[0] for down, _ in lines if down[0] == down[1]}
            columns = {across[0] for _, across in lines if across[0] == across[1]}
            free = {
                at: value(text)
                for at, text in sheet.cells.items()
                if at[0] not in rows and at[1] not in columns
            }
            assert {free[cell] for cell in sheet.under("smallest")} == {min(free.values())} != {0}
    assert seen


def test_a_path_that_is_yet_to_be_taken_does_not_look_taken():
    run = scenes(hungarian([[1, 1], [1, 2]], maximize=False))
    scene = next(scene for scene in run if scene.state.pencil.path)
    sheet, graph = Sheet(scene, SIZES[0]), draw_matching(scene, SIZES[0])
    assert {*sheet.under("indicators"), *sheet.under("pair")} == {(0, 0)}
    assert sorted(sheet.under("path-ends")) == [(0, 1), (1, 0)]
    assert sheet.layers["path-ends"].dashed
    assert graph.layers["planned"].dashed
    assert [len(shapes_of(graph.layers[name])) for name in ("moved", "planned")] == [1, 2]


def test_a_ring_in_a_column_that_dropped_earlier_shows_its_original_value():
    sheet = Sheet(scenes(steps(examples.workers_and_jobs()))[2], SIZES[0])
    [note] = sheet.layers["originals"].items
    assert (sheet.cell_at(note.x, note.y), sheet.cells[4, 2], note.text) == ((4, 2), "4", "was 9")


def test_an_auctions_bound_is_written_as_its_sum():
    scene = scenes(auction(examples.workers_and_jobs()))[4]
    assert (
        "Bound 42.5 = 6.5 + 6.5 + 7 + 8 + 9, each row's best cell, plus 5.5"
        in Sheet(scene, SIZES[0]).words
    )


@pytest.mark.parametrize(
    ("matrix", "second"),
    [
        (examples.workers_and_jobs(), "matching"),
        (balance([[1, 2, 3], [4, 5, 6]]), "matching"),
        (pd.DataFrame(np.eye(2), ["a", "b"], ["b", "a"]), "clusters"),
        (np.eye(2), "clusters"),
    ],
)
def test_the_matching_is_on_show_when_rows_and_columns_are_different_things(matrix, second):
    assert usual_views(Scene(History(steps(matrix)))) == ("matrix", second, "objective")


def test_among_hundreds_of_rows_the_matching_names_those_that_move_and_those_selected():
    matrix = np.random.default_rng(0).integers(0, 99, (400, 400))
    history = scenes(steps(matrix))[0].history
    graph, state = draw_matching(Scene(history, 50, (333,)), Size(453, 268)), history[50]
    names, values = (graph.layers[name].items for name in ("row-names", "values"))
    shown = {
        int(name.text.split()[1]): value(it.text) for name, it in zip(names, values, strict=True)
    }
    assert {333, *state.pair} < set(shown)
    assert shown == {row: matrix[row, state.assignment[row]] for row in shown}
    assert min(np.diff([name.y for name in names])) > graph.layers["row-names"].size >= 10
    total, here, rest, _ = map(value, re.findall(NUMBER, words(graph, "total")))
    assert (here, here + rest) == (sum(shown.values()), total) == (here, state.objective)


def test_no_partial_total_is_drawn_beyond_the_optimum():
    costs = np.random.default_rng(1).integers(20, 90, (5, 5))
    runs = [scenes(SOLVERS[name](costs, maximize=False)) for name in ("own", "auction", "paths")]
    least = runs[2][-1].state.objective
    lanes = [Lane(str(at), run[0].history) for at, run in enumerate(runs)]
    race = draw_objective(Scene(lanes[0].history, 0, (), least, lanes=lanes, clock=99), SIZES[0])
    own = draw_objective(Scene(lanes[0].history, 8, (), least), SIZES[0])
    for drawing, name in ((race, "lanes"), (own, "objective")):
        level = shapes_of(drawing.layers["optimum"])[0][0, 1]
        assert np.nanmax(np.concatenate(drawing.layers[name].curves)[:, 1]) <= level + 1e-9
    assert lanes[1].history.setbacks == lanes[2].history.setbacks == []


def test_a_column_that_takes_several_rows_is_named_once():
    ranks = pd.DataFrame([[1, 2], [1, 3], [1, 2]], ["Ida", "Jon", "Kit"], ["Bees", "Moss"])
    for scene in scenes(steps(balance(ranks, maximize=False, capacity=2), maximize=False)):
        table, graph = draw_matrix(scene, SIZES[0]), draw_matching(scene, SIZES[0])
        named = words(table, "column-names", "marked-column-names").split()
        assert sorted(named) == words(graph, "column-names").split() == ["Bees", "Moss"]
