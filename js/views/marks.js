/**
 * Gives bqplot's marks the changes that `views/bqplot_canvas.py` has batched.
 *
 * @typedef {{mark: any, views: any[], state: Record<string, any>}} MarkChange
 */

const NEW_LINE = 10;

/**
 * @param {DataView} packed
 * @param {any} manager the host's widget manager
 * @returns {Promise<{changes: MarkChange[], motions: any[]}>}
 */
export async function unpackBatch(packed, manager) {
  const bytes = await inflated(packed);
  const start = bytes.indexOf(NEW_LINE) + 1;
  const { marks, motions } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)));
  const changes = await Promise.all(
    Object.entries(marks).map(async ([id, state]) => {
      const mark = await manager.get_model(id);
      await mark.state_change;
      for (const [name, value] of Object.entries(state)) {
        if (value?.dtype) {
          const [from, to] = value.value;
          value.value = new DataView(bytes.slice(start + from, start + to).buffer);
        }
        const unpack = mark.constructor.serializers?.[name]?.deserialize;
        if (unpack) state[name] = await unpack(value, manager);
      }
      return { mark, state, views: await Promise.all(Object.values(mark.views ?? {})) };
    }),
  );
  return { changes, motions };
}

/** @param {DataView} packed */
async function inflated(packed) {
  // Reading the stream directly takes no turn of the event loop, where a Response takes several.
  const { readable, writable } = new DecompressionStream("deflate");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  writer.write(/** @type {DataView<ArrayBuffer>} */ (packed));
  writer.close();
  let bytes = new Uint8Array();
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const longer = new Uint8Array(bytes.length + part.value.length);
    longer.set(bytes);
    longer.set(part.value, bytes.length);
    bytes = longer;
  }
  return bytes;
}

/**
 * For each kind of mark: the traits that hold its data, its element for each datum, and how to
 * bring one of those up to date with the view's own scales.
 * @type {Record<string, {traits: string[], shapes: string,
 *   renew: (view: any, shape: any, datum: any, at: number, state: any) => void}>}
 */
const KINDS = {
  Lines: {
    traits: ["x", "y"],
    shapes: "path.line",
    renew(view, path, { values }) {
      const old = path.__data__.values;
      const isSame = (/** @type {any} */ point, /** @type {number} */ at) =>
        Object.is(point.x, old[at].x) && Object.is(point.y, old[at].y);
      if (old.length === values.length && values.every(isSame)) return;
      path.setAttribute("d", view.line(values) ?? "");
    },
  },
  Label: {
    traits: ["x", "y", "text", "colors"],
    shapes: "text.label",
    renew(view, text, item, at, state) {
      const old = text.__data__;
      if (old.x !== item.x || old.y !== item.y) {
        const place = `translate(${view.x_scale.scale(item.x)},${view.y_scale.scale(item.y)})`;
        text.parentNode.setAttribute("transform", place + view.get_element_rotation(item));
      }
      // A new node would cost a new box in the layout.
      if (old.text !== item.text) (text.firstChild ?? text).textContent = item.text;
      if (state.colors) text.style.fill = view.get_mark_color(item, at);
    },
  },
  GridHeatMap: {
    traits: ["color"],
    shapes: "rect.heatmapcell",
    renew(view, rect, cell) {
      if (rect.__data__.color !== cell.color) rect.style.fill = view.scales.color.scale(cell.color);
    },
  },
};

/**
 * At any change of data bqplot draws every shape of a mark again, while a step alters few of them.
 * So where only the data change, just those shapes are touched. All else is left to bqplot.
 * @param {MarkChange} change
 */
export function updateMark({ mark, views, state }) {
  const kind = KINDS[mark.get("_view_name")];
  if (!kind || Object.keys(state).some((name) => !kind.traits.includes(name))) {
    mark.set_state(state);
    return;
  }
  Object.assign(mark.attributes, state);
  // The scales are fixed, and the views are not to hear of this.
  mark.trigger = mark.update_domains = () => mark;
  try {
    mark.update_data();
  } finally {
    delete mark.trigger;
    delete mark.update_domains;
  }
  if (!views.every((view) => renewed(view, kind, mark.mark_data, state)))
    mark.trigger("data_updated");
}

/**
 * @param {any} view
 * @param {(typeof KINDS)[string]} kind
 * @param {any[]} data
 * @param {object} state
 * @returns {boolean} whether the view now shows the data
 */
function renewed(view, kind, data, state) {
  try {
    const shapes = [...view.d3el.node().querySelectorAll(kind.shapes)];
    // A transition that d3 has yet to run would put the old shape back.
    if (shapes.length !== data.length || shapes.some((shape) => shape.__transition)) return false;
    shapes.forEach((shape, at) => {
      kind.renew(view, shape, data[at], at, state);
      // bqplot draws from these when the figure is resized.
      shape.__data__ = data[at];
      if (shape.tagName !== "rect") shape.parentNode.__data__ = data[at];
    });
    return true;
  } catch {
    // This version of bqplot is built otherwise.
    return false;
  }
}
