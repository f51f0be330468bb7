import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import roughcut_widget

ROOT = Path(__file__).parents[1]


@pytest.mark.slow
def test_a_wheel_built_from_the_sdist_is_pure_and_works_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        names = set(archive.namelist())
    shipped = [*ROOT.glob("js/**/*.*"), *ROOT.glob("notebooks/*.ipynb")]
    assert {
        f"roughcut_widget/_assets/{file.relative_to(ROOT).as_posix()}" for file in shipped
    } <= names
    assert "roughcut_widget/py.typed" in names

    program = (
        "from roughcut_widget import SolverWidget, assets\n"
        "widget = SolverWidget(); widget.run(); print(widget.state.stop, assets.NOTEBOOKS)"
    )
    result = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path / "site", capture_output=True, text=True
    )
    notebooks = (tmp_path / "site/roughcut_widget/_assets/notebooks").resolve()
    assert result.stdout.strip() == f"negative_increment {notebooks}", result.stderr


def test_every_public_name_loads():
    for name in [*roughcut_widget.__all__, "RoughCutClustering"]:
        assert getattr(roughcut_widget, name) is not None
