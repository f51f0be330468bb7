/**
 * From `widget/portable/patches.py`.
 * @typedef {[any] | {in: Record<string, any>, keys?: string[]} | {texts: (string | number[])[]}} Patch
 */

/**
 * A changed copy of a JSON value. What the patch leaves alone stays the same object.
 * @param {any} old
 * @param {Patch | undefined} patch
 * @returns {any}
 */
export function patched(old, patch) {
  if (!patch) return old;
  if (Array.isArray(patch)) return patch[0];
  if ("texts" in patch) {
    return patch.texts.flatMap((piece) => (Array.isArray(piece) ? old.slice(...piece) : piece));
  }
  // A key may be a user's name, such as "constructor".
  const inside = new Map(Object.entries(patch.in));
  if (Array.isArray(old)) return old.map((item, at) => patched(item, inside.get(String(at))));
  const keys = patch.keys ?? Object.keys(old);
  return Object.fromEntries(keys.map((key) => [key, patched(old[key], inside.get(key))]));
}
