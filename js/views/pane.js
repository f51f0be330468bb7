import { fillMenu, make, shieldControls, write } from "../shared/dom.js";
import { watchKernel } from "../shared/kernel.js";
import { Requests } from "../shared/requests.js";
import { Frames } from "./figure.js";

/**
 * @typedef {import("../shared/requests.js").Model} Model
 * @typedef {{name: string, label: string, value?: any, text?: string,
 *   options?: Record<string, string>}} Tool
 */

/** The pointer may wander this many pixels and still click. */
const CLICK_SLACK = 4;

const NO_FIGURE =
  "bqplot's front end has not loaded, so this view is empty. " +
  'Pass renderer="svg" to the widget: that needs no bqplot.';

/**
 * Show the menus and buttons of the title bar. They are kept while they stay the same, and
 * with them the focus.
 * @param {HTMLElement} bar
 * @param {Tool[]} tools
 * @param {Requests} requests
 */
function showTools(bar, tools, requests) {
  const labels = tools.map((tool) => tool.label).join();
  if (bar.dataset.labels !== labels) {
    bar.dataset.labels = labels;
    bar.replaceChildren(
      ...tools.map(({ name, label, value, text, options }) => {
        const names = { "aria-label": label, title: label };
        const control = options
          ? make("select", names)
          : make("button", { ...names, type: "button" }, text ?? "");
        control.addEventListener(options ? "change" : "click", async () => {
          control.setAttribute("aria-busy", "true");
          await requests.ask({ type: "tool", name, value: options ? control.value : value });
          control.removeAttribute("aria-busy");
        });
        return control;
      }),
    );
  }
  tools.forEach(({ options, value }, at) => {
    const menu = bar.children[at];
    if (options && menu instanceof HTMLSelectElement) {
      fillMenu(menu, Object.entries(options), value);
    }
  });
}

/**
 * Report hovers, clicks, drags and pinches, in fractions of the pane.
 * @param {HTMLElement} pane
 * @param {HTMLElement} tip
 * @param {Requests} requests
 */
function followPointer(pane, tip, requests) {
  /** @param {MouseEvent} event */
  const place = (event) => {
    const box = pane.getBoundingClientRect();
    return { x: (event.clientX - box.left) / box.width, y: (event.clientY - box.top) / box.height };
  };
  /** @type {{x: number, y: number} | null} where the last pan that was sent ended */
  let anchor = null;
  let dragged = false;
  let inside = false;
  let factor = 1;

  pane.addEventListener("pointerdown", (event) => {
    anchor = event.button === 0 ? place(event) : null;
    dragged = false;
    pane.setPointerCapture(event.pointerId);
  });
  pane.addEventListener("pointermove", (event) => {
    const at = place(event);
    const from = anchor;
    if (from && event.buttons && requests.model.get("zoomable")) {
      const pixels = Math.hypot(
        (at.x - from.x) * pane.clientWidth,
        (at.y - from.y) * pane.clientHeight,
      );
      dragged ||= pixels > CLICK_SLACK;
      if (!dragged) return;
      tip.hidden = true;
      requests.latest("pan", () => {
        const by = { x: at.x - from.x, y: at.y - from.y };
        Object.assign(from, at);
        return requests.ask({ type: "pan", ...by });
      });
      return;
    }
    inside = true;
    requests.latest("hover", async () => {
      const { text } = await requests.ask({ type: "hover", ...at });
      write(tip, text ?? "");
      tip.hidden = !(text && inside);
      const x = at.x * pane.clientWidth + 12;
      const y = at.y * pane.clientHeight;
      tip.style.left = `${Math.max(0, Math.min(x, pane.clientWidth - tip.offsetWidth))}px`;
      tip.style.top = `${at.y < 0.5 ? y + 18 : y - tip.offsetHeight - 10}px`;
    });
  });
  pane.addEventListener("pointerleave", () => {
    inside = false;
    tip.hidden = true;
  });
  pane.addEventListener("click", (event) => {
    if (!dragged) requests.ask({ type: "click", ...place(event) });
  });
  pane.addEventListener(
    "wheel",
    (event) => {
      // A plain wheel must go on scrolling the notebook. A pinch arrives with ctrlKey set.
      if (!(event.ctrlKey || event.metaKey) || !requests.model.get("zoomable")) return;
      event.preventDefault();
      factor *= 2 ** Math.max(-1, Math.min(1, -event.deltaY / 150));
      const at = place(event);
      requests.latest("zoom", () => {
        const value = factor;
        factor = 1;
        return requests.ask({ type: "zoom", value, ...at });
      });
    },
    { passive: false },
  );
}

/** Called once per view widget, however many times it is on show. */
export default function paneOfView() {
  /** @type {Frames} */
  let frames;
  return {
    /** @param {{model: Model}} context */
    initialize({ model }) {
      frames = new Frames(model);
    },
    /** @param {{model: Model, el: HTMLElement}} context */
    render: ({ model, el }) => renderPane(model, el, frames),
  };
}

/**
 * @param {Model} model
 * @param {HTMLElement} el
 * @param {Frames} frames
 */
function renderPane(model, el, frames) {
  const requests = new Requests(model);
  const title = make("span", { class: "roughcut-title" });
  const tools = make("span", { class: "roughcut-tools" });
  const tip = make("div", { class: "roughcut-tip", role: "tooltip", hidden: "" });
  const pane = make("div", { class: "roughcut-pane", role: "img" }, tip);
  const trouble = make("p", { class: "roughcut-trouble" });
  el.classList.add("roughcut-surface");
  el.append(make("div", { class: "roughcut-head" }, title, tools), pane, trouble);
  const removed = new AbortController();
  shieldControls(el, [], removed.signal);
  followPointer(pane, tip, requests);

  const show = () => {
    write(title, model.get("title"));
    title.title = model.get("title");
    showTools(tools, model.get("tools"), requests);
    pane.setAttribute("aria-label", model.get("description"));
    // Names the figure's marks, in order, for anyone who styles or tests the page.
    pane.dataset.layers = model.get("layers").join(" ");
  };
  for (const name of ["title", "tools", "description", "layers"]) {
    model.on(`change:${name}`, show);
  }
  show();

  let orphaned = false;
  const checkKernel = watchKernel(model, el, (isGone) => {
    orphaned = isGone;
    el.parentElement?.toggleAttribute("data-orphaned", isGone);
    pane.inert = tools.inert = isGone;
    // In a whole widget, the controls say it once for all.
    const isAlone = !el.closest(".roughcut");
    write(trouble, isGone && isAlone ? "No kernel is behind this view. Run the cell again." : "");
  });

  /** @type {HTMLElement | null} */
  let view = null;
  const watcher = new ResizeObserver(() => {
    if (!view && el.parentElement) {
      view = el.parentElement;
      checkKernel();
      frames.showIn(view, removed.signal, (has) => {
        if (!has || trouble.textContent === NO_FIGURE) write(trouble, has ? "" : NO_FIGURE);
      });
      if (!orphaned && frames.takesBatches) requests.ask({ type: "batches" });
    }
    if (orphaned) return;
    requests.latest("size", async () => {
      const zoom = Number(getComputedStyle(pane).getPropertyValue("--rc-zoom")) || 1;
      const [width, height] = [pane.clientWidth, pane.clientHeight];
      if (!width || !height) return;
      pane.setAttribute("aria-busy", "true");
      await requests.ask({ type: "size", width, height, zoom });
      pane.removeAttribute("aria-busy");
    });
  });
  watcher.observe(pane);
  return () => {
    watcher.disconnect();
    removed.abort();
  };
}
