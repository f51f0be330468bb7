import { fillMenu, icon, make, write } from "../shared/dom.js";

/**
 * @typedef {object} Status
 * @property {string} message the state's sentence
 * @property {string} [brief] the same in a few words
 * @property {string} label where the run stands
 * @property {number} position
 * @property {number} extent the last position, or a guess at it
 * @property {boolean} atEnd
 * @property {boolean | null} phases null when the run has no phases
 * @property {{kind: string, text: string} | null} notice
 * @property {string | null} note the teacher's; null when the run has no notes at all
 * @property {string[]} [lanes] the runs of a comparison
 * @property {string} [lane]
 *
 * @typedef {{playing: boolean, speed: number, presenting: boolean}} Settings
 *
 * @typedef {"first" | "back" | "play" | "step" | "last" | "seek" | "speed" | "phases" | "lane"
 *   | "present"} Command
 * @typedef {(command: Command, value?: any, repeated?: boolean) => void} Commander
 */

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 250, 1000];

/** From this many steps a second, there is no time to read a whole sentence. */
const BRIEF_FROM = 2;

const OUTLINES = {
  first: "M3 3h2v10H3zM13 3v10L6 8z",
  back: "M10.2 2.6l1.4 1.4-4 4 4 4-1.4 1.4L4.8 8z",
  play: "M4 2.5v11L13 8z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  step: "M5.8 2.6L4.4 4l4 4-4 4 1.4 1.4L11.2 8z",
  last: "M11 3h2v10h-2zM3 3v10l7-5z",
  present: "M2 2h5v1.6H3.6V7H2zM9 2h5v5h-1.6V3.6H9zM2 9h1.6v3.4H7V14H2zM12.4 9H14v5H9v-1.6h3.4z",
};

/** @type {Record<string, Command>} */
export const KEYS = {
  " ": "play",
  ArrowLeft: "back",
  ArrowRight: "step",
  Home: "first",
  End: "last",
};

/**
 * Build the bar of controls and the sentence under it, for the widget and the exported page.
 * @param {HTMLElement} parent
 * @param {Commander} command
 * @returns {(status: Status, settings: Settings) => void} shows a step
 */
export function buildTransport(parent, command) {
  /**
   * @param {Command & keyof typeof OUTLINES} name
   * @param {string} label
   * @param {string} hint
   */
  const button = (name, label, hint) => {
    const attributes = { type: "button", "aria-label": label, title: hint };
    const element = make("button", attributes, icon(OUTLINES[name]));
    element.addEventListener("click", (event) => {
      // After a click with the mouse, space should play, and not press this button again.
      const root = element.closest(".roughcut");
      if (event.detail && root instanceof HTMLElement) root.focus({ preventScroll: true });
      command(name);
    });
    return element;
  };
  const first = button("first", "First", "First (Home)");
  const back = button("back", "Back", "Back (←)");
  const play = button("play", "Play", "Play or pause (space)");
  const step = button("step", "Step", "Step (→)");
  const last = button("last", "Last", "Last, or the next breakpoint (End)");
  const present = button("present", "Present", "Full screen, in large type");
  const playText = make("span", {}, "Play");
  play.append(playText);
  play.className = "roughcut-play";

  const scrubber = make("input", { type: "range", min: 0, "aria-label": "Position" });
  const where = make("span", { class: "roughcut-where" });
  const speed = make("input", { type: "range", max: SPEEDS.length - 1, "aria-label": "Speed" });
  const rate = make("span", { class: "roughcut-rate" });
  const phases = make("input", { type: "checkbox" });
  const phasesLabel = make("label", { title: "Select, assign, subtract" }, phases, "phases");
  const lane = make("select", { "aria-label": "Run on show" });
  const message = make("div", { class: "roughcut-message", role: "status" });
  const notice = make("div", { class: "roughcut-notice", role: "alert" });
  const note = make("div", { class: "roughcut-note", role: "note" });

  let fitting = 0;
  let dragging = false;
  scrubber.addEventListener("pointerdown", () => {
    dragging = true;
  });
  for (const release of ["pointerup", "pointercancel", "blur"]) {
    scrubber.addEventListener(release, () => {
      dragging = false;
    });
  }
  scrubber.addEventListener("input", () => command("seek", scrubber.valueAsNumber));
  speed.addEventListener("input", () => command("speed", SPEEDS[speed.valueAsNumber]));
  phases.addEventListener("change", () => command("phases", phases.checked));
  lane.addEventListener("change", () => command("lane", lane.value));

  parent.append(
    make(
      "div",
      { class: "roughcut-bar", role: "group", "aria-label": "Controls" },
      make("span", { class: "roughcut-buttons" }, first, back, play, step, last),
      make("span", { class: "roughcut-scrubber" }, scrubber, where),
      make("span", { class: "roughcut-speed" }, "speed", speed, rate),
      make("span", {}, phasesLabel, lane, present),
    ),
    message,
    notice,
    note,
  );

  return (status, settings) => {
    const verb = settings.playing ? "Pause" : "Play";
    play.setAttribute("aria-label", verb);
    play.querySelector("path")?.setAttribute("d", OUTLINES[settings.playing ? "pause" : "play"]);
    write(playText, verb);
    for (const idle of [first, back]) idle.classList.toggle("roughcut-idle", !status.position);
    for (const idle of [step, last]) idle.classList.toggle("roughcut-idle", status.atEnd);
    present.setAttribute("aria-pressed", String(settings.presenting));

    if (!dragging) {
      scrubber.max = String(Math.max(1, status.extent));
      scrubber.valueAsNumber = status.position;
    }
    scrubber.setAttribute("aria-valuetext", status.label);
    write(where, status.label);
    const gaps = SPEEDS.map((stop) => Math.abs(Math.log(stop / settings.speed)));
    speed.valueAsNumber = gaps.indexOf(Math.min(...gaps));
    speed.setAttribute("aria-valuetext", `${settings.speed} steps a second`);
    write(rate, `${Number(settings.speed.toPrecision(3))}/s`);
    phasesLabel.hidden = status.phases === null;
    phases.checked = Boolean(status.phases);
    lane.hidden = !status.lanes;
    const lanes = status.lanes ?? [];
    fillMenu(
      lane,
      lanes.map((name, at) => [name, `${at + 1}. ${name}`]),
      status.lane,
    );

    const isFast = settings.playing && settings.speed >= BRIEF_FROM;
    write(message, (isFast && status.brief) || status.message);
    message.dataset.lane = status.lane ?? "";
    // Measuring now would lay the page out once more than painting needs.
    if (!fitting) {
      fitting = requestAnimationFrame(() => {
        fitting = 0;
        fitText(message);
      });
    }
    write(notice, status.notice?.text ?? "");
    notice.dataset.kind = status.notice?.kind ?? "";
    note.hidden = status.note === null;
    write(note, status.note ?? "");
  };
}

/**
 * The sentence has a box of fixed height, so that nothing shifts. A long one gets smaller type,
 * and a very long one scrolls.
 * @param {HTMLElement} box
 */
function fitText(box) {
  const overflows = () => box.scrollHeight > box.clientHeight + 1;
  box.classList.toggle("roughcut-long", false);
  box.classList.toggle("roughcut-long", overflows());
  if (overflows()) box.tabIndex = 0;
  else box.removeAttribute("tabindex");
}

/**
 * Let space, the arrows, Home and End drive the run while `root` has the focus.
 * @param {HTMLElement} root
 * @param {Commander} command
 */
export function bindKeys(root, command) {
  root.tabIndex = 0;
  root.addEventListener("keydown", (event) => {
    const name = KEYS[event.key];
    if (!name || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    const target = event.target instanceof Element ? event.target : root;
    const typing = target.matches("input:not([type=checkbox]), select, textarea");
    const pressing = name === "play" && target.matches("button, [type=checkbox], summary");
    if (pressing || (typing && !(name === "play" && target.matches("[type=range]")))) return;
    event.preventDefault();
    event.stopPropagation();
    command(name, undefined, event.repeat);
  });
}
