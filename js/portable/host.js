import { make } from "../shared/dom.js";
import { Parts } from "./parts.js";

/**
 * @typedef {import("./parts.js").Part} Described
 * @typedef {{element: HTMLElement, update: () => void, remove: () => void}} Mounted
 */

/** @param {string} code */
async function loadModule(code) {
  const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  try {
    return (await import(url)).default;
  } finally {
    URL.revokeObjectURL(url);
  }
}

/**
 * Call a module's `initialize` or `render`, and what it returns when `signal` is aborted.
 * @param {((context: object) => any) | undefined} hook
 * @param {object} context
 * @param {AbortSignal} signal
 */
async function runHook(hook, context, signal) {
  if (signal.aborted) return;
  const cleanUp = await hook?.({ ...context, signal });
  if (typeof cleanUp !== "function") return;
  if (signal.aborted) cleanUp();
  else signal.addEventListener("abort", () => cleanUp());
}

/**
 * Change an element's classes and style, and leave those that its own module has given it.
 * @param {HTMLElement} element
 * @param {Described | undefined} old
 * @param {Described} part
 */
function restyle(element, old, { classes, style }) {
  if (old?.classes !== classes) {
    element.classList.remove(...(old?.classes ?? []));
    element.classList.add(...classes);
  }
  if (old?.style === style) return;
  for (const name of Object.keys(old?.style ?? {})) element.style.removeProperty(name);
  for (const [name, value] of Object.entries(style)) element.style.setProperty(name, value);
}

/**
 * Give a view Jupyter's mark of a lost kernel, which anywidget keeps from its own views.
 * @param {any} model
 * @param {string} name the model's own
 * @param {HTMLElement} el
 */
async function markLostKernel(model, name, el) {
  const whole = await model.widget_manager?.get_model(name).catch(() => null);
  model.on("comm_live_update", () => {
    el.classList.toggle("jupyter-widgets-disconnected", !whole?.comm_live);
  });
}

/** Shows a tree of boxes and anywidgets. Called once per widget, for all its views. */
export default function host() {
  /** @type {Parts} */
  let parts;
  const closed = new AbortController();
  /** @type {Map<string, Promise<any>>} by source */
  const modules = new Map();
  /** @type {Map<string, Promise<any>>} by part */
  const widgets = new Map();

  /**
   * @param {string} name
   * @param {string} source
   */
  async function initialized(name, source) {
    if (!modules.has(source)) modules.set(source, loadModule(parts.tree.sources[source].code));
    const model = parts.modelOf(name).scoped(closed.signal);
    const module = await modules.get(source);
    const widget = typeof module === "function" ? await module() : module;
    await runHook(widget.initialize?.bind(widget), { model }, closed.signal);
    return widget;
  }

  /**
   * @param {string} name
   * @returns {Mounted}
   */
  function mount(name) {
    const [element, removed] = [make("div"), new AbortController()];
    const { source } = parts.tree.parts[name];
    /** @type {Map<string, Mounted>} */
    const children = new Map();
    /** @type {Described | undefined} */
    let shown;

    if (source) {
      if (!widgets.has(name)) widgets.set(name, initialized(name, source));
      const context = { model: parts.modelOf(name).scoped(removed.signal), el: element };
      widgets.get(name)?.then((it) => runHook(it.render?.bind(it), context, removed.signal));
    }

    function update() {
      const part = parts.tree.parts[name];
      restyle(element, shown, part);
      shown = part;
      for (const [key, child] of children) {
        if (part.children?.includes(key)) continue;
        child.remove();
        children.delete(key);
      }
      part.children?.forEach((key, at) => {
        const child = children.get(key) ?? mount(key);
        children.set(key, child);
        child.update();
        // An element that is moved loses the focus, so those in their places are left there.
        const there = element.children[at] ?? null;
        if (there !== child.element) element.insertBefore(child.element, there);
      });
    }

    function remove() {
      for (const child of children.values()) child.remove();
      removed.abort();
      element.remove();
    }
    return { element, update, remove };
  }

  return {
    /** @param {{model: import("../shared/requests.js").Model}} context */
    initialize({ model }) {
      parts = new Parts(model);
      return () => closed.abort();
    },

    /** @param {{model: unknown, el: HTMLElement}} context */
    render({ model, el }) {
      // The styles go inside the widget, since those of the page don't reach a shadow DOM.
      const sheets = make("div", { hidden: "" });
      el.classList.add("roughcut-portable");
      el.append(sheets);
      /** @type {Mounted | undefined} */
      let root;
      const update = () => {
        if (!parts.tree.root) return;
        const sources = Object.values(parts.tree.sources).slice(sheets.children.length);
        sheets.append(...sources.map(({ style }) => make("style", {}, style)));
        if (!root) markLostKernel(model, parts.tree.root, el);
        root ??= mount(parts.tree.root);
        root.update();
        if (!root.element.parentNode) el.append(root.element);
      };
      parts.watchers.add(update);
      update();
      parts.hello();
      return () => {
        parts.watchers.delete(update);
        root?.remove();
      };
    },
  };
}
