import csv

import numpy as np
import pytest

from roughcut_widget import read_table
from tests.runs_of_every_kind import KINDS


def rows(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("kind", KINDS)
def test_the_tables_of_every_kind_of_run_hold_the_whole_run_and_the_input(kind, tmp_path):
    widget = KINDS[kind]()
    panel = widget._drawer.panel("export")
    for table in ("result", "run", "matrix"):
        (tmp_path / f"{table}.csv").write_bytes(panel.act("download", kind=table)[1])
    assert len(rows(tmp_path / "result.csv")) == 1 + len(widget.state.to_frame())
    assert widget.history.done or widget.history.error
    assert len(rows(tmp_path / "run.csv")) == 1 + len(widget.history)
    assert np.array_equal(read_table(tmp_path / "matrix.csv"), widget.matrix)
    assert panel.act("download", kind="md")[1].count(b"## Step") >= len(widget.history.wholes)
