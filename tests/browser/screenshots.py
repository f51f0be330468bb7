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
    """Each step of two runs, with how many milliseconds it stays."""
    for source, pause in (("examples.workers_and_jobs()", 2600), ("", 900)):
        widget = lab.show(f"SolverWidget({source})")
        while True:
            picture = Image.open(io.BytesIO(widget.drawn().root.screenshot())).convert("RGB")
            is_last = lab.value("w.state.stop")
            yield (
                picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1),
                3500 if is_last else pause,
            )
            if is_last:
                break
            lab.python("w.step()")
            expect(widget.status).to_have_text(lab.value("w.state.message"))


if __name__ == "__main__":
    with (
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as folder,
        open_lab(launch_chromium(playwright), Path(folder), reduced_motion="reduce") as lab,
    ):
        (first, *rest), pauses = zip(*frames(lab), strict=True)
    first.save(TARGET, save_all=True, append_images=rest, duration=list(pauses), loop=0)
    print(f"{TARGET.name}: {len(pauses)} frames, {TARGET.stat().st_size // 1000} kB")
