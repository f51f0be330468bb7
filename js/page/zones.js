/**
 * @typedef {{row?: number | null, column?: number | null}} Mark a row, a column or a cell
 * @typedef {Mark & {text: string, time?: number | null}} Hit
 */

/**
 * @param {import("./frames.js").Grid | undefined} grid
 * @param {number} down
 * @param {number} across
 */
function valueAt(grid, down, across) {
  const line = grid?.[down % grid.length];
  return line?.[across % line.length];
}

/**
 * What lies at a point of a drawing.
 * @param {import("./frames.js").Frames} drawn
 * @param {import("./frames.js").Zone[]} zones
 * @param {DOMPoint} point
 * @returns {Hit}
 */
export function hitAt({ answers, tips, table }, zones, { x, y }) {
  for (const [left, top, right, bottom, number] of zones) {
    if (x < left || x >= right || y < top || y >= bottom) continue;
    const grids = answers[number];
    const down = Math.floor(((y - top) / (bottom - top)) * grids.shape[0]);
    const across = Math.floor(((x - left) / (right - left)) * grids.shape[1]);
    const [tip, row, column, time] = [grids.tip, grids.row, grids.column, grids.time].map((grid) =>
      valueAt(grid, down, across),
    );
    if (grids.tip || !table) return { text: tips[tip ?? 0], row, column, time };
    const [i, j] = [row ?? 0, column ?? 0];
    const value = table.cells ? `: ${table.cells[i][j]}` : "";
    return { text: `${table.rows[i]}, ${table.columns[j]}${value}`, row, column };
  }
  return { text: "" };
}

/**
 * Whether a mark covers what lies somewhere.
 * @param {Mark} mark
 * @param {Mark} place
 */
export function covers({ row = null, column = null }, place) {
  if (row === null && column === null) return false;
  return (row === null || row === place.row) && (column === null || column === place.column);
}

/**
 * A box around each part of a drawing that a click would pick one of the marks at, as path data.
 * @param {import("./frames.js").Frames} drawn
 * @param {import("./frames.js").Zone[]} zones
 * @param {Mark[]} marks
 */
export function outlineOf({ answers }, zones, marks) {
  let outline = "";
  for (const [left, top, right, bottom, number] of zones) {
    const { row, column } = answers[number];
    for (const mark of marks) {
      // A row's cells answer alike all along it, and so make one box.
      const grids = [row, column].filter((_, at) => Number.isInteger([mark.row, mark.column][at]));
      const lines = Math.max(...grids.map((grid) => grid?.length ?? 0));
      const items = Math.max(...grids.map((grid) => grid?.[0].length ?? 0));
      const [width, height] = [(right - left) / items, (bottom - top) / lines];
      for (let down = 0; down < lines; down++) {
        for (let across = 0; across < items; across++) {
          const here = { row: valueAt(row, down, across), column: valueAt(column, down, across) };
          if (!covers(mark, here)) continue;
          outline += `M${left + across * width} ${top + down * height}h${width}v${height}h${-width}z`;
        }
      }
    }
  }
  return outline;
}
