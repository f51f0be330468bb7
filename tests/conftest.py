import gc
import os
import signal
from pathlib import Path

import pytest

# Two processes that compile at once can cross the entries of Numba's cache.
if worker := os.environ.get("PYTEST_XDIST_WORKER"):
    os.environ["NUMBA_CACHE_DIR"] = str(Path(__file__).parents[1] / ".pytest_cache/numba" / worker)


def pytest_collection_modifyitems(items):
    """Long files first, so that the workers end together and each starts one JupyterLab."""
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(
        key=lambda item: (not item.nodeid.startswith("tests/browser"), item.path not in slow)
    )


def pytest_collection_finish():
    """Keep the collector from walking every library and test again and again."""
    gc.set_threshold(20_000)


@pytest.fixture(scope="session", autouse=True)
def _hear_interrupts():
    """A shell starts its background jobs deaf to SIGINT, and their children inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data():
    """The folder of public benchmark data."""
    folder = os.environ.get("ROUGHCUT_DATA")
    if not folder:
        pytest.skip("ROUGHCUT_DATA does not name the folder of benchmark data (docs/code.md)")
    return Path(folder)


@pytest.fixture
def make():
    """Makes SolverWidgets, and closes them after the test."""
    from roughcut_widget import SolverWidget

    made = []

    def widget(*arguments, **options):
        made.append(SolverWidget(*arguments, **options))
        return made[-1]

    yield widget
    for each in made:
        each.close()
