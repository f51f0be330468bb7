/**
 * Make an element. Strings among the children become text nodes, so they are never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * Set an element's text only if it differs, so that screen readers don't repeat it.
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * An inline icon on a 16 × 16 grid. Icon fonts differ between hosts.
 * @param {string} outline SVG path data
 */
export function icon(outline) {
  const space = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(space, "svg");
  const path = document.createElementNS(space, "path");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", outline);
  svg.append(path);
  return svg;
}

/**
 * Give a menu its options, unless it has them already, and choose one.
 * @param {HTMLSelectElement} menu
 * @param {[string, string][]} options values with their texts
 * @param {string} [value] left as it is when not given
 */
export function fillMenu(menu, options, value = menu.value) {
  const listing = JSON.stringify(options);
  if (menu.dataset.listing !== listing) {
    menu.dataset.listing = listing;
    menu.replaceChildren(...options.map(([key, text]) => make("option", { value: key }, text)));
  }
  menu.value = value;
  if (menu.selectedIndex < 0) menu.selectedIndex = 0;
}

/**
 * Keep plain keys that are pressed on a control from the notebook, where "d d" deletes a cell
 * and Enter starts editing it.
 * @param {HTMLElement} root
 * @param {string[]} ownKeys the keys that are ours anywhere in `root`
 * @param {AbortSignal} signal
 */
export function shieldControls(root, ownKeys, signal) {
  /** @param {KeyboardEvent} event */
  const isOurs = (event) => {
    const forHost = event.ctrlKey || event.metaKey || event.altKey || event.key === "Escape";
    const runsCell = event.shiftKey && event.key === "Enter";
    const onControl =
      event.target instanceof Element &&
      event.target.matches("button, input, select, textarea, [data-keeps-keys]");
    return (onControl || ownKeys.includes(event.key)) && !forHost && !runsCell;
  };
  root.addEventListener("keydown", (event) => isOurs(event) && event.stopPropagation());
  // Notebook 7 takes its shortcuts on the way down, before `root` can stop them.
  /** @param {KeyboardEvent} event */
  const suppress = (event) => {
    const [target, flag] = [event.target, "data-lm-suppress-shortcuts"];
    if (!(target instanceof Element && root.contains(target) && isOurs(event))) return;
    target.setAttribute(flag, "");
    target.addEventListener("keydown", () => target.removeAttribute(flag), { once: true });
  };
  window.addEventListener("keydown", suppress, { capture: true, signal });
}
