"""Makes the README's animation from real JupyterLab: `make screenshots`."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from .hosts import launch_chromium
from .lab import open_lab

TARGET = Path(__file__).parents[2] / "docs/images/widget.gif"


def frames(lab):
    widget = lab.show("SolverWidget()")
    while True:
        yield Image.open(io.BytesIO(widget.drawn().root.screenshot())).convert("RGB")
        if lab.value("w.state.stop"):
            return
        lab.python("w.step()")
        expect(widget.status).to_have_text(lab.value("w.state.message"))


if __name__ == "__main__":
    with (
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as folder,
        open_lab(launch_chromium(playwright), Path(folder)) as lab,
    ):
        first, *rest = (
            frame.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1) for frame in frames(lab)
        )
    pauses = [1100] * len(rest) + [3500]
    first.save(TARGET, save_all=True, append_images=rest, duration=pauses, loop=0)
    print(f"{TARGET.name}: {len(pauses)} frames, {TARGET.stat().st_size // 1000} kB")
