"""The servers that the hosts need, on this machine's loopback."""

import sys
from contextlib import contextmanager
from pathlib import Path

from ..browser.hosts import free_port, private_environment, running


@contextmanager
def serving(folder: Path, *command, **variables):
    """Run a command in which ``{port}`` is a free port, and yield its address."""
    port = free_port()
    environment = private_environment(folder / ".home") | variables
    environment.pop("PYTHONPATH", None)
    base = f"http://127.0.0.1:{port}"
    with running([str(word).format(port=port) for word in command], base, folder, environment):
        yield base


def static_files(folder: Path):
    (folder / "favicon.ico").touch()
    return serving(folder, sys.executable, "-m", "http.server", "--bind", "127.0.0.1", "{port}")
