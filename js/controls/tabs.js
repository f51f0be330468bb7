import { make } from "../shared/dom.js";

/** @typedef {import("../shared/requests.js").Model} Model */

export default {
  /** @param {{model: Model, el: HTMLElement}} context */
  render({ model, el }) {
    const strip = make("div", { class: "roughcut-tabs", role: "group", "aria-label": "Panels" });
    const remarks = make("div", { class: "roughcut-remarks" });
    el.append(remarks, strip);

    const show = () => {
      /** @type {{name: string, title: string, open: boolean}[]} */
      const tabs = model.get("tabs");
      const names = tabs.map((tab) => tab.name).join();
      if (strip.dataset.names !== names) {
        strip.dataset.names = names;
        strip.replaceChildren(
          ...tabs.map(({ name, title }) => {
            const button = make("button", { type: "button" }, title);
            button.addEventListener("click", () => model.send({ name }));
            return button;
          }),
        );
      }
      tabs.forEach((tab, at) => {
        strip.children[at]?.setAttribute("aria-expanded", String(tab.open));
      });
      /** @type {string[]} */
      const texts = model.get("remarks");
      remarks.replaceChildren(...texts.map((text) => make("p", { role: "note" }, text)));
    };
    model.on("change:tabs", show);
    model.on("change:remarks", show);
    show();
  },
};
