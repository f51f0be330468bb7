"""JupyterLab in Firefox. Playwright drives only its own build of Firefox, so this is Selenium."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

from ..browser.hosts import jupyter
from ..browser.lab import write_notebook
from .environments import HOME, run
from .scenario import SEEN, code, play_through


def geckodriver():
    """One on PATH, or conda-forge's. With neither, Selenium downloads one."""
    own = HOME / "geckodriver/bin/geckodriver"
    if not shutil.which("geckodriver") and not own.exists() and shutil.which("micromamba"):
        run("micromamba", "create", "-y", "-p", own.parents[1], "-c", "conda-forge", "geckodriver")
    return str(own) if own.exists() else shutil.which("geckodriver")


@pytest.fixture
def firefox():
    options = webdriver.FirefoxOptions()
    options.add_argument("-headless")
    options.enable_bidi = True
    if path := shutil.which("firefox-esr") or shutil.which("firefox"):
        options.binary_location = os.path.realpath(path)
    driver = webdriver.Firefox(options, webdriver.FirefoxService(geckodriver()))
    driver.set_window_size(1366, 900)
    yield driver
    driver.quit()


class InSelenium:
    def __init__(self, driver, index, errors):
        self._driver, self._errors = driver, errors
        roots = WebDriverWait(driver, 180).until(
            lambda _: driver.find_elements("css selector", ".roughcut")[index:]
        )
        self._root = roots[0]
        driver.execute_script("arguments[0].scrollIntoView()", self._root)

    def seen(self):
        return self._driver.execute_script(f"return ({SEEN})(arguments[0])", self._root)

    def press(self, name):
        path = f".//button[@aria-label='{name}' or normalize-space()='{name}']"
        self._root.find_element("xpath", path).click()

    def errors(self):
        return list(self._errors)


def test_both_renderers_pass_the_scenario(firefox, tmp_path):
    write_notebook(tmp_path / "run.ipynb", code(), code("renderer='svg'"))
    errors = []
    firefox.script.add_javascript_error_handler(lambda entry: errors.append(entry.text))
    firefox.script.add_console_message_handler(
        lambda entry: entry.level == "error" and errors.append(entry.text)
    )
    wait = WebDriverWait(firefox, 120)
    with jupyter(tmp_path) as (base, token):
        firefox.get(f"{base}/lab/tree/run.ipynb?token={token}")
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        wait.until(lambda _: firefox.execute_script(f"return {kernel}?.status === 'idle'"))
        wait.until(lambda _: not firefox.find_elements("id", "jupyterlab-splash"))
        firefox.execute_script("jupyterapp.commands.execute('notebook:run-all-cells')")
        for index in (0, 1):
            play_through(InSelenium(firefox, index, errors))
        firefox.execute_script("console.error('heard')")
        assert wait.until(lambda _: errors) == ["heard"]
