import { fillMenu, make, write } from "../shared/dom.js";

/**
 * @typedef {import("../shared/requests.js").Model} Model
 * @typedef {{options: string[], value: string}} Choice
 */

/**
 * A menu of methods or of matrices.
 * @param {Model} model
 * @param {"method" | "example"} name its trait, and its message's type
 * @param {string} label
 */
function choiceMenu(model, name, label) {
  const menu = make("select", { "aria-label": label });
  menu.addEventListener("change", () => model.send({ type: name, value: menu.value }));
  const show = () => {
    /** @type {Choice} */
    const { options, value } = model.get(name);
    fillMenu(
      menu,
      options.map((title) => [title, title]),
      value,
    );
    menu.title = value;
  };
  model.on(`change:${name}`, show);
  // The kernel refused a choice, so the menu goes back.
  model.on("msg:custom", show);
  show();
  return menu;
}

export default {
  /** @param {{model: Model, el: HTMLElement}} context */
  render({ model, el }) {
    const choices = make(
      "div",
      { class: "roughcut-setup" },
      choiceMenu(model, "method", "Method"),
      "on",
      choiceMenu(model, "example", "Example"),
    );
    // A run that can't be restarted has only its method's name.
    const fixed = make("div", { class: "roughcut-setup" });
    const strip = make("div", { class: "roughcut-tabs", role: "group", "aria-label": "Panels" });
    const remarks = make("div", { class: "roughcut-remarks" });
    el.classList.add("roughcut-menu");
    el.append(make("div", { class: "roughcut-top" }, choices, fixed, strip), remarks);

    const show = () => {
      fixed.title = model.get("why_not");
      [choices.hidden, fixed.hidden] = [Boolean(fixed.title), !fixed.title];
      write(fixed, model.get("method").value);
      /** @type {{name: string, title: string, open: boolean}[]} */
      const tabs = model.get("tabs");
      const names = tabs.map((tab) => tab.name).join();
      if (strip.dataset.names !== names) {
        strip.dataset.names = names;
        strip.replaceChildren(
          ...tabs.map(({ name, title }) => {
            const button = make("button", { type: "button" }, title);
            button.addEventListener("click", () => model.send({ type: "tab", value: name }));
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
    for (const name of ["tabs", "remarks", "method", "why_not"]) model.on(`change:${name}`, show);
    show();
  },
};
