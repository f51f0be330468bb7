import { unpackBatch, updateMark } from "./marks.js";
import { motionTime, playMotions } from "./motion.js";

/**
 * @typedef {object} Frame one drawing's news
 * @property {DataView} [batch] the changes to bqplot's marks, with the motions
 * @property {import("./motion.js").Motion[]} [motions] where there is no batch
 * @property {number} speed steps per second, or 0 by hand
 */

const BQPLOT_MARKS = ".svg-figure > g > g:first-of-type > g:not(.g_legend)";
/** How many milliseconds a figure may take to appear before the user is told. */
const FIGURE_PATIENCE = 4000;

/** Hands a view's frames to its figure, wherever that is on show, and plays their motions. */
export class Frames {
  /** @param {import("../shared/requests.js").Model} model */
  constructor(model) {
    this.model = model;
    this.manager = /** @type {any} */ (model).widget_manager;
    /** @type {Set<HTMLElement>} */
    this.views = new Set();
    /** @type {(() => void)[]} */
    this.stops = [];
    let shown = Promise.resolve();
    model.on("change:frame", () => {
      const frame = model.get("frame");
      shown = shown.then(() => this.show(frame)).catch(reportError);
    });
  }

  /** Whether this host lets one widget reach another's model. If not, marks get their own news. */
  get takesBatches() {
    return typeof this.manager?.get_model === "function";
  }

  /**
   * @param {HTMLElement} view
   * @param {AbortSignal} removed
   * @param {(hasFigure: boolean) => void} tell hears when the figure is overdue, and when it comes
   */
  showIn(view, removed, tell) {
    this.views.add(view);
    const timer = setTimeout(() => tell(false), FIGURE_PATIENCE);
    const watcher = new MutationObserver(() => look());
    const rest = () => {
      clearTimeout(timer);
      watcher.disconnect();
    };
    const look = () => {
      if (!view.querySelector(".svg-figure, .roughcut-figure")) return;
      // The pane describes the picture; the figure's loose numbers would only be noise.
      view.querySelector(".bqplot")?.setAttribute("aria-hidden", "true");
      rest();
      tell(true);
    };
    watcher.observe(view, { childList: true, subtree: true });
    look();
    removed.addEventListener("abort", () => {
      rest();
      this.views.delete(view);
    });
  }

  /** @param {Frame} frame */
  async show({ batch, speed, motions: plain = [] }) {
    const { changes, motions } = batch
      ? await unpackBatch(batch, this.manager)
      : { changes: [], motions: plain };
    for (const stop of this.stops) stop();
    for (const change of changes) updateMark(change);
    const time = motions.length ? motionTime(speed) : 0;
    this.stops = time ? [...this.views].map((view) => this.play(view, motions, time)) : [];
  }

  /**
   * @param {HTMLElement} view
   * @param {import("./motion.js").Motion[]} motions
   * @param {number} time
   */
  play(view, motions, time) {
    const own = view.querySelector(".roughcut-figure");
    const groups = own?.querySelectorAll("[data-layer]") ?? view.querySelectorAll(BQPLOT_MARKS);
    /** @type {string[]} */
    const layers = this.model.get("layers");
    // Our own SVG is scaled as a whole, while bqplot draws in pixels.
    const zoom = own ? 1 : Number(getComputedStyle(view).getPropertyValue("--rc-zoom")) || 1;
    /** @type {Parameters<typeof playMotions>[1]} */
    const find = (layer, item, slides) => {
      // bqplot places and turns the group around a label, so that is what must slide.
      const shapes = own ? "path, text" : `path.line, ${slides ? ".object_grp" : "text.label"}`;
      return groups[layers.indexOf(layer)]?.querySelectorAll(shapes)[item];
    };
    return playMotions(motions, find, time, zoom);
  }
}
