/**
 * Plays the `motions` of a `Drawing` on SVG elements that already show the new step, so that a
 * motion that is cut short leaves the right picture.
 *
 * @typedef {[layer: string, item: number, dx: number, dy: number]} Slide
 * @typedef {[layer: string, item: number, texts: string[]]} Count
 * @typedef {Slide | Count} Motion
 */

const LONGEST_MOTION = 450;
/** Any shorter, in milliseconds, and it would only flicker. */
const SHORTEST_MOTION = 50;
const SHARE_OF_A_STEP = 0.7;

/**
 * How many milliseconds a motion may take: less than a step, and 0 where there is to be none.
 * @param {number} speed steps per second, or 0 when the user is stepping by hand
 */
export function motionTime(speed) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return 0;
  const time = Math.min(LONGEST_MOTION, (SHARE_OF_A_STEP * 1000) / speed);
  return time < SHORTEST_MOTION ? 0 : time;
}

/**
 * @param {Motion[]} motions
 * @param {(layer: string, item: number, slides: boolean) => Element | null | undefined} find a
 *   layer's path for that curve, or its text for that item
 * @param {number} time from `motionTime`
 * @param {number} [scale] the element's units for each of the drawing's
 * @returns {() => void} ends them at once; call it before the elements are drawn again
 */
export function playMotions(motions, find, time, scale = 1) {
  const ends = (time ? motions : []).map((motion) => {
    const element = find(motion[0], motion[1], motion.length === 4);
    if (!element) return () => {};
    if (motion.length === 3) return countThrough(element, motion[2], time);
    // `translate` comes before the element's own transform, which places or turns a text.
    const from = `${motion[2] * scale}px ${motion[3] * scale}px`;
    const slide = element.animate(
      { translate: [from, "0px 0px"] },
      { duration: time, easing: "ease-in-out" },
    );
    return () => slide.cancel();
  });
  return () => {
    for (const end of ends) end();
  };
}

/**
 * @param {Element} element
 * @param {string[]} texts
 * @param {number} time
 */
function countThrough(element, texts, time) {
  const [own, began] = [element.textContent, performance.now()];
  let written = own;
  let frame = 0;
  /** @param {string | undefined} text */
  const show = (text) => {
    // A text that is not the one written here is a later step's, and must stay.
    if (element.textContent !== written) return false;
    written = text ?? own;
    element.textContent = written;
    return text !== undefined;
  };
  const tick = () => {
    const at = Math.floor(((performance.now() - began) / time) * texts.length);
    if (show(texts[at])) frame = requestAnimationFrame(tick);
  };
  tick();
  return () => {
    cancelAnimationFrame(frame);
    if (frame) show(undefined);
    frame = 0;
  };
}
