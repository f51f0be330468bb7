import { make, write } from "../shared/dom.js";
import { pressable, tickable } from "../shared/form_parts.js";
import { panel } from "./panel.js";

/**
 * @typedef {import("./panel.js").Act} Act
 * @typedef {{step: number, text: string}} Note
 * @typedef {[name: string, title: string, on: boolean][]} Switches
 *
 * @typedef {object} Lecture
 * @property {number} step the whole step on show
 * @property {(Note & {beyond: boolean})[]} notes
 * @property {Note | null} draft
 * @property {Switches} views
 * @property {Switches} panels
 * @property {boolean} presenting
 */

/** @param {number} step */
const stepInWords = (step) => (step ? `step ${step.toLocaleString("en")}` : "the start");

/**
 * The box for the note on the step on show. Once typed in, it stays with its step until it is
 * saved or given up, even if the run moves on.
 * @param {Act} act
 */
function noteEditor(act) {
  /** @type {Lecture | undefined} */
  let shown;
  let step = 0;
  let typed = false;
  const caption = make("span", { class: "roughcut-heading" });
  const text = make("textarea", { rows: 2, "aria-label": "Note" });
  const saved = () => shown?.notes.find((note) => note.step === step)?.text ?? "";

  /** @param {string} note */
  const attach = (note) => {
    act("note", { step, text: note });
    text.value = note;
    typed = false;
    text.focus();
    enable();
  };
  const save = pressable("Save the note", () => attach(text.value));
  const remove = pressable("Remove the note", () => attach(""));
  const giveUp = pressable("Cancel", () => {
    typed = false;
    act("draft");
    text.focus();
    if (shown) show(shown);
  });
  text.addEventListener("input", () => {
    typed = true;
    enable();
  });
  text.addEventListener("blur", () => typed && act("draft", { step, text: text.value }));

  function enable() {
    save.disabled = giveUp.disabled = !typed;
    remove.disabled = !saved();
  }

  /** @param {Lecture} data */
  function show(data) {
    if (!shown && data.draft) [step, text.value, typed] = [data.draft.step, data.draft.text, true];
    shown = data;
    if (!typed) {
      step = data.step;
      if (text.value !== saved()) text.value = saved();
    }
    write(caption, `Note on ${stepInWords(step)}${step === data.step ? "" : " (not on show)"}`);
    enable();
  }

  const buttons = make("div", { class: "roughcut-row" }, save, giveUp, remove);
  return { element: make("div", {}, caption, text, buttons), text, show };
}

/**
 * A row of check boxes, made when their names are first known.
 * @param {string} title
 * @param {(name: string, on: boolean) => void} changed
 */
function switchRow(title, changed) {
  const element = make(
    "div",
    { class: "roughcut-row roughcut-switches", role: "group", "aria-label": title },
    make("span", { class: "roughcut-heading" }, title),
  );
  /** @type {Map<string, HTMLInputElement>} */
  const boxes = new Map();

  /** @param {Switches} switches */
  function show(switches) {
    for (const [name, caption, on] of switches) {
      let box = boxes.get(name);
      if (!box) {
        const made = tickable(caption, (ticked) => changed(name, ticked));
        box = made.box;
        boxes.set(name, box);
        element.append(made.label);
      }
      // Only a change is copied, so that a step taken meanwhile does not undo a fresh tick.
      if (box.dataset.on !== String(on)) [box.checked, box.dataset.on] = [on, String(on)];
    }
  }
  return { element, show };
}

export default panel("Notes and views", (body, act) => {
  const editor = noteEditor(act);
  const list = make("ul", { "aria-label": "Notes" });
  const views = switchRow("Views to show", (name, on) => act("view", { name, on }));
  const panels = switchRow("Panels to offer", (name, on) => act("panel", { name, on }));
  const type = switchRow("For a projector", (_, on) => act("presenting", { on }));
  body.classList.add("roughcut-teach");
  body.append(
    make("div", {}, editor.element, list),
    make("div", {}, views.element, panels.element, type.element),
  );

  /**
   * @param {Lecture["notes"][number]} note
   * @param {number} at
   */
  function noteItem({ step, text, beyond }, at) {
    const place = `${stepInWords(step)}${beyond ? " (past the end)" : ""}`;
    const forget = () => {
      act("note", { step, text: "" });
      editor.text.focus();
    };
    return make(
      "li",
      {},
      pressable("Show", () => act("jump", { step }), { "aria-label": `Show note ${at + 1}` }),
      make("b", {}, place[0].toUpperCase() + place.slice(1)),
      make("span", { title: text }, text),
      pressable("Remove", forget, { "aria-label": `Remove note ${at + 1}` }),
    );
  }

  return (/** @type {Lecture} */ data) => {
    if (!data.notes) return;
    editor.show(data);
    const listing = JSON.stringify(data.notes);
    if (list.dataset.listing !== listing) {
      const buttons = () => [...list.querySelectorAll("button")];
      const focused = buttons().findIndex((button) => button.matches(":focus"));
      list.dataset.listing = listing;
      list.replaceChildren(...data.notes.map(noteItem));
      buttons()[focused]?.focus();
    }
    list.hidden = !data.notes.length;
    data.notes.forEach((note, at) => {
      list.children[at].setAttribute("aria-current", String(note.step === data.step));
    });
    views.show(data.views);
    // This panel is left out, since nothing in the page could bring it back.
    panels.show(data.panels.filter(([name]) => name !== "teach"));
    type.show([["presenting", "Large type", data.presenting]]);
  };
});
