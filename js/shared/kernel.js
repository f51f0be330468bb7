/**
 * Tell `changed` whether a widget is without a kernel, as after a restart or on a published page.
 * @param {import("./requests.js").Model} model
 * @param {HTMLElement} el
 * @param {(isGone: boolean) => void} changed
 * @returns {() => void} looks now; call it once `el` is in the page
 */
export function watchKernel(model, el, changed) {
  // anywidget's model hides `comm_live`, but Jupyter puts this class on every view.
  const look = () => changed(el.closest(".jupyter-widgets-disconnected") !== null);
  model.on("comm_live_update", () => queueMicrotask(look));
  return look;
}
