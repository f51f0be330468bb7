/**
 * Put the views, and the panel if one is open, where the stage's width has them.
 * @param {HTMLElement} stage
 * @param {import("./frames.js").Arrangement[]} arrangements
 * @param {Record<string, HTMLElement>} parts by their keys
 * @returns {number[]} which of its sizes each view is to show
 */
export function arrange(stage, arrangements, parts) {
  // The window's width includes its scroll bar, which a taller arrangement would bring.
  const room = innerWidth - 2 * stage.getBoundingClientRect().left - 2 * scrollX;
  const suits = arrangements.filter(({ places }) => "panel" in places !== parts.panel.hidden);
  const { size, places, drawings } = suits.findLast(({ least }) => least <= room) ?? suits[0];
  const [width, height] = size;
  stage.style.setProperty("--rc-stage-width", String(width));
  stage.style.setProperty("--rc-stage-height", String(height));
  for (const [key, place] of Object.entries(places)) {
    ["left", "top", "width", "height"].forEach((side, at) => {
      parts[key].style.setProperty(side, `${(100 * place[at]) / size[at % 2]}%`);
    });
  }
  return drawings;
}
