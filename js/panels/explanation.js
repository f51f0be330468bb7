import { make, write } from "../shared/dom.js";
import { liveList, tell } from "./picking.js";

/**
 * @typedef {{name: string, lines: string[], numbers: number[], lit: number[], near: number[]}} Code
 * @typedef {{rows?: number[], cell?: (number | null)[]}} Point
 * @typedef {{name: string, text: string, change: string, point: Point | null}} Variable
 *
 * @typedef {object} Explanation what `explanation_of` gives in Python
 * @property {Code} code
 * @property {string[][]} working
 * @property {string} caption
 * @property {{title: string, items: Variable[], more: number} | null} variables
 * @property {{earlier: string, now: string} | null} output
 * @property {number[]} [breaks] the lines that have a breakpoint
 *
 * @typedef {object} Extras what a live panel adds
 * @property {HTMLElement[]} [tools] go beside the listing's name
 * @property {(line: number) => void} [lineClicked]
 * @property {(element: HTMLElement, what: () => Point) => void} [pointing] is given each variable
 *
 * @typedef {[HTMLElement, (data: Explanation) => void]} Part
 */

/** A value of more letters than this takes a whole line of the grid. */
const HALF_LINE = 16;

/**
 * Show a step's pseudocode, variables, arithmetic and output, each only if there is any.
 * @param {HTMLElement} parent
 * @param {Extras} [extras]
 * @returns {(data: Explanation) => void}
 */
export function buildExplanation(parent, extras = {}) {
  const parts = [codePart(extras), variablesPart(extras), workingPart(), outputPart()];
  parent.classList.add("roughcut-explanation");
  parent.append(...parts.map(([element]) => element));
  return (data) => {
    parent.classList.toggle("roughcut-own", data.code.numbers.length > 0);
    for (const [, show] of parts) show(data);
  };
}

/**
 * @param {string} name
 * @param {(Node | string)[]} children
 */
export function section(name, ...children) {
  return make("div", { class: "roughcut-section", role: "group", "aria-label": name }, ...children);
}

/** @param {string} text */
export function heading(text) {
  return make("span", { class: "roughcut-heading" }, text);
}

/** @param {(Node | string)[]} children */
export function titleRow(...children) {
  return make("div", { class: "roughcut-title-row" }, ...children);
}

/** @returns {[HTMLElement, (lines: string[][]) => void]} */
export function sums() {
  const list = make("dl", { class: "roughcut-sums" });
  const show = liveList(list, () => {
    const [what, sum] = [make("dt"), make("dd")];
    const showLine = (/** @type {string[]} */ line) => {
      write(what, line[0] ?? "");
      write(sum, line[1] ?? "");
    };
    return [make("div", {}, what, sum), showLine];
  });
  return [list, show];
}

/**
 * @param {"ol" | "pre"} tag
 * @param {string} kind
 * @param {string} label
 */
function scrollBox(tag, kind, label) {
  const box = make(tag, { class: kind, tabindex: 0, "aria-label": label });
  box.addEventListener("keydown", (event) => {
    // These scroll the box; the notebook would move to another cell.
    if (/^(Arrow|Page)(Up|Down)$/.test(/** @type {KeyboardEvent} */ (event).key)) {
      event.stopPropagation();
    }
  });
  return box;
}

/**
 * @param {Extras} extras
 * @returns {Part}
 */
function codePart({ tools = [], lineClicked }) {
  const title = heading("");
  const list = scrollBox("ol", "roughcut-code", "Lines");
  const none = make("p", { class: "roughcut-hint" });
  list.classList.toggle("roughcut-breakable", Boolean(lineClicked));
  const showLines = liveList(list, (at) => {
    const line = make("li");
    if (lineClicked) {
      line.title = "Click to set or remove a breakpoint";
      line.addEventListener("click", () => {
        const isSelecting = line.ownerDocument.getSelection()?.containsNode(line, true);
        if (!isSelecting || line.ownerDocument.getSelection()?.isCollapsed) lineClicked(at);
      });
    }
    const show = (/** @type {Explanation} */ { code, breaks = [] }) => {
      const text = code.lines[at] ?? "";
      write(line, text.trimStart());
      // Half the indentation shows the nesting as well, and leaves room in a narrow panel.
      line.style.setProperty("--indent", `${(text.length - text.trimStart().length) / 2}ch`);
      line.dataset.number = String(code.numbers[at] || "");
      line.toggleAttribute("data-near", code.near.includes(at));
      line.toggleAttribute("data-break", breaks.includes(at));
      if (code.lit.includes(at)) line.setAttribute("aria-current", "step");
      else line.removeAttribute("aria-current");
    };
    return [line, show];
  });
  const reveal = () => {
    const lit = [...list.querySelectorAll("li")].filter((line) => line.matches("[aria-current]"));
    const [first, last] = [lit[0], lit.at(-1)];
    if (!first || !last) return;
    const [top, bottom] = [first.offsetTop, last.offsetTop + last.offsetHeight];
    // The listing keeps still for as long as the line is in sight.
    if (top < list.scrollTop || bottom > list.scrollTop + list.clientHeight) {
      list.scrollTop = (top + bottom - list.clientHeight) / 2;
    }
  };
  // The first data comes before the list is in the page, when it can't yet be scrolled.
  new ResizeObserver(reveal).observe(list);
  let litBefore = "";
  return [
    section("Pseudocode", titleRow(title, ...tools), list, none),
    (data) => {
      const { name, lines, lit } = data.code;
      write(title, name);
      list.hidden = !lines.length;
      tell(none, lines.length ? "" : "This solver's source can't be read.");
      showLines(lines.map(() => data));
      if (lit.join() !== litBefore) reveal();
      litBefore = lit.join();
    },
  ];
}

/**
 * @param {Extras} extras
 * @returns {Part}
 */
function variablesPart({ pointing }) {
  const title = heading("");
  const list = make("dl", { class: "roughcut-variables" });
  const more = make("p", { class: "roughcut-hint" });
  const showItems = liveList(list, () => {
    const [name, value, change] = [make("dt"), make("span"), make("small")];
    const entry = make("div", {}, name, make("dd", {}, value, " ", change));
    /** @type {Point} */
    let point = {};
    pointing?.(entry, () => point);
    const show = (/** @type {Variable} */ item) => {
      const hasMoved = JSON.stringify(point) !== JSON.stringify(item.point ?? {});
      point = item.point ?? {};
      write(name, item.name);
      write(value, item.text);
      write(change, item.change);
      entry.title = `${item.name} = ${item.text}`;
      entry.toggleAttribute("data-changed", Boolean(item.change));
      const isWide = /^[[{]/.test(item.text) || item.name.length + item.text.length > HALF_LINE;
      entry.toggleAttribute("data-wide", isWide);
      if (pointing && item.point) entry.tabIndex = 0;
      else entry.removeAttribute("tabindex");
      // The mark follows an index that changes under a pointer at rest.
      if (hasMoved && entry.matches(":hover, :focus"))
        entry.dispatchEvent(new Event("pointerenter"));
    };
    return [entry, show];
  });
  const root = section("Variables", titleRow(title), list, more);
  return [
    root,
    ({ variables }) => {
      root.hidden = !variables;
      if (!variables) return;
      write(title, variables.title);
      showItems(variables.items);
      tell(more, variables.more ? `And ${variables.more} more.` : "");
    },
  ];
}

/** @returns {Part} */
function workingPart() {
  const [list, showSums] = sums();
  const caption = make("p", { class: "roughcut-hint" });
  const root = section("Arithmetic", titleRow(heading("This step's arithmetic")), list, caption);
  return [
    root,
    (data) => {
      root.hidden = !data.working.length;
      showSums(data.working);
      tell(caption, data.caption);
    },
  ];
}

/** @returns {Part} */
function outputPart() {
  const [earlier, now] = [make("span"), make("strong")];
  const box = scrollBox("pre", "roughcut-output", "Printed");
  box.setAttribute("role", "group");
  box.append(earlier, now);
  const reveal = () => {
    box.scrollTop = box.scrollHeight;
  };
  new ResizeObserver(reveal).observe(box);
  const root = section("Output", titleRow(heading("Output")), box);
  return [
    root,
    ({ output }) => {
      root.hidden = !output;
      if (earlier.textContent === output?.earlier && now.textContent === output.now) return;
      write(earlier, output?.earlier ?? "");
      write(now, output?.now ?? "");
      reveal();
    },
  ];
}
