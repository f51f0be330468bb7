"""Installs a Chromium for the browser tests, unless one already starts."""

import os
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Error, sync_playwright

from .hosts import launch_chromium


def starts():
    with sync_playwright() as playwright:
        try:
            launch_chromium(playwright).close()
        except Error:
            return False
    return True


def install():
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    release = Path("/etc/os-release")
    if root and release.exists() and "ID=debian" in release.read_text().split():
        # Debian's package needs no download from outside its own mirrors.
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        packages = ["chromium", "fonts-liberation"]
        subprocess.run(["apt-get", "install", "-y", "-qq", *packages], check=True, env=quiet)
    else:
        libraries = ["--with-deps"] * root
        command = [sys.executable, "-m", "playwright", "install", *libraries, "chromium"]
        subprocess.run(command, check=True)


if __name__ == "__main__" and not starts():
    install()
    if not starts():
        sys.exit(
            "Chromium does not start. Run `sudo .venv/bin/playwright install-deps chromium`, "
            "or set ROUGHCUT_CHROMIUM to a Chromium or Chrome of your own."
        )
