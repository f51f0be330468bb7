import { fillMenu, make, write } from "../shared/dom.js";
import { pressable } from "../shared/form_parts.js";
import { heading, section, titleRow } from "./explanation.js";
import { allow, liveList, tell, uniqueId } from "./picking.js";

/** @type {[string, string][]} */
const EXPECTATIONS = [
  ["optimal", "the optimum"],
  ["no_gaining_exchange", "no gaining exchange"],
  ["valid", "any valid answer"],
];

/**
 * Inspect's part for a user's own solver; `FaultFinder` in Python is its other half.
 * @param {import("./panel.js").Act} act
 * @returns {[HTMLElement, (data: any, context: import("./picking.js").Context) => void]}
 */
export function faultsSection(act) {
  const title = heading("");
  const list = make("ul", { class: "roughcut-list roughcut-faults" });
  const showFaults = liveList(list, (index) => {
    let step = 0;
    const text = make("span", { id: uniqueId() });
    const go = pressable("Go to", () => act("visit", { step }), {
      "aria-label": `Go to fault ${index + 1}`,
      "aria-describedby": text.id,
    });
    const show = (/** @type {{step: number, text: string}} */ fault) => {
      step = fault.step;
      write(text, fault.text);
    };
    return [make("li", {}, text, go), show];
  });

  const expect = make("select", { "aria-label": "What to expect" });
  fillMenu(expect, EXPECTATIONS);
  const outcome = make("p", { "aria-live": "polite" });
  const search = pressable("Find a failing matrix", () => {
    tell(outcome, "Searching…");
    act("search", { expect: expect.value });
  });
  const searching = titleRow(search, "for", expect);
  const reference = make("select", { "aria-label": "Reference solver" });
  const part = pressable("Go to where it parts", () => act("part", { name: reference.value }));

  const root = section(
    "Faults",
    titleRow(title),
    list,
    searching,
    outcome,
    titleRow(part, "from", reference),
  );
  return [
    root,
    ({ faults }, { waiting }) => {
      root.hidden = !faults;
      if (!faults) return;
      write(title, faults.found.length ? "Faults found" : "Look for a fault");
      showFaults(faults.found);
      searching.hidden = !faults.canSearch;
      allow(search, !waiting);
      if (!waiting) tell(outcome, faults.outcome);
      fillMenu(
        reference,
        faults.references.map((/** @type {string} */ name) => [name, name]),
      );
    },
  ];
}
