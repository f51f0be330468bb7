import { Clock } from "../controls/clock.js";
import { bindKeys, buildTransport } from "../controls/transport.js";
import { buildExplanation } from "../panels/explanation.js";
import { fillMenu, make } from "../shared/dom.js";
import { pressable } from "../shared/form_parts.js";
import { motionTime } from "../views/motion.js";
import { unpack } from "./frames.js";
import { linkedStep, linkTo } from "./link.js";
import { buildPredict } from "./predict.js";
import { arrange } from "./stage.js";
import { buildPageView } from "./view.js";

/**
 * @param {HTMLElement} root
 * @param {import("./frames.js").Frames} drawn
 */
function playFrames(root, drawn) {
  const { grains, lanes, opening } = drawn;
  const settings = { playing: false, speed: drawn.speed, presenting: false };
  let { grain, selected, panel } = opening;
  let position = 0;
  const clock = new Clock(
    () => settings.speed,
    (steps) => go(position + steps, true),
  );

  /**
   * @param {number} wanted
   * @param {boolean} playing
   */
  function go(wanted, playing = false) {
    const [before, extent] = [position, grains[grain].length - 1];
    position = Math.max(0, Math.min(wanted, extent));
    settings.playing = playing && position < extent;
    show(position === before + 1 ? motionTime(playing ? settings.speed : 0) : 0);
    if (!settings.playing) linkTo(grains[grain][position]);
    // The clock's first beat comes back here, so all else must be done.
    clock.set(settings.playing);
  }

  /**
   * @param {number} time among the whole steps
   * @param {number} to which grain
   * @param {boolean} playing
   */
  function goToTime(time, to = grain, playing = false) {
    grain = to;
    const found = grains[grain].findIndex((frame) => frame.time >= time - 1e-9);
    position = found < 0 ? grains[grain].length - 1 : found;
    go(position, playing);
  }

  /** @param {number} motion the milliseconds that the views may take to arrive */
  function show(motion = 0) {
    const [frame, extent] = [grains[grain][position], grains[grain].length - 1];
    const [atEnd, asks] = [position === extent, panel === "predict"];
    // The questions are on whole steps, and a phase would give an answer away.
    const phases = lanes || asks || grains.length < 2 ? null : grain === 1;
    const race = lanes && { lanes, lane: lanes[grain] };
    const row = selected.at(-1) ?? -1;
    const traits = drawn.traits[frame.traits?.[row] ?? -1];
    const aside = traits && {
      notice: { kind: "aside", text: `${drawn.names[row]}'s cluster: ${traits}` },
    };
    root.classList.toggle("roughcut-presenting", settings.presenting);
    update({ ...frame.words, position, extent, atEnd, phases, ...race, ...aside }, settings);

    parts.panel.hidden = !panel;
    for (const { name, tab, body } of panels) {
      tab.setAttribute("aria-expanded", String(name === panel));
      body.hidden = name !== panel;
    }
    if (asks) predict.show(frame, atEnd);
    if (panel === "inspect") {
      const { code, listing } = frame.explanation;
      explain({ ...frame.explanation, code: { ...code, ...drawn.listings[listing] } });
    }
    chooser.hidden = asks;
    chooser.value = String(selected.at(-1) ?? "");

    const sizes = arrange(stage, drawn.arrangements, parts);
    const marks = asks ? predict.marks() : selected.map((each) => ({ row: each }));
    for (const [at, view] of views.entries()) view.show(frame.views[at], sizes[at], marks, motion);
  }

  /** @type {import("../controls/transport.js").Commander} */
  function command(name, value, repeated) {
    const { time } = grains[grain][position];
    if (name === "first") go(0);
    else if (name === "back") go(position - 1);
    else if (name === "step") go(position + 1);
    else if (name === "last") goToTime(Number.POSITIVE_INFINITY);
    else if (name === "seek") go(value);
    else if (name === "play") {
      if (!repeated) go(position === grains[grain].length - 1 ? 0 : position, !settings.playing);
    } else if (name === "phases") goToTime(Math.ceil(time), Number(value), settings.playing);
    else if (name === "lane") goToTime(time, lanes?.indexOf(value), settings.playing);
    else {
      if (name === "speed") settings.speed = value;
      if (name === "present") present(!settings.presenting);
      show();
    }
  }

  /** @param {boolean} on */
  function present(on) {
    settings.presenting = on;
    // Where full screen is refused, as in most iframes, the large type still helps.
    if (on && document.fullscreenEnabled)
      document.documentElement.requestFullscreen().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  /** @param {import("./zones.js").Hit} hit */
  function clicked(hit) {
    const { time, row } = hit;
    if (typeof time === "number") return goToTime(time);
    if (panel === "predict") predict.pick(hit);
    else if (typeof row === "number") {
      const others = selected.filter((each) => each !== row);
      selected = others.length < selected.length ? others : [...selected.slice(-1), row];
    }
    show();
  }

  /** @param {string | null} name */
  function open(name) {
    panel = name;
    if (name === "predict") goToTime(Math.floor(grains[grain][position].time), 0);
    else show();
  }

  /**
   * @param {string} title
   * @param {HTMLElement} content
   */
  function addPanel(title, content) {
    const name = title.toLowerCase();
    const tab = pressable(title, () => open(name === panel ? null : name));
    const attributes = { class: "roughcut-panel", role: "group", "aria-label": title };
    return { name, tab, body: make("div", attributes, content) };
  }

  function followLink() {
    const linked = linkedStep(drawn);
    if (linked) goToTime(linked.time, panel === "predict" ? 0 : linked.grain);
    return linked;
  }

  const predict = buildPredict(
    () => go(position + 1),
    () => show(),
  );
  const inspect = make("div");
  const explain = buildExplanation(inspect);
  const hasQuestions = grains[0].some((frame) => frame.questions?.length);
  const panels = [
    addPanel("Inspect", inspect),
    ...(hasQuestions ? [addPanel("Predict", predict.element)] : []),
  ];
  if (panel === "predict" && !hasQuestions) panel = null;

  const chooser = make("select", { "aria-label": "Selected row" });
  /** @type {[string, string][]} */
  const rows = drawn.names.map((name, row) => [String(row), name]);
  fillMenu(chooser, [["", "select a row…"], ...rows]);
  chooser.addEventListener("change", () => {
    selected = chooser.value ? [Number(chooser.value)] : [];
    show();
  });

  document.head.append(make("style", {}, drawn.style));
  root.querySelector(".roughcut-still")?.remove();
  const tabs = make("div", { class: "roughcut-tabs" }, ...panels.map(({ tab }) => tab));
  root.append(make("div", { class: "roughcut-top" }, ...root.children, chooser, tabs));
  const update = buildTransport(root, command);
  const views = drawn.views.map((view) => buildPageView(drawn, view, clicked));
  /** @type {Record<string, HTMLElement>} */
  const parts = Object.fromEntries(drawn.views.map(({ key }, at) => [key, views[at].element]));
  parts.panel = make("div", { class: "roughcut-drawer", tabindex: 0 });
  parts.panel.append(...panels.map(({ body }) => body));
  const stage = make("div", { class: "roughcut-stage" }, ...Object.values(parts));
  const remarks = drawn.remarks.map((text) => make("p", { role: "note" }, text));
  root.append(stage, make("div", { class: "roughcut-remarks" }, ...remarks));

  // The whole document is the player, so the keys work before anything has the focus.
  bindKeys(document.body, command);
  document.body.removeAttribute("tabindex");
  root.tabIndex = -1;
  document.addEventListener("fullscreenchange", () => {
    settings.presenting = Boolean(document.fullscreenElement);
    show();
  });
  addEventListener("resize", () => show());
  addEventListener("hashchange", followLink);
  if (!followLink()) goToTime(opening.time, panel === "predict" ? 0 : grain);
}

playFrames(
  /** @type {HTMLElement} */ (document.querySelector(".roughcut")),
  await unpack(document.getElementById("roughcut-drawn")?.textContent ?? ""),
);
