"""Each host's own Python environment, with this checkout installed from a wheel.

They are kept in ``.venv/hosts`` and brought up to date on each run, which uv does in seconds.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
HOME = ROOT / ".venv/hosts"

#: Without PYTHONPATH, so that what runs is the wheel.
VARIABLES = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def run(*command, cwd=HOME, env=None, input=None):
    """What a command prints. It must succeed."""
    HOME.mkdir(parents=True, exist_ok=True)
    result = subprocess.run(
        [*map(str, command)],
        cwd=cwd,
        env=VARIABLES | (env or {}),
        input=input,
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, f"{command}\n{result.stdout[-9000:]}\n{result.stderr[-3000:]}"
    return result.stdout


def uv(*arguments, **options):
    return run(sys.executable, "-m", "uv", "--quiet", *arguments, **options)


def build_wheel(folder: Path):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    [wheel] = folder.glob("*.whl")
    return wheel


def new_environment(name, version=None):
    """The interpreter of the environment of this name: Python ``version``, or else this one."""
    base = sys.executable
    if version is not None:
        # uv looks on PATH and then downloads. It does not see pyenv's versions that are not in use.
        pyenv = Path(os.environ.get("PYENV_ROOT", "~/.pyenv")).expanduser()
        base = max(pyenv.glob(f"versions/{version}.*/bin/python"), default=version)
    uv("venv", "--allow-existing", "--python", base, HOME / name)
    return HOME / name / "bin/python"


def install(python, *requirements):
    again = ["--reinstall-package", "roughcut-widget"]
    uv("pip", "install", "--python", python, *again, *requirements)
    return python
