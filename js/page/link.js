/**
 * The step that the address names, as in `#step=7` or `#step=7&phase=select`.
 * @param {import("./frames.js").Frames} drawn
 * @returns {{time: number, grain?: number} | null}
 */
export function linkedStep({ grains }) {
  const asked = new URLSearchParams(location.hash.slice(1));
  if (!/^\d+$/.test(asked.get("step") ?? "")) return null;
  const step = Number(asked.get("step"));
  const frame = grains[1]?.find(
    ({ time, phase }) => Math.ceil(time) === step && phase === asked.get("phase"),
  );
  return frame ? { time: frame.time, grain: 1 } : { time: step };
}

/**
 * Make the address name a frame, so that it can be copied.
 * @param {import("./frames.js").Frame} frame
 */
export function linkTo({ time, phase }) {
  const hash = time ? `#step=${Math.ceil(time)}${phase ? `&phase=${phase}` : ""}` : "";
  if (hash === location.hash) return;
  try {
    history.replaceState(null, "", location.href.split("#")[0] + hash);
  } catch {
    // An embedded page has no address of its own, and Safari refuses a rush of changes.
  }
}
