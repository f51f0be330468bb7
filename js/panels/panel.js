import { make, write } from "../shared/dom.js";

/**
 * @typedef {import("../shared/requests.js").Model} Model
 * @typedef {(action: string, values?: object, data?: ArrayBuffer) => void} Act
 */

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
        model.send({ action, arguments: values, id }, undefined, data ? [data] : []);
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
