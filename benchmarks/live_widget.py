"""Is a step as quick as a bare button, also on thousands of rows?

Run `python -m benchmarks.live_widget`.
"""

import statistics
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
from playwright.sync_api import Locator, expect, sync_playwright

from roughcut_widget import SolverWidget
from tests.browser.hosts import launch_chromium
from tests.browser.lab import Lab, open_lab

SIZES = (12, 1000, 2000)
STEPS = 6
ROUNDS = 8
#: Milliseconds before each click, of either button: four clicks a second is brisk for a hand.
PAUSE = 250

# The least that can be done with these parts: a button that moves one line.
BARE = """
import bqplot
scales = {axis: bqplot.LinearScale(min=0, max=1) for axis in "xy"}
line = bqplot.Lines(x=[0.0, 1.0], y=[0.0, 1.0], scales=scales)
button = ipywidgets.Button(description="Move")
button.on_click(lambda _: setattr(line, "y", 1 - line.y))
figure = bqplot.Figure(marks=[line], fig_margin=dict(top=0, bottom=0, left=0, right=0))
figure.layout.height = "30px"
ipywidgets.HBox([button, figure]).add_class("bare")
"""

# A frame has been painted once the marks and any sentence have changed, and then three animation
# frames have passed with no change. Only the first of the three is counted.
CLICK_TO_PAINT = """async (root, button) => {
  let changes = 0, painted = 0, marks = false, sentence = !root.querySelector('[role=status]');
  const watcher = new MutationObserver((records) => {
    changes += 1;
    marks ||= records.some((record) => record.attributeName === 'd');
    sentence ||= records.some((record) => record.target.role === 'status');
  });
  watcher.observe(root, {subtree: true, childList: true, attributes: true});
  // A click comes at any moment between two frames.
  await new Promise((done) => setTimeout(done, Math.random() * 17));
  const start = performance.now();
  root.querySelector(button).click();
  for (let quiet = 0; quiet < 3; ) {
    const before = changes;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    quiet = marks && sentence && changes === before ? quiet + 1 : 0;
    if (changes !== before) painted = performance.now();
  }
  watcher.disconnect();
  return painted - start;
}"""

FRAMES_AFTER_PAUSE = """async (root) => {
  const button = root.querySelector('.roughcut-play');
  let frames = 0;
  const watcher = new MutationObserver(() => { frames += 1 });
  watcher.observe(root.querySelector('.roughcut-where'), {childList: true});
  button.click();
  while (frames < 3) await new Promise(requestAnimationFrame);
  await new Promise((done) => setTimeout(done, Math.random() * 60));
  frames = 0;
  button.click();
  await new Promise((done) => setTimeout(done, 1000));
  watcher.disconnect();
  return frames;
}"""


def uniform(m: int) -> np.ndarray:
    return np.random.default_rng(0).random((m, m))


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def history(m: int = 2000) -> None:
    matrix = uniform(m)
    widget = SolverWidget(matrix)
    # Found now, so that the search behind the frames is not timed with them.
    widget.find_optimum()
    step = statistics.median(seconds(widget.step) for _ in range(30))
    widget.load(matrix)
    widget.find_optimum()
    tracemalloc.start()
    widget.run()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    places = np.random.default_rng(1).integers(len(widget.history), size=100).tolist()
    seeks = [seconds(lambda at=at: setattr(widget, "position", at)) for at in places]
    print(f"| m = {m:,}, {len(widget.history):,} states | Measured | Peer | Ratio |")
    print("|---|---|---|---|")
    print(
        f"| The whole run's memory | {held / 1e6:.1f} MB "
        f"| one matrix, {matrix.nbytes / 1e6:.0f} MB | {held / matrix.nbytes:.2f} |"
    )
    for name, seek in (("Median", statistics.median(seeks)), ("Slowest", max(seeks))):
        print(
            f"| {name} of 100 random seeks | {seek * 1e3:.1f} ms | one step, {step * 1e3:.1f} ms "
            f"| {seek / step:.1f} |"
        )
    widget.close()


def clicks(lab: Lab, m: int, received: list[int]) -> tuple[float, float, float, float]:
    """Milliseconds for Step, Back and the bare button, clicked in turn, and a step's bytes."""

    def click(root: Locator, button: str) -> float:
        received.clear()
        took = root.evaluate(CLICK_TO_PAINT, button)
        lab.page.wait_for_timeout(PAUSE)
        return took

    widget, bare = lab.widget().drawn(), lab.page.locator(".bare")
    expect(bare.locator("path.line[d]")).to_be_attached()
    ours, back, theirs, sent = [], [], [], []
    for _ in range(ROUNDS):
        # Each step is new to the widget. The middle of a run has the most clusters to draw.
        lab.python(f"w.load(w.matrix); w.find_optimum(); w.position = {max(0, m // 2 - STEPS)}")
        widget.drawn()
        for _ in range(STEPS):
            ours.append(click(widget.root, "[aria-label=Step]"))
            sent.append(sum(received))
            theirs.append(click(bare, "button"))
        back += [click(widget.root, "[aria-label=Back]") for _ in range(STEPS // 2)]
    return tuple(map(statistics.median, (ours, back, theirs, sent)))


def frames(lab: Lab, sizes: tuple[int, ...] = SIZES) -> None:
    received: list[int] = []
    lab.page.on(
        "websocket",
        lambda socket: socket.on("framereceived", lambda data: received.append(len(data))),
    )
    lab.page.emulate_media(reduced_motion="reduce")
    lab.open("scratch.ipynb")
    print(
        "\n| m | Click to paint | Bare button | Against it | Back, against it "
        "| Against m = 12 | Sent per step | Frames after Pause, worst of 5 |\n" + "|---" * 8 + "|"
    )
    smallest = 0.0
    for m in sizes:
        source = f"np.random.default_rng(0).random(({m}, {m}))"
        widget = lab.show(f"SolverWidget({source}, speed=15)", before=BARE)
        lab.python("w.find_optimum()")
        ours, back, bare, sent = clicks(lab, m, received)
        late = []
        for _ in range(5):
            lab.python(f"w.reset(); w.speed = {15 if m == 12 else 120}")
            widget.drawn()
            late.append(widget.root.evaluate(FRAMES_AFTER_PAUSE))
        smallest = smallest or ours
        print(
            f"| {m:,} | {ours:.0f} ms | {bare:.0f} ms | {ours / bare:.2f}× | {back / bare:.2f}× "
            f"| {ours / smallest:.2f}× | {sent / 1e3:.1f} kB | {max(late)} |"
        )


if __name__ == "__main__":
    history()
    with (
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as folder,
        open_lab(launch_chromium(playwright), Path(folder)) as lab,
    ):
        frames(lab)
