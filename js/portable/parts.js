import { patched } from "./patches.js";

/**
 * @typedef {import("../shared/requests.js").Model} Model
 *
 * @typedef {object} Part a box, which has `children`, or an anywidget, which has `source`
 * @property {string[]} classes
 * @property {Record<string, string>} style
 * @property {string[]} [children]
 * @property {string} [source]
 * @property {Record<string, any>} [traits]
 *
 * @typedef {object} Tree as `widget/portable/relay.py` describes it
 * @property {number} turn how many times it has changed
 * @property {string} root
 * @property {Record<string, Part>} parts
 * @property {Record<string, {code: string, style: string}>} sources
 *
 * @typedef {(...values: any[]) => void} Listener
 */

/** The events that the tree gives. Any other, such as the loss of the kernel, is the host's. */
const RELAYED_EVENT = /^(change:|msg:custom$)/;

/** Stands in for the model of one anywidget in the tree. */
class PartModel {
  /**
   * @param {string} name
   * @param {Parts} parts
   */
  constructor(name, parts) {
    this.name = name;
    this.parts = parts;
    /** @type {Record<string, any>} */
    this.values = { ...parts.tree.parts[name].traits };
    /** @type {Record<string, any>} */
    this.unsaved = {};
    /** @type {Map<string, string>} the values set here that the kernel has yet to see */
    this.tickets = new Map();
    /** @type {Set<{event: string, listener: Listener}>} */
    this.listeners = new Set();
  }

  /**
   * @param {string} event
   * @param {any[]} values
   */
  emit(event, ...values) {
    for (const each of [...this.listeners]) {
      if (each.event !== event) continue;
      try {
        each.listener(...values);
      } catch (error) {
        // The other parts' news is in the same message, and must not be lost.
        reportError(error);
      }
    }
  }

  /**
   * Take the tree's values.
   * @param {string} [ticket] of the values that the kernel has just seen
   * @returns {string[]} the names of those that changed
   */
  catchUp(ticket) {
    const traits = this.parts.tree.parts[this.name]?.traits ?? {};
    for (const [key, held] of this.tickets) if (held === ticket) this.tickets.delete(key);
    const taken = Object.keys(traits).filter(
      (key) => !this.tickets.has(key) && !(key in this.unsaved) && traits[key] !== this.values[key],
    );
    // A whole tree brings a new copy of every object, and a copy is no change.
    const changed = taken.filter(
      (key) => JSON.stringify(traits[key]) !== JSON.stringify(this.values[key]),
    );
    for (const key of taken) this.values[key] = traits[key];
    return changed;
  }

  /**
   * The model as a module sees it. Its listeners go when `signal` is aborted.
   * @param {AbortSignal} signal
   * @returns {Model & {off: (event?: string, listener?: Listener) => void}}
   */
  scoped(signal) {
    /** @type {Set<{event: string, listener: Listener}>} */
    const mine = new Set();
    const host = /** @type {any} */ (this.parts.model);
    /** @type {(event?: string, listener?: Listener) => void} */
    const off = (event, listener) => {
      for (const each of mine) {
        if ((event ?? each.event) !== each.event) continue;
        if ((listener ?? each.listener) !== each.listener) continue;
        this.listeners.delete(each);
        if (!RELAYED_EVENT.test(each.event)) host.off(each.event, each.listener);
      }
    };
    signal.addEventListener("abort", () => off());
    return {
      get: (key) => this.values[key],
      set: (key, value) => {
        if (value === this.values[key]) return;
        this.values[key] = this.unsaved[key] = value;
        this.emit(`change:${key}`);
      },
      save_changes: () => {
        const [values, ticket] = [this.unsaved, this.parts.newTicket()];
        this.unsaved = {};
        for (const key of Object.keys(values)) this.tickets.set(key, ticket);
        if (Object.keys(values).length) this.parts.send({ to: this.name, values, ticket });
      },
      on: (event, listener) => {
        const each = { event, listener };
        mine.add(each);
        if (RELAYED_EVENT.test(event)) this.listeners.add(each);
        else host.on(event, listener);
      },
      off,
      send: (content, _, buffers) => this.parts.send({ to: this.name, content }, buffers),
    };
  }
}

/** The browser's copy of the tree, and a model for each anywidget in it. */
export class Parts {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    /** Tells this browser tab from others. */
    this.name = Math.random().toString(36).slice(2);
    this.count = 0;
    /** @type {Tree} */
    this.tree = { turn: 0, root: "", parts: {}, sources: {} };
    /** @type {Map<string, PartModel>} */
    this.models = new Map();
    /** @type {Set<() => void>} called when the tree has changed */
    this.watchers = new Set();
    const published = () => {
      const tree = { ...model.get("_tree"), sources: model.get("_sources") };
      if (tree.turn > this.tree.turn) this.show(tree);
    };
    // Both traits may come in one update, and a host may tell of each as it sets it.
    model.on("change:_tree", () => queueMicrotask(published));
    model.on("msg:custom", (message, buffers) => this.receive(message, buffers ?? []));
    published();
  }

  /** Ask to be kept up to date. If this copy is behind, the answer is the whole tree. */
  hello() {
    this.send({ hello: this.tree.turn });
  }

  newTicket() {
    return `${this.name}:${++this.count}`;
  }

  /**
   * @param {object} message
   * @param {ArrayBuffer[]} [buffers]
   */
  send(message, buffers = []) {
    this.model.send({ ...message, from: this.name }, undefined, buffers);
  }

  /** @param {string} name */
  modelOf(name) {
    const model = this.models.get(name) ?? new PartModel(name, this);
    this.models.set(name, model);
    return model;
  }

  /**
   * @param {any} message
   * @param {DataView[]} buffers
   */
  receive({ whole, turn, patch, ticket, messages = [], announce }, buffers) {
    let tree = whole?.turn > this.tree.turn ? whole : this.tree;
    if (turn === tree.turn + 1) tree = { ...patched(tree, patch), turn };
    else if (turn > tree.turn && this.watchers.size) this.hello();
    this.show(tree, ticket);
    const left = [...buffers];
    for (const { to, content, buffers: count } of messages) {
      const own = left.splice(0, count);
      this.models.get(to)?.emit("msg:custom", content, own);
    }
    if (announce === this.name) {
      this.model.set("_announced", this.model.get("_announced") + 1);
      this.model.save_changes();
    }
  }

  /**
   * @param {Tree} tree
   * @param {string} [ticket]
   */
  show(tree, ticket) {
    this.tree = tree;
    for (const watcher of [...this.watchers]) watcher();
    // All values first, and then the events in the tree's order: a figure before its motions.
    const models = Object.keys(tree.parts).flatMap((name) => this.models.get(name) ?? []);
    const changes = models.map((model) => model.catchUp(ticket));
    models.forEach((model, at) => {
      for (const key of changes[at]) model.emit(`change:${key}`);
    });
  }
}
