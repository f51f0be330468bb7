"""Starting Jupyter servers and Chromium on this machine, for tests, benchmarks and screenshots."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

_QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-quic"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
_SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
}
# What the test tools bring along, and what only slows a start.
_NBGRADER = ["formgrader", "validate_assignment", "assignment_list", "course_list"]
_UNUSED = [f"nbgrader.server_extensions.{name}" for name in _NBGRADER]
_CONFIGURATION = {
    "labconfig/page_config.json": {"disabledExtensions": {"@jupyter/nbgrader": True}},
    "jupyter_server_config.json": {
        "ServerApp": {"jpserver_extensions": dict.fromkeys(_UNUSED, False)},
        "LanguageServerManager": {"autodetect": False},
    },
}


def launch_chromium(playwright, first_choice=""):
    """ROUGHCUT_CHROMIUM, or a Chromium on PATH, or else Playwright's own."""
    names = [os.environ.get("ROUGHCUT_CHROMIUM"), first_choice, "chromium", "chromium-browser"]
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    return playwright.chromium.launch(executable_path=path, args=_QUIET)


def light_chromium():
    """A fixture's body. The headless shell is Chromium's engine with no browser around it."""
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright, "chromium-headless-shell")
        yield chromium
        chromium.close()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def private_environment(home: Path):
    """Keeps a server away from the user's own Jupyter settings and workspaces."""
    for plugin, values in _SETTINGS.items():
        file = home / "config/lab/user-settings" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    for name, values in _CONFIGURATION.items():
        file = home / "config" / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    return os.environ | {
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "IPYTHONDIR": str(home / "ipython"),
    }


@contextmanager
def running(command, url, folder: Path, environment):
    """Run a server in ``folder`` from when ``url`` answers until the block ends."""
    log = folder / ".server.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=subprocess.STDOUT
        )
    try:
        deadline = time.monotonic() + 120
        while not _answers(url):
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def jupyter(folder: Path, module="jupyterlab", *arguments):
    """Serve ``folder`` with JupyterLab or Notebook 7. Yields the base URL and the token."""
    port, token = free_port(), secrets.token_hex(16)
    base = f"http://127.0.0.1:{port}"
    command = [
        *(sys.executable, "-m", module, "--no-browser", "--allow-root", "--expose-app-in-browser"),
        *("--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0", *arguments),
    ]
    environment = private_environment(folder / ".home") | {"JUPYTER_TOKEN": token}
    with running(command, f"{base}/api", folder, environment):
        yield base, token


def _answers(url):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        direct.open(url, timeout=5).close()
    except urllib.error.HTTPError:
        return True
    except OSError:
        return False
    return True
