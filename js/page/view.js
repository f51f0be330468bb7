import { make, write } from "../shared/dom.js";

/**
 * @typedef {import("./page.js").Frames} Frames
 *
 * @typedef {object} Picture one view of one step
 * @property {string} title
 * @property {string} description
 * @property {[string, number][]} layers each layer's name and version, from the bottom up
 * @property {number[]} zones
 *
 * @typedef {object} Zone a box cut into equal cells that answer the pointer
 * @property {number[]} box left, top, right and bottom
 * @property {number} rows
 * @property {number} columns
 * @property {number[]} [tips] each cell's tooltip, row by row
 * @property {number[][]} [axes] in place of `tips`: the table's rows and columns, as they lie
 * @property {(number | null)[]} [times] the step that a click on each column goes to
 */

const SVG_SPACE = "http://www.w3.org/2000/svg";
/** The height of a view's title in the drawn's measures. */
const HEAD = 26;

/**
 * What lies at a point of a picture.
 * @param {Frames} drawn
 * @param {Picture} picture
 * @param {DOMPoint} point
 * @returns {{text: string, time?: number | null}}
 */
function hitAt(drawn, picture, { x, y }) {
  for (const { box, rows, columns, tips, axes, times } of picture.zones.map(
    (z) => drawn.zones[z],
  )) {
    const [left, top, right, bottom] = box;
    if (x < left || x >= right || y < top || y >= bottom) continue;
    const down = Math.floor(((y - top) / (bottom - top)) * rows);
    const across = Math.floor(((x - left) / (right - left)) * columns);
    if (tips) return { text: drawn.tips[tips[down * columns + across]], time: times?.[across] };
    if (axes && drawn.table) {
      const [row, column] = [axes[0][down], axes[1][across]];
      const value = drawn.table.cells ? `: ${drawn.table.cells[row][column]}` : "";
      return { text: `${drawn.table.rows[row]}, ${drawn.table.columns[column]}${value}` };
    }
  }
  return { text: "" };
}

/**
 * Build one view of an exported page.
 * @param {HTMLElement} stage
 * @param {Frames["views"][number]} view
 * @param {Frames} drawn
 * @param {(time: number) => void} seek
 * @returns {(picture: Picture) => void} shows a step
 */
export function buildPageView(stage, { name, width, height }, drawn, seek) {
  const title = make("span", { class: "roughcut-title" });
  const tip = make("div", { class: "roughcut-tip", role: "tooltip", hidden: "" });
  const svg = document.createElementNS(SVG_SPACE, "svg");
  svg.setAttribute("viewBox", `0 0 ${width} ${height - HEAD}`);
  svg.setAttribute("role", "img");
  const frame = make(
    "div",
    { class: `roughcut-view roughcut-${name}`, "data-wide": String(width > 600) },
    make("div", { class: "roughcut-head" }, title),
    // On a phone a wide view scrolls sideways, which takes the focus to do by keyboard.
    make("div", { class: "roughcut-sheet", ...(width > 600 && { tabindex: 0 }) }, svg),
    tip,
  );
  stage.append(frame);

  /** @type {Picture} */
  let shown;
  /** @type {MouseEvent | null} */
  let pointer = null;
  /** @type {Map<string, SVGGElement>} */
  const groups = new Map();

  /** @param {MouseEvent} event */
  const under = ({ clientX, clientY }) =>
    hitAt(
      drawn,
      shown,
      new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse()),
    );

  function showTip() {
    const hit = pointer && under(pointer);
    write(tip, hit?.text ?? "");
    tip.hidden = !hit?.text;
    svg.style.cursor = typeof hit?.time === "number" ? "pointer" : "";
    if (!pointer) return;
    const box = frame.getBoundingClientRect();
    const [x, y] = [pointer.clientX - box.left + 12, pointer.clientY - box.top];
    tip.style.left = `${Math.max(0, Math.min(x, frame.clientWidth - tip.offsetWidth))}px`;
    tip.style.top = `${y < box.height / 2 ? y + 18 : y - tip.offsetHeight - 10}px`;
  }

  for (const type of /** @type {const} */ (["pointermove", "pointerleave", "click"])) {
    svg.addEventListener(type, (event) => {
      pointer = type === "pointerleave" ? null : event;
      const time = type === "click" ? under(event).time : null;
      if (typeof time === "number") seek(time);
      showTip();
    });
  }

  return (picture) => {
    shown = picture;
    write(title, picture.title);
    svg.setAttribute("aria-label", picture.description);
    const wanted = picture.layers.map(([layer, version]) => {
      const group = groups.get(layer) ?? document.createElementNS(SVG_SPACE, "g");
      groups.set(layer, group);
      if (group.dataset.version !== String(version)) {
        Object.assign(group.dataset, { layer, version });
        // Written by `export/svg.py`, which has escaped all text.
        group.innerHTML = drawn.layers[`${name}/${layer}`][version];
      }
      return group;
    });
    const same = wanted.length === svg.children.length;
    if (!same || wanted.some((group, at) => group !== svg.children[at])) {
      svg.replaceChildren(...wanted);
    }
    showTip();
  };
}
