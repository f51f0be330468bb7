"""The notebooks run on a plain install, mark their exercises rightly, and tell the truth."""

import os
import re
from pathlib import Path
from unittest import mock

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

FOLDER = Path(__file__).parents[1] / "notebooks"
NAMES = sorted(path.stem for path in FOLDER.glob("*.ipynb"))
LESSONS = [name for name in NAMES if name[0].isdigit()]

PLAIN_INSTALL = """
import sys
extras = ["lap", "matplotlib", "networkx", "numba", "polars", "pyarrow", "sklearn"]
sys.modules.update(dict.fromkeys(extras))
"""

# A slip that a student might make, for each exercise, by notebook and cell id.
WRONG = {
    "01-assignment-problem": {
        "total": "total = 29",
        "differences": "d_glazier, d_paver, their_increment = -1, 3, 2",
        "increment": "def increment(M, c, s, t): return M[s, t] - M[s, s] + M[t, s] - M[t, t]",
    },
    "02-why-it-subtracts": {
        "working": "working = [[7, -3], [8, -2]]",
        "quarter": "amount = 0.25",
        "bid": "column, new_price = 2, 5.5",
    },
    "03-seed-clusters": {
        "coefficient": "pearl_and_ruth = 2 / 7",
        "centre": "def double_centre(J): return J - J.mean(1) - J.mean(0)[:, None] + J.mean()",
        "loops": "clusters = [[0, 3, 4], [2, 5, 6]]",
    },
    "04-how-rough": {
        "trap": "my_trap = [[1, 2, 3], [4, 5, 6], [9, 8, 7]]",
        "share": "first_share = 30 / 34",
        "better": "best = solve(mine).assignment",
    },
    "05-your-own-solver": {
        "mend": "mended = greedy",
        "first-gain": """
def first_gain(M):
    c = list(range(len(M)))
    yield State(matrix=M, assignment=c)
    for s, t in combinations(range(len(M)), 2):
        if M[s, c[t]] + M[t, c[s]] > M[s, c[s]] + M[t, c[t]]:
            c[s], c[t] = c[t], c[s]
            yield State(matrix=M, assignment=c)
""",
    },
    "06-hungarian-method": {
        "reduced": "reduced = [[0, 3, 5], [0, 6, 4], [0, 1, 6]]",
        "fewest": "rows, columns = [0, 1, 2, 3], []",
        "new-bound": "new_bound = 44",
    },
    "07-auction": {
        "raise": "lot, rise = 2, 2",
        "price-bound": "def bound(M, p): return (M - p).max(axis=1).sum()",
    },
    "machine-cells": {"by-hand": "efficacy = 8 / 9"},
}

# What the prose and the notes say of the runs. Each is asserted just after the cell with that id.
CLAIMS = {
    "project-choices": {
        "solve": ["result.feasible and result.objective == 17", "len(problem.dummy_rows) == 1"],
        "short": ["'compete for' in solve(tight, maximize=False, finish=True).message"],
        "sheet": ["read_table(saved)['Choice'].sum() == 17"],
    },
    "tour": {
        "cluster": [
            "7.2 < solve(M := similarity(examples.southern_women())).objective < 7.21",
            "7.25 < optimum(M).objective < 7.26",
        ],
    },
    "01-assignment-problem": {
        "states": [
            "[s.objective for s in steps(workers)] == [29, 38, 41, 42, 42]",
            "[s.pair for s in steps(workers)][1:4] == [(2, 4), (1, 3), (0, 1)]",
            "state.stop == 'negative_increment'",
        ],
    },
    "02-why-it-subtracts": {
        "sideways": ["_.run() or [s.objective for s in _.history] == [16, 16, 20, 20]"],
        "factors": [
            "_['random: mean total'].max() / _['random: mean total'].min() < 1.005",
            "(n := _['random: mean exchanges'])[1] < n.drop(1).min() / 2",
            "_.index[_['cycle: stop'] == 'step_limit'].tolist() == [0, 2]",
        ],
        "auction-widget": [
            "_.run() or len(h := _.history) == 14",
            "h[2].rows == (1, 0) and h[3].rows == (2,) and h[3].column == 3",
            "(h[7].objective, h[8].objective, h[13].objective) == (41, 17, 42)",
        ],
    },
    "03-seed-clusters": {
        "stuck": ["stuck.state.iteration == 0"],
        "run": [
            "_.run() or len(h := _.history) == 14",
            "h[1].pair == (16, 17)",
            "[c for c in h[8].clusters if len(c) != 2] == [(4,), (13,)]",
            "(11, 12, 13) in h[9].clusters and (10, 11, 12, 13, 14) in h[11].clusters",
            "sorted(map(len, h[13].clusters)) == [2, 2, 2, 2, 5, 5]",
        ],
        "sizes": ["(sizes == 2).mean() > 0.5 and pure > 0.95 * len(sizes)"],
    },
    "04-how-rough": {
        "local": [
            "_.run() or [s.objective for s in _.history] == [23, 29, 30, 30]",
            "_.state.stop == 'negative_increment' and _.find_optimum() == 34",
        ],
        "finished": ["finished.step() or len(finished.state.rows) == 3"],
        "shares": [
            "_['mean share'].min() > 0.93",
            "_.query('m >= 100')['optimal, of 10'].sum() == 0",
        ],
        "cost-ratio": ["share(costs, maximize=False) > 0.95 and rough / least > 2"],
        "times": ["(_['exchanges'] / _.index.get_level_values('m')).between(0.5, 1.3).all()"],
        "hungarian": [
            "_.run() or [s.line for s in _.history] == [0, 1, 2, 3, 5, 6, 7, 8]",
            "(solve(hard).objective, _.state.objective) == (32, 33)",
        ],
    },
    "05-your-own-solver": {
        "row-by-row": ["_.run() or (_.state.objective, _.find_optimum()) == (41, 42)"],
        "attempt": [
            "attempt.run() or 'column Door twice' in attempt._controls.status['notice']['text']"
        ],
        "smallest": ["found.matrix.tolist() == [[0, 0], [0, 0]]"],
        "cornered": ["'false' in small.state.message and small.state.variables['best'] == 0"],
        "weak": ["find_counterexample(row_by_row).matrix.size == 4"],
        "own-race": ["'first gain' in entrants"],
    },
    "06-hungarian-method": {
        "cover": [
            "lines.run() or len(h := lines.history) == 20",
            "h[2].offsets.tolist() == [3, 0, 0, 0] and h[3].assignment.tolist() == [1, 2, -1, 0]",
            "(h[7].covered_rows, h[7].covered_columns, h[9].pencil.amount) == ((1, 3), (1,), 3)",
            "(len(h[12].pencil.ticked_rows), h[12].covered_columns) == (3, (1, 2))",
            "h[15].pencil.ticked_columns[-1] == 3",
            "h[16].pencil.path == ((2, 1), (0, 1), (0, 3))",
        ],
        "proof": ["_.min(axis=None) == 0 and u.sum() + v.sum() == last.objective"],
    },
    "07-auction": {
        "bids": [
            "_.run() or len(h := _.history) == 9",
            "[(s.rows[0], s.column, s.amount) for s in (h[1], h[2], h[4], h[7])]"
            " == [(0, 0, 3), (1, 0, 2), (0, 0, 1), (2, 2, 5)]",
        ],
        "epsilons": [
            "_['bids'].is_monotonic_increasing and _.iloc[-1, 1] == 0 < _.iloc[0, 1]",
            "(_['short of the optimum'] <= _['at worst']).all()",
        ],
    },
    "debugging": {
        "history": ["vans.state.objective - vans.find_optimum() == 6"],
        "finish": [
            "(best := solve(minutes, maximize=False, finish=True)).objective == 99",
            "(best.assignment != vans.state.assignment).sum() == 4",
        ],
        "forced": [
            "vans.history[1].increment < 0",
            "vans.state.objective == vans.find_optimum()",
        ],
        "buggy": ["buggy.run() or 'for ever' in buggy.session.notice.text"],
        "parting": ["buggy.state.increment == 0 and seen['swapped'] < seen['now']"],
        "save": ["replay.state.assignment.tolist() == buggy.state.assignment.tolist()"],
    },
    "clusters": {
        "watch": ["_.run() or [s.phase for s in _.history][12:14] == ['subtract', 'merge']"],
        "profile": [
            "(_.loc[1:, 'E1':'E5'] == 0).all(axis=None)",
            "(_.loc[[0, 2], ['E10', 'E12', 'E13', 'E14']] == 0).all(axis=None)",
            "(_.loc[:1, 'E6':'E9'] > 0).all(axis=None) and result.clusters[2] == (16, 17)",
        ],
        "counts": ["cluster(table, n_clusters=2).objective > result.objective"],
        "noise": [
            "_.loc[0.1].tolist() == [4, 1, 1]",
            "_.loc[0.5, 'clusters found'] > 1 and _.loc[0.5, 'pairs right'] < 0.3",
        ],
        "animals": ["_['cluster'].tolist() == [0, 0, 0, 1, 1, 2, 2]"],
    },
    "machine-cells": {"watch": ["_.run() or len(_.history) > 4"]},
}


def read(name):
    return nbformat.read(FOLDER / f"{name}.ipynb", as_version=4)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", ())]


def printed(cell):
    return "".join(output.get("text", "") for output in cell.outputs).strip()


def execute(cells, home: Path):
    """Run in an empty folder, with this interpreter's kernel and none of the optional packages."""
    (home / "work").mkdir()
    notebook = new_notebook()
    notebook.cells = [new_code_cell(PLAIN_INSTALL), *cells]
    private = {name: str(home / name) for name in ("JUPYTER_DATA_DIR", "IPYTHONDIR")}
    with mock.patch.dict(os.environ, private):
        resources = {"metadata": {"path": home / "work"}}
        client = NotebookClient(notebook, timeout=180, resources=resources)
        client.store_widget_state, client.shutdown_kernel = False, "immediate"
        client.execute()
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def solved(name):
    """The notebook with its solutions, a slip before each, and its claims. Also the slips."""
    notebook = read(name)
    by_id = {cell.id: cell for cell in notebook.cells}
    wrong, claims = WRONG.get(name, {}), CLAIMS[name]
    assert [cell.id for cell in tagged(notebook, "exercise")] == list(wrong)
    assert claims.keys() <= by_id.keys()

    cells, slips = [], []
    for cell in notebook.cells:
        if cell.id in wrong:
            slips.append(new_code_cell(f"{wrong[cell.id]}\n{by_id[f'{cell.id}-check'].source}"))
            cells.append(slips[-1])
            folded = by_id[f"{cell.id}-solution"].source
            assert folded.startswith("<details>")
            [cell.source] = re.findall(r"```python\n(.*?)```", folded, re.DOTALL)
        cells.append(cell)
        cells += [new_code_cell(f"assert ({claim})") for claim in claims.get(cell.id, ())]
    notebook.cells = cells
    return notebook, slips


def test_the_tour_links_to_every_other_notebook():
    tour = "".join(cell.source for cell in read("tour").cells)
    assert len(LESSONS) == 7
    assert {*re.findall(r"\]\(([\w-]+)\.ipynb\)", tour), "tour"} == set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_is_stored_clean_and_its_links_resolve(name):
    notebook = read(name)
    nbformat.validate(notebook)
    assert notebook.metadata.kernelspec.name == "python3"
    assert "widgets" not in notebook.metadata
    for cell in notebook.cells:
        assert not cell.get("outputs")
        assert cell.get("execution_count") is None
        if cell.cell_type == "markdown":
            for target in re.findall(r"\]\(([^)]+)\)", cell.source):
                assert (FOLDER / target).is_file()


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_aims_maths_and_exercises(name):
    notebook = read(name)
    assert "you will be able to" in notebook.cells[0].source
    assert any("$" in cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert len(tagged(notebook, "exercise")) >= 2


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_runs_unanswered_and_solved_and_its_prose_is_true(name, tmp_path):
    unanswered, (answered, slips) = read(name), solved(name)
    # One kernel for both, since starting it is half the time.
    execute([*unanswered.cells, new_code_cell("%reset -f"), *answered.cells], tmp_path)
    assert list((tmp_path / "work").iterdir()) == []

    outputs = [output for cell in unanswered.cells for output in cell.get("outputs", ())]
    assert any("application/vnd.jupyter.widget-view+json" in o.get("data", ()) for o in outputs)
    assert {printed(cell) for cell in tagged(unanswered, "check")} <= {"Not answered yet."}

    assert [printed(cell) for cell in tagged(answered, "check")] == ["Right."] * len(slips)
    for slip in slips:
        assert printed(slip).startswith("Not quite. "), slip.source
        assert " Hint: " in printed(slip)
        assert "Checking it gave" not in printed(slip)
