import os
import signal
from pathlib import Path

import pytest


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
