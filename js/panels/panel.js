import { make, write } from "../shared/dom.js";

/**
 * @typedef {import("../shared/requests.js").Model} Model
 * @typedef {(action: string, values?: object, data?: ArrayBuffer) => boolean | void} Act gives
 *   whether the action was sent
 */

/** Jupyter drops its connection to the kernel at a message of over 10 MiB. */
const MOST_BYTES = 10_000_000;

/**
 * Mark rows and a cell in the views while the pointer or the focus is on an element.
 * @param {Element} element
 * @param {Act} act
 * @param {() => {rows?: number[], cell?: (number | null)[]}} what a cell with no row is a column
 */
export function pointAt(element, act, what) {
  for (const type of ["pointerenter", "focus"]) {
    element.addEventListener(type, () => act("point", what()));
  }
  for (const type of ["pointerleave", "blur"]) element.addEventListener(type, () => act("point"));
}

/**
 * The anywidget module of a panel; `Panel` in Python is its other half.
 * @param {string} title
 * @param {(body: HTMLElement, act: Act) => (data: any) => void} build makes the form once, and
 *   returns the function that shows each new `data` in it
 */
export function panel(title, build) {
  return {
    /** @param {{model: Model, el: HTMLElement}} context */
    render({ model, el }) {
      const id = Math.random().toString(36).slice(2);
      const body = make("div", { class: "roughcut-panel-body" });
      const error = make("p", { class: "roughcut-error", role: "alert" });
      el.append(
        make("div", { class: "roughcut-panel", role: "group", "aria-label": title }, body, error),
      );

      const update = build(body, (action, values = {}, data) => {
        const bytes = new Blob([JSON.stringify(values)]).size;
        if (bytes > MOST_BYTES) {
          write(
            error,
            `That is ${(bytes / 1e6).toFixed(1)} MB of text, and at most ${MOST_BYTES / 1e6} MB ` +
              "can be sent this way. Save it as a file, and use Load a file.",
          );
          return false;
        }
        showError();
        model.send({ action, arguments: values, id }, undefined, data ? [data] : []);
        return true;
      });
      const showData = () => update(model.get("data"));
      const showError = () => write(error, model.get("error"));
      model.on("change:data", showData);
      model.on("change:error", showError);
      model.on("msg:custom", (message, buffers) => {
        if (message.type !== "download" || message.id !== id) return;
        const href = URL.createObjectURL(new Blob([buffers[0]]));
        make("a", { href, download: message.name }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      });
      showData();
      showError();
    },
  };
}
