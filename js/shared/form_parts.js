import { make } from "./dom.js";

/**
 * A button that does something, unless it is marked `aria-disabled`.
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string>} [attributes]
 */
export function pressable(text, action, attributes = {}) {
  const button = make("button", { type: "button", ...attributes }, text);
  button.addEventListener("click", () => {
    if (button.getAttribute("aria-disabled") !== "true") action();
  });
  return button;
}

/**
 * A field after its caption. The field is named outright, or a menu's options would join its name.
 * @param {string} caption
 * @param {HTMLElement} field
 */
export function labelled(caption, field) {
  field.setAttribute("aria-label", caption);
  return make("label", {}, make("span", {}, caption), field);
}

/**
 * A check box before its caption.
 * @param {string} caption
 * @param {(on: boolean) => void} changed
 */
export function tickable(caption, changed) {
  const box = make("input", { type: "checkbox" });
  box.addEventListener("change", () => changed(box.checked));
  return { box, label: make("label", {}, box, caption) };
}

/**
 * Let plain keys scroll a box that has the focus, and neither drive the run nor reach the notebook.
 * @param {HTMLElement} box
 */
export function keepKeys(box) {
  box.toggleAttribute("data-keeps-keys");
  box.addEventListener("keydown", (event) => {
    const forHost = event.ctrlKey || event.metaKey || event.altKey || event.key === "Escape";
    if (!forHost && !(event.shiftKey && event.key === "Enter")) event.stopPropagation();
  });
}
