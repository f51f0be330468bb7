import { Clock } from "../controls/clock.js";
import { bindKeys, buildTransport } from "../controls/transport.js";
import { make } from "../shared/dom.js";
import { buildPageView } from "./view.js";

/**
 * A run with every step drawn in advance, by `export/frames.py`.
 * @typedef {object} Frames
 * @property {{name: string, width: number, height: number}[]} views
 * @property {Frame[][]} grains the whole steps, and then the phases if there are any
 * @property {boolean} phases whether to open on the phases
 * @property {number} speed
 * @property {string[]} remarks
 * @property {Record<string, string[]>} layers by "view/layer": each distinct version, as SVG
 * @property {import("./view.js").Zone[]} zones
 * @property {string[]} tips
 * @property {{rows: string[], columns: string[], cells: string[][] | null} | null} table
 *
 * @typedef {object} Frame
 * @property {number} time where it lies among the whole steps
 * @property {Pick<import("../controls/transport.js").Status, "message" | "label" | "notice" | "note">} words
 * @property {import("./view.js").Picture[]} views
 */

/**
 * @param {string} text deflated JSON, in base 64
 * @returns {Promise<Frames>}
 */
function unpack(text) {
  const packed = atob(text);
  const bytes = new Uint8Array(packed.length).map((_, at) => packed.charCodeAt(at));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

/**
 * @param {HTMLElement} root
 * @param {Frames} drawn
 */
function playFrames(root, drawn) {
  const settings = { playing: false, speed: drawn.speed, presenting: false };
  let frames = drawn.grains[Number(drawn.phases)];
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
    const extent = frames.length - 1;
    position = Math.max(0, Math.min(wanted, extent));
    const atEnd = position === extent;
    const phases = drawn.grains.length > 1 ? frames === drawn.grains[1] : null;
    settings.playing = playing && !atEnd;
    root.classList.toggle("roughcut-presenting", settings.presenting);
    update({ ...frames[position].words, position, extent, atEnd, phases }, settings);
    for (const [at, show] of views.entries()) show(frames[position].views[at]);
    // The clock's first beat comes back here, so all else must be done.
    clock.set(settings.playing);
  }

  /** @param {number} time */
  function positionAt(time) {
    const found = frames.findIndex((frame) => frame.time >= time - 1e-9);
    return found < 0 ? frames.length - 1 : found;
  }

  /** @type {import("../controls/transport.js").Commander} */
  function command(name, value, repeated) {
    if (name === "first") go(0);
    else if (name === "back") go(position - 1);
    else if (name === "step") go(position + 1);
    else if (name === "last") go(frames.length);
    else if (name === "seek") go(value);
    else if (name === "play") {
      if (!repeated) go(position === frames.length - 1 ? 0 : position, !settings.playing);
    } else if (name === "phases") {
      const { time } = frames[position];
      frames = drawn.grains[Number(value)];
      go(positionAt(Math.ceil(time)), settings.playing);
    } else {
      if (name === "speed") settings.speed = value;
      if (name === "present") present(!settings.presenting);
      go(position, settings.playing);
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

  root.querySelector(".roughcut-still")?.remove();
  const update = buildTransport(root, command);
  const stage = make("div", { class: "roughcut-stage" });
  const views = drawn.views.map((view) =>
    buildPageView(stage, view, drawn, (time) => go(positionAt(time))),
  );
  const remarks = drawn.remarks.map((text) => make("p", { class: "roughcut-remark" }, text));
  root.append(stage, ...remarks);
  // The whole document is the player, so the keys work before anything has the focus.
  bindKeys(document.body, command);
  document.body.removeAttribute("tabindex");
  root.tabIndex = -1;
  document.addEventListener("fullscreenchange", () => {
    settings.presenting = Boolean(document.fullscreenElement);
    go(position, settings.playing);
  });
  addEventListener("resize", () => go(position, settings.playing));
  go(0);
}

playFrames(
  /** @type {HTMLElement} */ (document.querySelector(".roughcut")),
  await unpack(document.getElementById("roughcut-drawn")?.textContent ?? ""),
);
