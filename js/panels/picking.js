import { make, write } from "../shared/dom.js";
import { panel } from "./panel.js";

/**
 * @typedef {import("./panel.js").Act} Action
 * @typedef {object} Context
 * @property {{rows: string[], columns: string[]}} axes
 * @property {boolean} waiting whether Python has yet to see this form's latest action, so that
 *   `data` is behind what the user has set
 * @property {boolean} answered whether this update answers that action
 */

/**
 * A panel with menus of rows; `PickingPanel` in Python is its other half.
 * @param {string} title
 * @param {(body: HTMLElement, act: Action) => (data: any, context: Context) => void} build
 */
export function pickingPanel(title, build) {
  return {
    /** @param {{model: import("../shared/requests.js").Model, el: HTMLElement}} view */
    render(view) {
      const { model } = view;
      let awaited = "";
      panel(title, (body, act) => {
        body.classList.add("roughcut-form");
        const update = build(body, (action, values = {}) => {
          if (action === "point") return act(action, values);
          const turn = uniqueId();
          const sent = act(action, { ...values, turn });
          if (sent) awaited = turn;
          return sent;
        });
        const show = () => {
          const answered = awaited !== "" && awaited === model.get("turn");
          if (answered) awaited = "";
          const context = { axes: model.get("axes"), waiting: awaited !== "", answered };
          keepingFocus(body, () => update(model.get("data"), context));
        };
        model.on("change:turn", show);
        model.on("change:axes", show);
        return show;
      }).render(view);
    },
  };
}

export function uniqueId() {
  return `roughcut-${Math.random().toString(36).slice(2)}`;
}

/**
 * If `change` takes away the control that has the focus, give it to the nearest that is left.
 * Otherwise the next keys would go to the notebook.
 * @param {HTMLElement} body
 * @param {() => void} change
 */
function keepingFocus(body, change) {
  const focused = body.querySelector(":focus");
  if (!focused) return change();
  const usable = () =>
    [...body.querySelectorAll(":is(button, input, select, textarea):enabled, [tabindex]")].filter(
      (control) => control.getClientRects().length > 0,
    );
  const at = usable().indexOf(focused);
  change();
  const left = usable();
  const heir = left[Math.min(at, left.length - 1)];
  if (!left.includes(focused) && heir instanceof HTMLElement) heir.focus({ preventScroll: true });
}

/**
 * Turn a button on or off. Unlike `disabled`, this lets it keep the focus.
 * @param {HTMLElement} button
 * @param {boolean} on
 */
export function allow(button, on) {
  button.setAttribute("aria-disabled", String(!on));
}

/**
 * A one-line field in which Enter applies.
 * @param {string} name
 * @param {() => void} apply
 * @param {Record<string, string | number>} [attributes]
 */
export function textField(name, apply, attributes = {}) {
  const field = make("input", {
    type: "text",
    "aria-label": name,
    autocomplete: "off",
    spellcheck: "false",
    ...attributes,
  });
  field.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.shiftKey && !event.ctrlKey && !event.isComposing) apply();
  });
  return field;
}

/** @type {WeakMap<HTMLSelectElement, [string[], number]>} */
const listedNames = new WeakMap();

/**
 * Fill a menu with names, whose values are their positions. It keeps its choice if it can.
 * @param {HTMLSelectElement} menu
 * @param {string[]} names
 * @param {{count?: number, blank?: string, initial?: number}} [options]
 */
export function fillNames(menu, names, { count = names.length, blank, initial = 0 } = {}) {
  const listed = listedNames.get(menu);
  if (listed?.[0] === names && listed[1] === count) return;
  listedNames.set(menu, [names, count]);
  const chosen = listed ? Number(menu.value) : initial;
  const options = document.createDocumentFragment();
  if (blank !== undefined) options.append(make("option", { value: "" }, blank));
  for (let at = 0; at < count; at++) options.append(make("option", { value: at }, names[at] ?? ""));
  menu.replaceChildren(options);
  if (blank === undefined) menu.value = String(Math.min(chosen, count - 1));
}

/**
 * Show a list in place, so that a button in it keeps the focus from step to step.
 * @template Item
 * @param {HTMLElement} list
 * @param {(index: number) => [HTMLElement, (item: Item) => void]} makeEntry gives an entry, and
 *   the function that shows an item in it
 * @returns {(items: Item[]) => void}
 */
export function liveList(list, makeEntry) {
  /** @type {[HTMLElement, (item: Item) => void][]} */
  const entries = [];
  return (items) => {
    for (const [element] of entries.splice(items.length)) element.remove();
    items.forEach((item, index) => {
      if (!entries[index]) {
        entries[index] = makeEntry(index);
        list.append(entries[index][0]);
      }
      entries[index][1](item);
    });
  };
}

/**
 * Set a paragraph's text, and hide it while there is none.
 * @param {HTMLElement} element
 * @param {string} text
 */
export function tell(element, text) {
  write(element, text);
  element.hidden = !text;
}
