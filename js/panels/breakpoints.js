import { fillMenu, make, write } from "../shared/dom.js";
import { pressable } from "../shared/form_parts.js";
import { fillNames, liveList, pickingPanel, tell, textField, uniqueId } from "./picking.js";

/** @type {[string, string][]} */
const KINDS = [
  ["exchange", "at an exchange number"],
  ["moves", "when an object moves"],
  ["together", "when two objects share a cluster"],
  ["zero", "on a zero increment"],
  ["splits", "when a cluster splits"],
  ["line", "at a line"],
];

/**
 * A list whose entries are each a button and a sentence. The button's name never holds the
 * sentence, in which a user's names could pass for the transport's buttons.
 * @param {string} name
 * @param {string} verb
 * @param {string} noun
 * @param {(item: any) => void} press
 * @returns {[HTMLElement, (items: {text: string, here?: boolean}[]) => void]}
 */
function buttonList(name, verb, noun, press) {
  const list = make("ul", { class: "roughcut-list roughcut-scrolls", "aria-label": name });
  const show = liveList(list, (index) => {
    let shown = {};
    const text = make("span", { id: uniqueId() });
    const button = pressable(verb, () => press(shown), {
      "aria-label": `${verb} ${noun} ${index + 1}`,
      "aria-describedby": text.id,
    });
    const entry = make("li", {}, button, text);
    const showItem = (/** @type {{text: string, here?: boolean}} */ item) => {
      shown = item;
      write(text, item.text);
      entry.setAttribute("aria-current", String(Boolean(item.here)));
    };
    return [entry, showItem];
  });
  return [list, show];
}

export default pickingPanel("Breakpoints", (body, act) => {
  const kind = make("select", { "aria-label": "Kind of breakpoint" });
  const one = make("select", { "aria-label": "Object" });
  const other = make("select", { "aria-label": "Other object" });
  const add = () =>
    act("add", {
      kind: kind.value,
      number: kind.value === "line" ? line.value : number.value,
      row: Number(one.value),
      other: Number(other.value),
    });
  const number = textField("Exchange number", add, { inputmode: "numeric", size: 5, value: 1 });
  const line = textField("Line number", add, { inputmode: "numeric", size: 5 });
  const showFields = () => {
    line.hidden = kind.value !== "line";
    number.hidden = kind.value !== "exchange";
    one.hidden = !["moves", "together"].includes(kind.value);
    other.hidden = kind.value !== "together";
  };
  fillMenu(kind, KINDS);
  kind.addEventListener("change", showFields);
  showFields();

  const [set, showSet] = buttonList("Breakpoints set", "Remove", "breakpoint", ({ key }) =>
    act("remove", { key }),
  );
  const [hits, showHits] = buttonList("Hits", "Go to", "hit", ({ time }) => act("jump", { time }));
  const noneSet = make("p", { class: "roughcut-hint" });
  const aboutHits = make("p", { class: "roughcut-hint" });
  const clear = pressable("Clear the hits", () => act("clear"));
  const title = (/** @type {string} */ text) => make("p", { class: "roughcut-heading" }, text);
  body.append(
    make(
      "div",
      { class: "roughcut-row" },
      title("Break"),
      kind,
      number,
      line,
      one,
      other,
      pressable("Add breakpoint", add),
    ),
    make(
      "div",
      { class: "roughcut-halves" },
      make("div", {}, title("Set"), noneSet, set),
      make("div", {}, title("Hits in this run"), aboutHits, hits, clear),
    ),
  );

  return (data, { axes }) => {
    fillNames(one, axes.rows);
    fillNames(other, axes.rows, { initial: 1 });
    showSet(
      data.breakpoints.map((/** @type {any} */ item) => ({
        ...item,
        text: item.idle
          ? `${item.label} (not in this ${item.isLine ? "solver" : "matrix"})`
          : item.label,
      })),
    );
    showHits(
      data.hits.map((/** @type {any} */ hit) => ({
        ...hit,
        text: [...new Set([hit.place, hit.labels])].join(": "),
      })),
    );
    tell(
      noneSet,
      data.breakpoints.length
        ? ""
        : "None. Add one above, click a line in Inspect, or call break_when.",
    );
    const earlier = data.earlier ? `Earlier hits not listed: ${data.earlier}.` : "";
    tell(aboutHits, data.hits.length ? earlier : "None yet. Play and Last pause at each hit.");
    clear.hidden = !data.hits.length;
  };
});
