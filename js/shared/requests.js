/**
 * What anywidget hands a module.
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: (...values: any[]) => void) => void} on
 * @property {(content: object, callbacks?: unknown, buffers?: ArrayBuffer[]) => void} send
 */

/** Requests to the kernel, which answers each with a message that bears its id. */
export class Requests {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    /** Tells this sender from other views and other browser tabs. */
    this.name = Math.random().toString(36).slice(2);
    this.count = 0;
    /** @type {Map<string, (reply: any) => void>} */
    this.waiting = new Map();
    /** @type {Map<string, (() => void) | null>} */
    this.queued = new Map();
    model.on("msg:custom", (reply) => this.settle(reply));
  }

  /** @param {{id: string}} reply */
  settle(reply) {
    const resolve = this.waiting.get(reply.id);
    this.waiting.delete(reply.id);
    resolve?.(reply);
  }

  /**
   * @param {object} message
   * @returns {Promise<any>} the reply
   */
  ask(message) {
    const id = `${this.name}:${++this.count}`;
    return new Promise((resolve) => {
      this.waiting.set(id, resolve);
      this.model.send({ ...message, id });
    });
  }

  /**
   * Run `request` now, or after the one of its kind that is under way. Only the latest waits,
   * so a stream of pointer events never builds a backlog.
   * @param {string} kind
   * @param {() => Promise<unknown>} request
   */
  latest(kind, request) {
    if (this.queued.has(kind)) {
      this.queued.set(kind, () => this.latest(kind, request));
      return;
    }
    this.queued.set(kind, null);
    request().then(() => {
      const next = this.queued.get(kind);
      this.queued.delete(kind);
      next?.();
    });
  }
}
