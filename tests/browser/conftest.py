import pytest

from .hosts import light_chromium
from .lab import open_lab


# Playwright keeps an event loop running, which must end before tests that start their own.
@pytest.fixture(scope="package")
def browser():
    yield from light_chromium()


@pytest.fixture(scope="package")
def shared_lab(browser, tmp_path_factory):
    with open_lab(browser, tmp_path_factory.mktemp("lab")) as lab:
        yield lab


@pytest.fixture
def lab(shared_lab):
    """JupyterLab in the light theme. A console error fails the test."""
    shared_lab.page.set_viewport_size({"width": 1366, "height": 768})
    shared_lab.theme("light")
    shared_lab.page.mouse.move(0, 0)
    yield shared_lab
    errors, shared_lab.errors[:] = list(shared_lab.errors), []
    assert not errors
