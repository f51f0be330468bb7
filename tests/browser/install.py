"""Installs the programs that the tests need, where they are missing.

``python -m tests.browser.install chromium tex firefox``. As root on Debian they come from Debian's
packages. Elsewhere Chromium comes from Playwright, and the others are yours to install.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Error, sync_playwright

from .hosts import launch_chromium

_PACKAGES = {
    "chromium": ["chromium", "chromium-headless-shell", "fonts-liberation", "fonts-dejavu-core"],
    "firefox": ["firefox-esr"],
    "tex": ["texlive-latex-base", "lmodern", "poppler-utils"],
}
_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0


def is_there(program):
    if program == "tex":
        if not all(map(shutil.which, ["pdflatex", "pdftotext", "kpsewhich"])):
            return False
        return subprocess.run(["kpsewhich", "lmodern.sty"], capture_output=True).returncode == 0
    if program == "firefox":
        return any(map(shutil.which, ["firefox-esr", "firefox"]))
    with sync_playwright() as playwright:
        try:
            launch_chromium(playwright).close()
        except Error:
            return False
    return True


def install(programs):
    release = Path("/etc/os-release")
    if _ROOT and release.exists() and "ID=debian" in release.read_text().split():
        apt = ["apt-get", "-qq", "-o", "Acquire::Retries=3", "-o", "DPkg::Lock::Timeout=300"]
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        packages = [package for program in programs for package in _PACKAGES[program]]
        # A source that these packages don't come from may fail to update.
        subprocess.run([*apt, "update"], check=False)
        command = [*apt, "install", "-y", "--no-install-recommends", *packages]
        subprocess.run(command, check=True, env=quiet, stdout=subprocess.DEVNULL)
    elif "chromium" in programs:
        libraries = ["--with-deps"] * _ROOT
        command = [sys.executable, "-m", "playwright", "install", *libraries, "chromium"]
        subprocess.run(command, check=True)


if __name__ == "__main__" and (missing := [name for name in sys.argv[1:] if not is_there(name)]):
    install(missing)
    if "chromium" in missing and not is_there("chromium"):
        sys.exit(
            "Chromium does not start. Run `sudo .venv/bin/playwright install-deps chromium`, "
            "or set ROUGHCUT_CHROMIUM to a Chromium or Chrome of your own."
        )
    if "tex" in missing and not is_there("tex"):
        print("With no pdflatex and pdftotext, the tests that compile LaTeX are skipped.")
