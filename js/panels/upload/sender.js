/**
 * @typedef {{any: number, npy: number, piece: number}} Limits in bytes
 * @typedef {{token: string, name: string, size: number, received: number}} Transfer
 */

/**
 * The files under way, by token. They outlive a view, which is made anew when a panel is unfolded.
 * @type {Map<string, {file: File, at: number, piece: number}>}
 */
const UNDER_WAY = new Map();

/** Sends a file in pieces, each when Python has the one before, so that no queue fills up. */
export class Sender {
  /**
   * @param {import("../panel.js").Act} act
   * @param {(message: string) => void} refuse
   */
  constructor(act, refuse) {
    this.act = act;
    this.refuse = refuse;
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
    UNDER_WAY.set(token, { file, at: -1, piece: limits.piece });
    this.act("begin", { token, name: file.name, size: file.size });
  }

  /** @param {Transfer | null} transfer what Python has so far */
  async heard(transfer) {
    const sending = transfer && UNDER_WAY.get(transfer.token);
    if (!sending || transfer.received === sending.at) return;
    const { token, received: at } = transfer;
    sending.at = at;
    if (at + sending.piece >= sending.file.size) UNDER_WAY.delete(token);
    const piece = await this.read(sending.file, at, at + sending.piece);
    if (piece) this.act("piece", { token, at }, piece);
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
