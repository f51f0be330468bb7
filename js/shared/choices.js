import { make } from "./dom.js";

/**
 * A question's choices, to tick.
 * @param {() => void} changed
 */
export function choiceList(changed) {
  const list = make("div", { class: "roughcut-choices", role: "group", "aria-label": "Choices" });
  const group = Math.random().toString(36).slice(2);
  const boxes = () => [...list.querySelectorAll("input")];
  list.addEventListener("change", changed);
  return {
    list,
    ticked: () => boxes().flatMap((box, at) => (box.checked ? [at] : [])),
    /** @param {{asks: string | null, choices: string[], picked: number[]}} question */
    show({ asks, choices, picked }) {
      const type = asks === "one" ? "radio" : "checkbox";
      const listing = JSON.stringify([type, choices]);
      if (list.dataset.listing !== listing) {
        list.dataset.listing = listing;
        const box = () => make("input", { type, name: group });
        list.replaceChildren(...choices.map((text) => make("label", {}, box(), text)));
        // Rows and columns stand side by side when both are on offer.
        list.style.setProperty("--rc-choice-rows", String(Math.ceil(choices.length / 2)));
      }
      boxes().forEach((box, at) => {
        box.checked = picked.includes(at);
      });
      list.hidden = !choices.length;
    },
  };
}
