import { make, write } from "../shared/dom.js";
import { pressable } from "../shared/form_parts.js";
import { buildExplanation, heading, section, sums, titleRow } from "./explanation.js";
import { faultsSection } from "./faults.js";
import { pointAt } from "./panel.js";
import { allow, fillNames, liveList, pickingPanel, tell, uniqueId } from "./picking.js";

/**
 * @typedef {import("./panel.js").Act} Send
 * @typedef {import("./picking.js").Context} FormContext
 * @typedef {[HTMLElement, (data: any, context: FormContext) => void]} Section
 */

/**
 * @param {number} index
 * @param {Send} act
 * @returns {[HTMLElement, (pair: any) => void]}
 */
function pairEntry(index, act) {
  /** @type {number[]} */
  let rows = [];
  const [names, verdict, gains, increment] = [make("span"), make("strong"), make("td"), make("td")];
  const who = make("td", { id: uniqueId() }, names, " ", verdict);
  const button = make(
    "button",
    { type: "button", "aria-label": `Select pair ${index + 1}`, "aria-describedby": who.id },
    String(index + 1),
  );
  const row = make("tr", {}, make("td", {}, button), who, gains, increment);
  row.addEventListener("click", () => act("select", { rows }));
  return [
    row,
    (pair) => {
      rows = pair.rows;
      write(names, pair.names);
      write(gains, pair.differences);
      write(increment, pair.increment);
      write(verdict, pair.verdict);
      button.setAttribute("aria-pressed", String(pair.selected));
    },
  ];
}

/**
 * @param {Send} act
 * @returns {Section}
 */
function rankingSection(act) {
  const when = make(
    "select",
    { "aria-label": "Best pairs for" },
    make("option", { value: "this" }, "this step's choice"),
    make("option", { value: "next" }, "the next exchange"),
  );
  when.addEventListener("change", () => act("look", { ahead: when.value === "next" }));
  const only = heading("");
  const increments = make("input", { type: "checkbox" });
  increments.addEventListener("change", () => act("increments", { on: increments.checked }));
  const titles = ["No.", "Rows", "Differences", "Increment"];
  const head = make("tr", {}, ...titles.map((title) => make("th", { scope: "col" }, title)));
  const rows = make("tbody");
  const table = make("table", { class: "roughcut-pairs" }, make("thead", {}, head), rows);
  const showPairs = liveList(rows, (index) => pairEntry(index, act));
  const rank = pressable("Rank the pairs", () => act("rank"));
  const hint = make("p", { class: "roughcut-hint" });
  const root = section(
    "Best pairs",
    titleRow(heading("Best pairs for"), when, only),
    table,
    hint,
    rank,
    make("p", {}, make("label", {}, increments, "Show every pair's increment in the matrix")),
  );
  return [
    root,
    ({ ranking, increments: on }, { waiting }) => {
      root.hidden = !ranking || ranking.pairs?.length === 0;
      if (!ranking) return;
      when.hidden = !ranking.both;
      const choice = ranking.ahead ? "an exchange from here" : "this step's choice";
      tell(only, ranking.both ? "" : choice);
      if (!waiting) {
        when.selectedIndex = Number(ranking.ahead);
        increments.checked = on;
      }
      showPairs(ranking.pairs ?? []);
      table.hidden = !ranking.pairs?.length;
      rank.hidden = Boolean(ranking.pairs);
      tell(hint, ranking.pairs ? "" : "On a matrix this large, the pairs are ranked on request.");
    },
  ];
}

/**
 * @param {Send} act
 * @returns {Section}
 */
function trialSection(act) {
  const menus = ["One row", "The other row"].map((name) => make("select", { "aria-label": name }));
  for (const menu of menus) {
    menu.addEventListener("change", () => {
      act("pick", { slots: menus.map(({ value }) => (value === "" ? null : Number(value))) });
    });
  }
  const [list, showSums] = sums();
  const verdict = make("p");
  const why = make("p", { class: "roughcut-hint", id: uniqueId() });
  const force = pressable("Force this exchange", () => act("force"), {
    "aria-describedby": why.id,
  });
  const undo = pressable("Undo", () => act("undo"));
  const root = section(
    "Try an exchange",
    titleRow(heading("Try rows"), ...menus),
    make("div", { class: "roughcut-row" }, force, undo),
    list,
    verdict,
    why,
  );
  return [
    root,
    ({ trial, canUndo, ranking }, { axes, waiting }) => {
      root.hidden = !ranking || ranking.pairs?.length === 0;
      menus.forEach((menu, at) => {
        fillNames(menu, axes.rows, { blank: "(choose)" });
        if (!waiting) menu.value = String(trial.slots[at] ?? "");
      });
      showSums(trial.lines);
      tell(verdict, trial.verdict);
      tell(why, trial.whyNot);
      // While a choice of rows is on its way, Python is the judge.
      allow(force, waiting || !trial.whyNot);
      allow(undo, canUndo);
    },
  ];
}

/**
 * @param {Send} act
 * @returns {Section}
 */
function missedSection(act) {
  const [gap, rest, list] = [make("span"), make("p"), make("ul", { class: "roughcut-list" })];
  const find = pressable("Find the exact optimum", () => act("optimum"));
  const finish = pressable("Carry on to the optimum", () => act("finish"));
  const showRotations = liveList(list, (index) => {
    /** @type {number[]} */
    let rows = [];
    const [title, moves] = [heading(""), make("span")];
    const select = pressable("Select", () => act("select", { rows }), {
      "aria-label": `Select the rows of rotation ${index + 1}`,
    });
    const show = (/** @type {any} */ rotation) => {
      rows = rotation.rows;
      write(title, rotation.title);
      write(moves, rotation.moves);
    };
    return [make("li", {}, select, make("span", {}, title, " ", moves)), show];
  });
  const title = "What did it miss?";
  const summary = make("p", {}, heading(title), " ", gap);
  const root = section(title, summary, list, rest, find, finish);
  return [
    root,
    ({ missed }) => {
      root.hidden = !missed;
      if (!missed) return;
      write(gap, missed.gap);
      showRotations(missed.smallest ? [missed.smallest, ...missed.rotations] : missed.rotations);
      tell(rest, missed.rest);
      find.hidden = missed.known;
      finish.hidden = !missed.canFinish;
    },
  ];
}

export default pickingPanel("Inspect", (body, act) => {
  const over = pressable("", () => act("over"), { class: "roughcut-tool" });
  const explain = buildExplanation(body, {
    tools: [over],
    lineClicked: (line) => act("break", { line }),
    pointing: (element, what) => pointAt(element, act, what),
  });
  const sections = [faultsSection(act), missedSection(act), rankingSection(act), trialSection(act)];
  body.classList.add("roughcut-inspect");
  for (const [element] of sections) element.classList.add("roughcut-further");
  body.append(...sections.map(([element]) => element));
  return (data, context) => {
    over.hidden = !data.code.numbers.length;
    write(over, data.over === "call" ? "Step out" : "Step over loop");
    allow(over, Boolean(data.over));
    explain(data);
    for (const [, show] of sections) show(data, context);
  };
});
