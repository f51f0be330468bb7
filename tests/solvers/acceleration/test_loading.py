"""When Numba is loaded, and that no state of its cache does harm."""

import os
import subprocess
import sys
import time
from importlib import import_module

import pytest

from roughcut_widget.solvers.acceleration import loading
from roughcut_widget.solvers.acceleration.disk_cache import DiskCache

TOY = """
from roughcut_widget.solvers.acceleration.jit import kernel
from .part import part

@kernel
def answer(number):
    return part(number)

KERNELS = (answer,)

def warm_up():
    answer(1)
"""
PART = """
from roughcut_widget.solvers.acceleration.jit import helper

@helper
def part(number):
    return number + {}
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Loads a one-line solver afresh, and gives its answer and whether that came from the disk."""
    pytest.importorskip("numba")
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "kernels.py").write_text(TOY)
    (tmp_path / "toy" / "part.py").write_text(PART.format(1))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

    def start():
        from roughcut_widget.solvers.acceleration.jit import prepare

        try:
            toy = import_module("toy.kernels")
            assert prepare(toy.KERNELS, toy.warm_up, DiskCache(tmp_path / "toy"))
            return toy.answer(41), bool(toy.answer.stats.cache_hits)
        finally:
            for name in ("toy", "toy.kernels", "toy.part"):
                sys.modules.pop(name, None)

    return start


@pytest.mark.slow
@pytest.mark.parametrize("files", ["*.nbi", "*.nbc", "seal"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda code: code[:99] + code[:98:-1] + b"!"])
def test_a_damaged_cache_is_made_anew(start, tmp_path, files, damage):
    assert start() == (42, False)
    (file,) = (tmp_path / "cache").rglob(files)
    file.write_bytes(damage(file.read_bytes()))
    assert not DiskCache(tmp_path / "toy").is_sound()
    assert [start(), start()] == [(42, False), (42, True)]


@pytest.mark.slow
def test_a_change_to_a_helpers_file_is_noticed(start, tmp_path):
    start()
    (tmp_path / "toy" / "part.py").write_text(PART.format(100))
    assert start() == (141, False)


@pytest.mark.slow
def test_nowhere_to_write_does_no_harm(start, tmp_path):
    (tmp_path / "cache").write_text("a file in the folder's place")
    assert [start(), start()] == [(42, False)] * 2


@pytest.mark.slow
def test_a_full_disk_does_no_harm(start, monkeypatch):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile.save", refuse)
    assert start() == (42, False)


@pytest.mark.parametrize(
    ("is_cached", "seconds_spent", "rows", "may_compile", "is_loaded"),
    [
        (False, 0, 4000, True, False),
        (False, 3, 2000, True, True),
        (False, 3, 2000, False, False),
        (False, 0, 10_000, True, True),
        (True, 0, 2000, True, False),
        (True, 0.4, 2000, False, True),
        (True, 0, 4000, True, True),
    ],
)
def test_numba_waits_until_it_pays(
    monkeypatch, is_cached, seconds_spent, rows, may_compile, is_loaded
):
    monkeypatch.delenv(loading.SWITCH, raising=False)
    monkeypatch.setattr(DiskCache, "is_sound", lambda _: is_cached)
    path, loads = loading.CompiledPath("toy.kernels", 8, 1e-7), []
    monkeypatch.setattr(path, "_load", lambda: loads.append(True))
    with monkeypatch.context() as patch:
        patch.setattr(time, "process_time", iter([0, seconds_spent]).__next__)
        with path.timing(2000**2):
            pass
    path.is_chosen(rows**2, may_compile=may_compile)
    assert bool(loads) == is_loaded


def in_a_new_process(code, **environment):
    preamble = "import sys, numpy as np; from roughcut_widget import optimum, solve, steps\n"
    environment = os.environ | {loading.SWITCH: ""} | environment
    command = [sys.executable, "-c", preamble + code]
    return subprocess.check_output(command, env=environment, text=True).split()


@pytest.mark.slow
def test_a_first_call_loads_nothing_that_it_can_do_without(tmp_path):
    code = """
heavy = "numba scipy pandas polars pyarrow tqdm ipywidgets bqplot".split()
solve(np.ones((999, 999)))
list(steps([[1, 5], [7, 2]]))[-1].message
print("loaded:", *[name for name in heavy if name in sys.modules])
solve(np.eye(2000), finish=True)
print("loaded:", *[name for name in heavy if name in sys.modules])
"""
    assert in_a_new_process(code, NUMBA_CACHE_DIR=str(tmp_path)) == ["loaded:", "loaded:", "scipy"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setup", "environment"),
    [
        ("sys.modules['numba'] = None", {loading.SWITCH: "1"}),
        ("sys.modules['numba'] = None", {}),
        ("", {loading.SWITCH: "1", "NUMBA_DISABLE_JIT": "1"}),
    ],
)
def test_the_plain_path_takes_over_when_numba_is_missing_or_disabled(setup, environment):
    rows = 300 if environment else 3200
    code = f"{setup}\nprint(solve(np.eye({rows}), finish=True).objective)"
    assert in_a_new_process(code, **environment) == [f"{rows}.0"]
