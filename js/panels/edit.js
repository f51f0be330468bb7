import { fillMenu, make, write } from "../shared/dom.js";
import { pressable } from "../shared/form_parts.js";
import { allow, fillNames, pickingPanel, tell, textField, uniqueId } from "./picking.js";

/**
 * @typedef {import("./panel.js").Act} Send
 * @typedef {import("./picking.js").Context} FormContext
 * @typedef {[HTMLElement, (data: any, context: FormContext) => void]} Line
 */

/**
 * @param {string} title
 * @param {(Node | string)[]} controls
 */
function formLine(title, ...controls) {
  return make(
    "div",
    { class: "roughcut-edit-line", role: "group", "aria-label": title },
    make(
      "div",
      { class: "roughcut-row" },
      make("span", { class: "roughcut-heading" }, title),
      ...controls,
    ),
  );
}

/** @param {(Node | string)[]} children kept on one line */
function together(...children) {
  return make("span", { class: "roughcut-together" }, ...children);
}

/**
 * Let a field follow a value in Python, without losing what is being typed.
 * @param {HTMLInputElement} field
 * @returns {{sent: () => void, show: (key: string, text: string, context: FormContext) => void}}
 *   `key` says what the text stands for: the field changes only when it does
 */
function follower(field) {
  let [shownKey, typed] = ["", false];
  field.addEventListener("input", () => {
    typed = true;
  });
  return {
    sent() {
      typed = false;
    },
    show(key, text, { waiting, answered }) {
      if (waiting || key === shownKey) return;
      shownKey = key;
      if (typed && answered && field.matches(":focus")) return;
      field.value = text;
      typed = false;
      if (field.matches(":focus")) field.select();
    },
  };
}

/**
 * @param {Send} act
 * @returns {Line}
 */
function cellLine(act) {
  const row = make("select", { "aria-label": "Row" });
  const column = make("select", { "aria-label": "Column" });
  const mirror = make("input", { type: "checkbox" });
  const mirrorLabel = make("label", {}, mirror, "mirror cell too");
  /**
   * @param {string} action
   * @param {object} values
   */
  const send = (action, values) => {
    following.sent();
    act(action, values);
  };
  const apply = () => send("set", { text: value.value, mirror: mirror.checked });
  const value = textField("Value", apply, { size: 12 });
  const following = follower(value);
  for (const menu of [row, column]) {
    menu.addEventListener("change", () => {
      send("pick", { row: Number(row.value), column: Number(column.value) });
    });
  }
  /** @type {number | undefined} */
  let clicks;
  return [
    formLine(
      "Cell",
      make("label", {}, "row", row),
      make("label", {}, "column", column),
      together("=", value, pressable("Set cell", apply)),
      pressable("Forbid", () => send("forbid", { mirror: mirror.checked })),
      mirrorLabel,
    ),
    (data, context) => {
      fillNames(row, context.axes.rows, { count: data.shape[0] });
      fillNames(column, context.axes.columns, { count: data.shape[1] });
      if (!context.waiting) [row.value, column.value] = data.cell.map(String);
      following.show(`${data.cell}=${data.value}`, data.value, context);
      mirrorLabel.hidden = !data.objects;
      // After a click on a cell the user can type at once, but only in the copy that was clicked.
      const clicked = clicks !== undefined && clicks !== data.clicks;
      if (clicked && value.closest(".roughcut")?.matches(":hover, :focus-within")) {
        value.focus({ preventScroll: true });
        value.select();
      }
      clicks = data.clicks;
    },
  ];
}

/**
 * @param {Send} act
 * @returns {Line}
 */
function pasteLine(act) {
  const text = make("textarea", {
    "aria-label": "Pasted cells",
    placeholder: "cells copied from a spreadsheet",
    rows: 1,
    spellcheck: "false",
    wrap: "off",
  });
  text.addEventListener("input", () => {
    text.rows = Math.min(4, text.value.split("\n", 5).length);
  });
  const names = make("select", { "aria-label": "Names" });
  fillMenu(names, [
    ["auto", "work it out"],
    ["none", "none"],
    ["row", "first row"],
    ["column", "first column"],
    ["both", "first row and column"],
  ]);
  return [
    formLine(
      "Paste",
      text,
      pressable("Put at the cell", () => act("paste", { text: text.value })),
      pressable("Use as the matrix", () =>
        act("replace", { text: text.value, names: names.value }),
      ),
      make("label", {}, "Names", names),
    ),
    () => {},
  ];
}

/**
 * @param {Send} act
 * @returns {Line}
 */
function objectLine(act) {
  const part = make("select", { "aria-label": "What to add or remove" });
  const which = make("select", { "aria-label": "Which to remove" });
  const add = () => act("add", { part: part.value, name: name.value });
  const name = textField("New name", add, { placeholder: "new name", size: 12 });
  const remove = () => act("remove", { part: part.value, index: Number(which.value) });
  let showWhich = () => {};
  part.addEventListener("change", () => showWhich());
  return [
    formLine(
      "Objects",
      part,
      together(name, pressable("Add", add)),
      together(which, pressable("Remove", remove)),
    ),
    (data, { axes }) => {
      /** @type {[string, string][]} */
      const parts = [
        ["object", "row and column"],
        ["row", "row"],
        ["column", "column"],
      ];
      fillMenu(part, parts);
      showWhich = () => {
        const side = Number(part.value === "column");
        const count = part.value === "object" ? Math.min(...data.shape) : data.shape[side];
        fillNames(which, side ? axes.columns : axes.rows, { count });
      };
      showWhich();
    },
  ];
}

/**
 * @param {Send} act
 * @returns {Line}
 */
function randomLine(act) {
  const random = () => act("random", { size: size.value, seed: seed.value });
  const size = textField("Size", random, { inputmode: "numeric", size: 2, value: 8 });
  const seed = textField("Seed", random, { size: 3, value: 1 });
  return [
    formLine(
      "Random",
      make("label", {}, "size", size),
      make("label", {}, "seed", seed),
      pressable("Make random", random),
    ),
    () => {},
  ];
}

/**
 * @param {Send} act
 * @returns {Line}
 */
function solverLine(act) {
  const why = make("span", { class: "roughcut-hint", id: uniqueId() });
  const aim = make("select", { "aria-label": "Aim", "aria-describedby": why.id });
  fillMenu(aim, [
    ["true", "maximise"],
    ["false", "minimise"],
  ]);
  aim.addEventListener("change", () => act("aim", { maximize: aim.value === "true" }));
  const apply = () => {
    following.sent();
    act("subtraction", { text: subtraction.value });
  };
  const subtraction = textField("Subtraction", apply, { size: 4, "aria-describedby": why.id });
  const following = follower(subtraction);
  const set = pressable("Set", apply, { "aria-label": "Set subtraction" });
  return [
    formLine("Solver", aim, together(make("label", {}, "subtraction", subtraction), set), why),
    (data, context) => {
      if (!context.waiting) aim.value = String(data.maximize);
      following.show(`=${data.subtraction}`, data.subtraction, context);
      aim.disabled = Boolean(data.whyNotAim);
      subtraction.disabled = set.disabled = Boolean(data.whyNotSubtraction);
      tell(why, `${data.whyNotAim} ${data.whyNotSubtraction}`.trim());
    },
  ];
}

/** What the form shows while it is off. */
const NO_MATRIX = {
  shape: [0, 0],
  cell: [0, 0],
  value: "",
  subtraction: "",
  whyNotAim: "",
  whyNotSubtraction: "",
};

export default pickingPanel("Edit matrix", (body, act) => {
  const lines = [cellLine, pasteLine, objectLine, randomLine, solverLine].map((line) => line(act));
  const form = make("fieldset", { class: "roughcut-edit" }, ...lines.map(([element]) => element));
  const undo = pressable("Undo", () => act("undo"));
  const said = make("span", { "aria-live": "polite" });
  body.append(make("div", { class: "roughcut-edit-outcome" }, undo, said), form);
  const usual = "Click a cell to change its original value. An edit starts the run again.";
  return (data, context) => {
    form.disabled = Boolean(data.off);
    for (const [, show] of lines) show({ ...NO_MATRIX, ...data }, context);
    allow(undo, data.canUndo);
    write(said, data.off || data.said || usual);
    said.classList.toggle("roughcut-hint", !data.off && !data.said);
  };
});
