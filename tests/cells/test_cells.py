import csv
import itertools
import re
from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from roughcut_widget import InputError, InputWarning, cell_steps, form_cells, similarity, solve
from roughcut_widget.cells import search
from roughcut_widget.examples import machine_shop

both_rules = pytest.mark.parametrize("residual", [False, True])


def efficacy(table, machine_cells, part_cells):
    table = np.asarray(table, dtype=bool)
    inside = np.equal.outer(machine_cells, part_cells)
    return (table & inside).sum() / max(table.sum() + (inside & ~table).sum(), 1)


def checked_efficacy(table, cells, residual):
    machines, parts = set(cells.machine_cells.tolist()), set(cells.part_cells.tolist())
    assert residual or machines == parts
    assert machines | parts == set(range(cells.n_cells))
    value = efficacy(table, cells.machine_cells, cells.part_cells)
    assert cells.efficacy == value
    return value


def best_by_enumeration(table, residual):
    height, length = table.shape
    numbers = range(min(height, length) + 2 * residual)
    all_parts = np.array(list(itertools.product(numbers, repeat=length)))
    used = np.bitwise_or.reduce(1 << all_parts, axis=1)
    best = 0
    for machines in itertools.product(numbers, repeat=height):
        if any(cell > max(machines[:at], default=-1) + 1 for at, cell in enumerate(machines)):
            continue
        parts = all_parts if residual else all_parts[used == sum(1 << c for c in set(machines))]
        inside = np.array(machines)[:, None] == parts[:, None, :]
        ratios = (inside & table).sum((1, 2)) / np.maximum((inside | table).sum((1, 2)), 1)
        best = max(best, ratios.max())
    return best


def reaching(goal, table, residual, seed=0):
    """The first step that is as good as the goal, or else the last. Later ones are no worse."""
    run = cell_steps(table, residual=residual, seed=seed)
    return next(cells for cells in run if cells.efficacy >= goal or cells.stop)


def published(data, number, residual):
    folder = data / "cell-formation"
    with (folder / "published.csv").open() as file:
        record = list(csv.DictReader(file))[number - 1]
    text = (folder / record["file"]).read_text()
    shape, *lines = (line.split() for line in text.splitlines() if line.strip()[:1].isdigit())
    table = np.zeros([int(size) for size in shape], dtype=bool)
    for machine, *parts in lines:
        table[int(machine) - 1, [int(part) - 1 for part in parts]] = True
    return table, float(record["efficacy_residual" if residual else "efficacy"])


@pytest.fixture
def short_search(monkeypatch):
    monkeypatch.setattr(search, "_MOST_ROUNDS", 30)


@both_rules
@pytest.mark.parametrize("number", range(1, 36))
@pytest.mark.slow
def test_the_published_efficacy_is_reached(data, number, residual):
    table, best = published(data, number, residual)
    assert checked_efficacy(table, reaching(best - 1e-4, table, residual), residual) > best - 1e-4


@both_rules
@pytest.mark.parametrize("number", [18, 29, 33])
@pytest.mark.slow
def test_a_shuffled_and_transposed_benchmark_is_no_harder(data, number, residual):
    table, best = published(data, number, residual)
    random = np.random.default_rng(number)
    table = random.permutation(random.permutation(table).T)
    cells = reaching(best - 1e-4, table, residual, seed=number)
    assert checked_efficacy(table, cells, residual) > best - 1e-4


@both_rules
@pytest.mark.slow
def test_small_tables_reach_the_optimum_of_a_full_enumeration(residual):
    random = np.random.default_rng(0)
    for _ in range(40):
        table = random.random(random.integers(1, 6, 2)) < random.uniform(0.1, 0.9)
        best = best_by_enumeration(table, residual)
        assert checked_efficacy(table, reaching(best, table, residual), residual) == best


@pytest.mark.parametrize(
    ("table", "whole", "residual"),
    [
        ([[1]], 1, 1),
        ([[0]], 0, 0),
        ([[1, 0, 1, 0]], 0.5, 1),
        ([[1], [0], [0], [1]], 0.5, 1),
        (np.zeros((3, 4)), 0, 0),
        (np.ones((3, 4)), 1, 1),
        (np.eye(7), 1, 1),
        ([[1, 0, 0], [0, 1, 0], [0, 0, 0]], 2 / 3, 1),
    ],
)
def test_degenerate_tables_get_their_best_grouping(table, whole, residual):
    for rule, expected in ((False, whole), (True, residual)):
        cells = form_cells(table, residual=rule)
        assert checked_efficacy(table, cells, rule) == expected
        assert cells.message.startswith("Stop")


@both_rules
@pytest.mark.usefixtures("short_search")
@pytest.mark.slow
def test_a_large_shop_does_at_least_as_well_as_its_planted_cells(residual):
    random = np.random.default_rng(1)
    machines, parts = random.integers(25, size=300), random.integers(25, size=500)
    table = random.random((300, 500)) < np.where(np.equal.outer(machines, parts), 0.6, 0.01)
    cells = form_cells(table, residual=residual)
    assert checked_efficacy(table, cells, residual) >= efficacy(table, machines, parts)


@both_rules
@pytest.mark.usefixtures("short_search")
@pytest.mark.parametrize("seed", range(6))
def test_every_step_is_lawful_and_better_and_the_last_is_form_cells(seed, residual):
    table = np.random.default_rng(seed).random((10 + 3 * seed, 24 - 3 * seed)) < 0.15
    run = list(cell_steps(table, residual=residual, seed=seed))
    values = [checked_efficacy(table, cells, residual) for cells in run]
    assert [cells.phase for cells in run] == ["start", *["move"] * (len(run) - 2), "stop"]
    assert [cells.stop for cells in run] == [None] * (len(run) - 1) + ["converged"]
    assert len(run) > 2
    assert all(np.diff(values[:-1]) > 0)
    assert values[-1] == values[-2]
    assert run[-1] == form_cells(table, residual=residual, seed=seed)
    assert run[-1] != run[0]
    for cells in run:
        first_word = cells.message.split()[0].rstrip(":").lower()
        assert cells.method.pseudocode[cells.line].startswith(first_word)
        assert f"{cells.efficacy:.4f}" in cells.message


def test_the_start_is_the_rough_cut():
    shop = machine_shop(12, 60, 3, noise=0.3)
    start = next(cell_steps(shop, residual=True))
    assert start.clusters == solve(similarity(shop)).clusters


@pytest.mark.usefixtures("short_search")
def test_a_cell_that_does_not_change_keeps_its_number():
    def members(cells):
        everyone = np.concatenate([cells.machine_cells, cells.part_cells])
        return {tuple(np.flatnonzero(everyone == cell)): cell for cell in range(cells.n_cells)}

    kept = []
    for before, after in itertools.pairwise(cell_steps(machine_shop(30, 40, 8, noise=0.15))):
        old, new = members(before), members(after)
        kept += [old[cell] == new[cell] for cell in old.keys() & new if old[cell] < after.n_cells]
    assert len(kept) > 10
    assert all(kept)


@pytest.mark.usefixtures("short_search")
def test_the_seed_alone_decides_the_run():
    shop = machine_shop(20, 30, 4, noise=0.3)
    first, again, other = (list(cell_steps(shop, seed=seed)) for seed in (5, 5, 6))
    assert first == again
    assert first != other


def test_the_result_reads_as_tables_under_the_users_names():
    shop = pd.DataFrame(
        [["x", "", "x"], ["", "x", ""], ["x", "", ""]],
        index=["Lathe", "Drill", "Lathe"],
        columns=["Axle", "Plate", "<b>Pin</b>"],
    )
    cells = form_cells(shop)
    assert repr(cells) == "Cells(phase='stop', machines=3, parts=3, cells=2, efficacy=0.8000)"
    assert (cells.exceptions, cells.voids, cells.clusters) == (0, 1, ((0, 2), (1,)))
    assert cells.to_frame().to_dict("list") == {
        "kind": ["machine"] * 3 + ["part"] * 3,
        "name": ["Lathe", "Drill", "Lathe", "Axle", "Plate", "<b>Pin</b>"],
        "cell": [0, 1, 0, 0, 1, 0],
    }
    blocks = cells.to_blocks()
    assert blocks.to_numpy().tolist() == [[1, 1, 0], [1, 0, 0], [0, 0, 1]]
    assert blocks.columns.tolist() == [(0, "Axle"), (0, "<b>Pin</b>"), (1, "Plate")]


@pytest.mark.usefixtures("short_search")
def test_a_small_step_names_who_moved():
    named = 0
    for before, after in itertools.pairwise(cell_steps(machine_shop(20, 30, 5, noise=0.2))):
        frame = after.to_frame()
        moved = frame.name[frame.cell != before.to_frame().cell].tolist()
        if 0 < len(moved) <= 4:
            named += 1
            assert all(name in after.message for name in moved)
    assert named


@pytest.mark.usefixtures("short_search")
def test_neither_the_caller_nor_the_run_can_change_the_other():
    table = machine_shop().to_numpy(dtype=bool).copy()
    expected = form_cells(table.copy())
    run = cell_steps(table)
    table[:] = False
    *_, last = run
    assert last == expected
    with pytest.raises(ValueError, match="read-only"):
        last.machine_cells[0] = 1
    with pytest.raises(FrozenInstanceError):
        last.efficacy = 1


def test_each_way_of_writing_a_table_gives_the_same_cells():
    table = np.array([[1, 0, 1], [0, 1, 0], [1, 0, 0]])
    expected = form_cells(table)
    assert form_cells(np.where(table, "Yes", "no")) == expected
    assert form_cells(scipy.sparse.csr_array(table)) == expected
    with pytest.warns(InputWarning, match="unknown"):
        assert form_cells(np.where(table, 1, np.nan)) == expected
    with pytest.warns(InputWarning, match="names"):
        named = form_cells(
            pd.DataFrame({"machine": ["Saw", "Mill", "Press"], **dict(enumerate(table.T))})
        )
    assert (named, named.names) == (expected, ("Saw", "Mill", "Press"))


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        ([[1, "often"], [0, "no"]], {}, "part 1 is 'often'"),
        (pd.DataFrame({"Axle": [1], "Hall": ["east"]}), {}, r"'east'.*drop.columns='Hall'"),
        ([[1, np.inf]], {}, "part 1 is inf"),
        ([], {}, "empty"),
        ([[1, 0], [1]], {}, "ragged"),
        ([1, 0], {}, "1-D"),
        (scipy.sparse.csr_array((6000, 6000)), {}, "limits"),
        (np.zeros((20_001, 1)), {}, "limits"),
        ([[1]], {"seed": -1}, "seed is -1"),
        ([[1]], {"seed": None}, "seed is None"),
        ([[1]], {"seed": 0.5}, "seed is 0.5"),
        ([[1]], {"residual": "no"}, "residual is 'no'"),
    ],
)
def test_bad_input_is_refused_on_the_call(table, options, words):
    with pytest.raises(InputError, match=words):
        cell_steps(table, **options)


@pytest.mark.filterwarnings("ignore::roughcut_widget.InputWarning")
def test_a_column_of_categories_does_not_become_extra_parts():
    with pytest.raises(InputError, match="holds names"):
        form_cells([["old", 1], ["new", 0], ["old", 1]])


@pytest.mark.usefixtures("short_search")
@pytest.mark.parametrize("shape", [(12, 18, 3), (20, 30, 5)])
def test_the_opening_makes_one_change_a_step_whose_counts_are_in_the_table(shape):
    shop = machine_shop(*shape)
    table, run = shop.to_numpy(dtype=bool), list(cell_steps(shop))
    opening = list(itertools.takewhile(lambda cells: cells.message[:4] in "Move Join", run[1:]))
    assert len(opening) >= 10
    assert opening[-1].efficacy > 2 * run[0].efficacy
    for before, after in itertools.pairwise([run[0], *opening]):
        old, new = (np.equal.outer(c.machine_cells, c.part_cells) for c in (before, after))
        counts = [int(count) for count in re.findall(r"(\d+) (?:one|zero)", after.message)]
        gained, lost = (
            [table[area].sum(), (~table[area]).sum()] for area in (new > old, old > new)
        )
        assert counts == (lost + gained if after.message.startswith("Move") else gained)
        assert re.findall(r"(\d+)/(\d+)", after.message) == [
            (str((table & inside).sum()), str((table | inside).sum())) for inside in (old, new)
        ]


@pytest.mark.parametrize(
    "holder", [list, scipy.sparse.csr_array, lambda rows: np.array(rows).astype(str)]
)
def test_the_order_of_operations_and_volumes_are_visits(holder):
    with pytest.warns(InputWarning, match="Any number but 0"):
        cells = form_cells(holder([[1, 2, 0, 0], [2, 1, 0, 0], [0, 0, 1, 2.5], [0, 0, 200, 1]]))
    assert (cells.efficacy, cells.clusters, len(cells.part_cells)) == (1, ((0, 1), (2, 3)), 4)


@pytest.mark.slow
def test_parts_that_visit_nothing_buy_no_longer_search():
    table = np.zeros((3, 90_000), dtype=bool)
    table[[0, 0, 1, 1, 2], [0, 1, 0, 1, 2]] = True
    # The idle parts cost least beside the lone machine.
    assert form_cells(table).efficacy == 5 / (5 + 89_997)
    chains, rounds = search.CellSearch(table, np.arange(3), residual=False, seed=0)._budget()
    assert chains * rounds < 200
