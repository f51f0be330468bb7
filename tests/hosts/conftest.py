import re

import pytest
from playwright.sync_api import expect

from ..browser.hosts import light_chromium
from .environments import build_wheel

pytest.register_assert_rewrite("tests.hosts.scenario")


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    return build_wheel(tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def browser():
    yield from light_chromium()


@pytest.fixture
def page(browser):
    """A new visitor's page. What it asks of any other machine is answered here, with nothing."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    expect.set_options(timeout=90_000)
    context.set_default_timeout(90_000)
    context.route(
        re.compile(r"^https?://(?!127\.0\.0\.1:)"),
        lambda route: route.fulfill(body="", content_type="text/javascript"),
    )
    yield context.new_page()
    context.close()
