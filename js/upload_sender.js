/**
 * @typedef {{any: number, npy: number, piece: number}} Limits in bytes
 * @typedef {{token: string, name: string, size: number, received: number}} Transfer
 */

/** Sends a file in pieces, each when Python has the one before, so that no queue fills up. */
export class Sender {
  /**
   * @param {import("./panel.js").Act} act
   * @param {(message: string) => void} refuse
   */
  constructor(act, refuse) {
    this.act = act;
    this.refuse = refuse;
    /** @type {{file: File, token: string, at: number, piece: number} | null} */
    this.sending = null;
  }

  /**
   * @param {File} file
   * @param {Limits} limits
   */
  async start(file, limits) {
    const start = await this.read(file, 0, 6);
    if (!start) return;
    const isNpy = String.fromCharCode(...new Uint8Array(start)) === "\x93NUMPY";
    const limit = isNpy ? limits.npy : limits.any;
    if (file.size > limit) {
      const size = (Math.ceil(file.size / 1e7) / 100).toFixed(2);
      const mend = isNpy ? "Use a smaller matrix" : "Save a large matrix as .npy";
      this.refuse(`${file.name} is ${size} GB, and the limit is ${limit / 1e9} GB. ${mend}.`);
      return;
    }
    const token = Math.random().toString(36).slice(2);
    this.sending = { file, token, at: -1, piece: limits.piece };
    this.act("begin", { token, name: file.name, size: file.size });
  }

  /** @param {Transfer | null} transfer what Python has so far */
  async heard(transfer) {
    const sending = this.sending;
    if (!sending || transfer?.token !== sending.token || transfer.received === sending.at) return;
    const at = transfer.received;
    sending.at = at;
    const piece = await this.read(sending.file, at, at + sending.piece);
    if (this.sending !== sending) return;
    if (piece) this.act("piece", { token: sending.token, at }, piece);
    else this.act("discard");
  }

  /**
   * @param {File} file
   * @param {number} start
   * @param {number} end
   */
  async read(file, start, end) {
    try {
      return await file.slice(start, end).arrayBuffer();
    } catch {
      this.refuse(`${file.name} can't be read: it is a folder, or it has changed. Choose a file.`);
      return null;
    }
  }
}
