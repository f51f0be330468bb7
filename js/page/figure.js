const SVG_SPACE = "http://www.w3.org/2000/svg";

/** An SVG element that shows a `Drawing`, in the exported page and in the portable renderer. */
export function buildFigure() {
  const svg = document.createElementNS(SVG_SPACE, "svg");
  svg.classList.add("roughcut-figure");
  /** @type {Map<string, {group: SVGGElement, markup: string}>} */
  const shown = new Map();

  /**
   * Redraw the layers that have changed.
   * @param {number[]} size
   * @param {[name: string, markup: string][]} layers from the bottom up
   */
  function draw([width, height], layers) {
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    const wanted = layers.map(([name, markup]) => {
      const group = shown.get(name)?.group ?? document.createElementNS(SVG_SPACE, "g");
      if (shown.get(name)?.markup !== markup) {
        group.dataset.layer = name;
        // Written by `export/svg.py`, which has escaped all text.
        group.innerHTML = markup;
        shown.set(name, { group, markup });
      }
      return group;
    });
    const same = wanted.length === svg.children.length;
    if (!same || wanted.some((group, at) => group !== svg.children[at])) {
      svg.replaceChildren(...wanted);
    }
  }

  /**
   * A layer's path for one of its curves, or its text for one of its items.
   * @param {string} layer
   * @param {number} item
   */
  const find = (layer, item) => shown.get(layer)?.group.firstElementChild?.children[item];

  return { svg, draw, find };
}
