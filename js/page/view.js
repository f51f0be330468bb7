import { make, write } from "../shared/dom.js";
import { playMotions } from "../views/motion.js";
import { buildFigure } from "./figure.js";
import { layersOf } from "./frames.js";
import { hitAt, outlineOf } from "./zones.js";

/**
 * Build one view of an exported page.
 * @param {import("./frames.js").Frames} drawn
 * @param {import("./frames.js").Frames["views"][number]} view
 * @param {(hit: import("./zones.js").Hit) => void} clicked
 */
export function buildPageView(drawn, { key, name, sizes }, clicked) {
  const title = make("span", { class: "roughcut-title" });
  const tip = make("div", { class: "roughcut-tip", role: "tooltip", hidden: "" });
  const { svg, draw, find } = buildFigure();
  svg.setAttribute("role", "img");
  const element = make(
    "div",
    { class: `roughcut-view roughcut-${name}` },
    make("div", { class: "roughcut-head" }, title),
    make("div", { class: "roughcut-sheet" }, svg),
    tip,
  );

  /** @type {import("./frames.js").Zone[]} */
  let zones = [];
  /** @type {MouseEvent | null} */
  let pointer = null;
  let stopMotions = () => {};

  /** @param {MouseEvent} event */
  function under({ clientX, clientY }) {
    const point = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse());
    return hitAt(drawn, zones, point);
  }

  function showTip() {
    const hit = pointer && under(pointer);
    write(tip, hit?.text ?? "");
    tip.hidden = !hit?.text;
    svg.style.cursor = typeof (hit?.time ?? hit?.row) === "number" ? "pointer" : "";
    if (!pointer) return;
    const box = element.getBoundingClientRect();
    const [x, y] = [pointer.clientX - box.left + 12, pointer.clientY - box.top];
    tip.style.left = `${Math.max(0, Math.min(x, element.clientWidth - tip.offsetWidth))}px`;
    tip.style.top = `${y < box.height / 2 ? y + 18 : y - tip.offsetHeight - 10}px`;
  }

  for (const type of /** @type {const} */ (["pointermove", "pointerleave", "click"])) {
    svg.addEventListener(type, (event) => {
      pointer = type === "pointerleave" ? null : event;
      if (type === "click") clicked(under(event));
      showTip();
    });
  }

  /**
   * @param {import("./frames.js").Picture} picture
   * @param {number} wanted which of the view's sizes
   * @param {import("./zones.js").Mark[]} marks what the reader has selected
   * @param {number} time the milliseconds that the picture's motions may take
   */
  function show(picture, wanted, marks, time) {
    const size = picture.drawings[wanted] ? wanted : sizes.length - 1;
    const drawing = /** @type {import("./frames.js").Drawn} */ (picture.drawings[size]);
    zones = drawing[2];
    write(title, picture.title);
    title.title = picture.title;
    svg.setAttribute("aria-label", picture.description);
    const outline = outlineOf(drawn, zones, marks);
    stopMotions();
    draw(sizes[size], [
      ...layersOf(drawn, `${key}/${size}`, drawing),
      ["readers-marks", outline && `<path class="roughcut-picked" d="${outline}"/>`],
    ]);
    stopMotions = playMotions(drawing[3], find, time);
    showTip();
  }

  return { element, show };
}
