/**
 * A run with every step drawn in advance, by `export/frames.py`.
 * @typedef {object} Frames
 * @property {{key: string, name: string, sizes: number[][]}[]} views
 * @property {Arrangement[]} arrangements from the narrowest up
 * @property {Frame[][]} grains the whole steps, and then any phases; or each run of a comparison
 * @property {string[] | null} lanes the names of those runs
 * @property {{grain: number, time: number, selected: number[], panel: string | null}} opening
 * @property {string[]} names of the rows
 * @property {number} speed
 * @property {string} style
 * @property {string[]} remarks
 * @property {Record<string, string[]>} layers by "view/size/layer": each distinct version, as SVG
 * @property {string[]} values the long attributes of those, which stand there as "@" and a number
 * @property {string[][]} orders each distinct list of the names of a drawing's layers
 * @property {{lines: string[], numbers: number[]}[]} listings each distinct one of the explanations
 * @property {string[]} traits what sets each cluster of a clustering apart
 * @property {Answers[]} answers
 * @property {string[]} tips
 * @property {{rows: string[], columns: string[], cells: string[][] | null} | null} table
 *
 * @typedef {object} Arrangement
 * @property {number} least the width from which it is used
 * @property {number[]} size
 * @property {Record<string, number[]>} places left, top, width and height, by a view's key or "panel"
 * @property {number[]} drawings which of its sizes each view is shown at
 *
 * @typedef {object} Frame
 * @property {number} time where it lies among the whole steps
 * @property {string} [phase] when it lies between two
 * @property {Pick<import("../controls/transport.js").Status, "message" | "brief" | "label" | "notice" | "note">} words
 * @property {Picture[]} views
 * @property {number[]} [traits] those of each row's cluster
 * @property {import("../panels/explanation.js").Explanation & {listing: number}} explanation
 * @property {Question[]} [questions] on the next step
 *
 * @typedef {{title: string, description: string, drawings: (Drawn | null)[]}} Picture one view of
 *   one step, at each of its sizes or only at the last
 * @typedef {[order: number, versions: number[], zones: Zone[], motions: import("../views/motion.js").Motion[]]} Drawn
 * @typedef {[left: number, top: number, right: number, bottom: number, answers: number]} Zone
 *
 * @typedef {object} Answers for a zone's cells; a grid's only line, or only column, stands for all
 * @property {number[]} shape
 * @property {Grid} [tip] without these, the text comes from `table`
 * @property {Grid} [row]
 * @property {Grid} [column]
 * @property {Grid} [time]
 * @typedef {(number | null)[][]} Grid
 *
 * @typedef {object} Question as in `teaching/question.py`
 * @property {string} prompt
 * @property {"one" | "several" | "number"} kind
 * @property {string} explanation
 * @property {[text: string, row: number | null, column: number | null][]} choices
 * @property {number[][]} answers
 * @property {number} value
 * @property {number} slack
 * @property {number[][]} zeros
 */

/**
 * @param {string} text deflated JSON, in base 64
 * @returns {Promise<Frames>}
 */
export function unpack(text) {
  const packed = atob(text);
  const bytes = new Uint8Array(packed.length).map((_, at) => packed.charCodeAt(at));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

/**
 * A drawing's layers, each as its name and its SVG.
 * @param {Frames} drawn
 * @param {string} pool "view/size"
 * @param {Drawn} drawing
 * @returns {[string, string][]}
 */
export function layersOf(drawn, pool, [order, versions]) {
  return drawn.orders[order].map((name, at) => [
    name,
    // A user's text can't match, since its quotes are escaped.
    drawn.layers[`${pool}/${name}`][versions[at]].replace(
      /="@(\d+)"/g,
      (_, number) => `="${drawn.values[number]}"`,
    ),
  ]);
}
