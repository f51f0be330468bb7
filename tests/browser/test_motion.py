"""Steps move, and what they leave is what bqplot would have drawn."""

from playwright.sync_api import expect

from .lab import until

WORKERS = "SolverWidget(examples.workers_and_jobs(), renderer='{}')"

# Each slide: how long it takes, how far it comes, and the size of what slides.
RECORD_SLIDES = """() => {
  window.slides = [];
  window.animate ??= Element.prototype.animate;
  Element.prototype.animate = function (frames, timing) {
    const [x] = frames.translate[0].split(' ').map(parseFloat);
    const slide = {time: timing.duration, x, tag: this.tagName};
    if (this.closest('.roughcut-matrix')) slides.push(slide);
    return window.animate.call(this, frames, timing);
  };
}"""

SHAPES = """(root) => [...root.querySelectorAll('path.line, text.label, rect.heatmapcell')].map(
  (shape) => [shape.getAttribute('d'), shape.textContent, shape.style.fill, shape.style.stroke,
              shape.matches('text') && shape.parentNode.getAttribute('transform')].join())"""


def slides_of(w, action, label):
    w.page.evaluate(RECORD_SLIDES)
    action()
    expect(w.where).to_have_text(label)
    w.drawn()
    return w.page.evaluate("slides")


def test_rings_slide_only_on_one_step_forward_and_within_a_step(lab):
    w = lab.show(WORKERS.format("bqplot"))
    box = w.layer("matrix", "cells")["box"]
    slides = slides_of(w, w.button("Step").click, "exchange 1")
    # The plasterer and the paver swap jobs that are two columns apart.
    assert {round(s["x"] / (box["right"] - box["left"]) * 5, 1) for s in slides} == {-2, 2}
    assert {slide["tag"] for slide in slides} == {"path"}
    assert slides_of(w, lambda: lab.python("w.step(2)"), "exchange 3") == []
    assert slides_of(w, w.button("Back").click, "exchange 2") == []
    lab.python("w.speed = 8")
    times = [slide["time"] for slide in slides_of(w, w.button("Play").click, "stop")]
    assert 0 < max(times) < 1000 / 8
    lab.page.emulate_media(reduced_motion="reduce")
    try:
        lab.python("w.reset()")
        assert slides_of(w, w.button("Step").click, "exchange 1") == []
    finally:
        lab.page.emulate_media(reduced_motion="no-preference")


def test_the_other_renderer_moves_too_and_fast_play_has_a_short_sentence(lab):
    w = lab.show(WORKERS.format("svg"))
    assert slides_of(w, w.button("Step").click, "exchange 1")
    lab.python("w.load([[4, 5], [4, 5]], subtraction=0, max_steps=10**6); w.speed = 4; w.play()")
    until(lab.page, lambda: "⇄" in w.status.inner_text())
    w.button("Pause").click()
    expect(w.status).to_contain_text("Exchange row 0 and row 1")


def test_a_stepped_view_is_the_same_as_one_drawn_afresh(lab):
    w = lab.show("SolverWidget(examples.random_matrix(12, seed=3))")
    for label in ("exchange 1", "exchange 2", "exchange 3"):
        w.button("Step").click()
        expect(w.where).to_have_text(label)
    stepped = w.drawn().root.evaluate(SHAPES)
    lab.run_cells("w = SolverWidget(w.matrix); w.step(3); w")
    until(lab.page, lambda: lab.widget().drawn().root.evaluate(SHAPES), stepped, seconds=3)


# Every text that the matrix shows from now on, and how far each name of the clusters travels.
RECORD_TEXTS = """(root) => {
  [window.texts, window.travels] = [new Set(), []];
  const clusters = root.querySelector('.roughcut-clusters');
  new MutationObserver(() => {
    for (const text of root.querySelectorAll('.roughcut-matrix text')) texts.add(text.textContent);
    for (const {effect} of clusters.getAnimations({subtree: true})) {
      travels.push([effect.target.textContent, effect.getKeyframes()[0].translate]);
    }
  }).observe(root, {subtree: true, childList: true, characterData: true});
}"""


def test_the_lowered_column_counts_down_and_a_name_travels_to_its_cluster(lab):
    w = lab.show("SolverWidget([[1, 0, 41], [0, 9, 0], [3, 0, 2]])")
    w.root.evaluate(RECORD_TEXTS)
    w.button("Step").click()
    expect(w.where).to_have_text("exchange 1")
    assert w.drawn().texts("matrix", "changes") == ["→ 1", "→ −40", "→ −38"]
    assert {"→ 41", "→ 31", "→ 21", "→ 11"} & set(lab.page.evaluate("[...texts]"))
    assert "2" in dict(lab.page.evaluate("travels"))
