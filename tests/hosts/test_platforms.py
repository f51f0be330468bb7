"""Every dependency has a wheel for Windows and for both kinds of Mac. Nothing is run there."""

import pytest

from .environments import uv


def resolved(wheel, platform, *options):
    target = ["--python-platform", platform, "--python-version", "3.13"]
    lines = uv(
        *("pip", "compile", "-", "--no-header", "--no-annotate", *target, *options),
        input=f"roughcut-widget[fast,sklearn] @ {wheel.as_uri()}",
        env={"MACOSX_DEPLOYMENT_TARGET": "14.0"},
    )
    return dict(line.split("==") for line in lines.splitlines() if "==" in line)


@pytest.mark.parametrize(
    "platform", ["x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin"]
)
def test_it_installs_from_wheels_alone(wheel, platform):
    from_wheels = resolved(wheel, platform, "--only-binary", ":all:")
    assert {"jupyterlab", "numba", "python-calamine", "resvg-py"} <= set(from_wheels)
    if platform == "x86_64-apple-darwin":
        # pip takes the newest version even if it must be compiled, which for this means LLVM.
        assert resolved(wheel, platform)["llvmlite"] == from_wheels["llvmlite"]
