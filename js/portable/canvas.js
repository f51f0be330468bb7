import { buildFigure } from "../page/figure.js";

export default {
  /** @param {{model: import("../shared/requests.js").Model, el: HTMLElement}} context */
  render({ model, el }) {
    const { svg, draw } = buildFigure();
    // The pane over the figure describes it, and takes the pointer in shares of its own size.
    svg.setAttribute("aria-hidden", "true");
    svg.setAttribute("preserveAspectRatio", "none");
    el.classList.add("roughcut-canvas");
    el.append(svg);
    const show = () => {
      /** @type {{size?: number[], layers: Record<string, string[]>}} */
      const { size, layers } = model.get("picture");
      if (!size) return;
      draw(
        size,
        Object.entries(layers).map(([name, pieces]) => [name, pieces.join("")]),
      );
    };
    model.on("change:picture", show);
    show();
  },
};
