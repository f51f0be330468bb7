import { choiceList } from "../shared/choices.js";
import { fillMenu, make, write } from "../shared/dom.js";
import { keepKeys, labelled, pressable } from "../shared/form_parts.js";
import { panel } from "./panel.js";

/**
 * @typedef {object} Turn
 * @property {number} turn
 * @property {"pair" | "column" | "one" | "several" | "number" | null} asks
 * @property {string} prompt
 * @property {boolean} practice
 * @property {boolean} canGoOn
 * @property {string[]} names of the rows or of the columns, whichever is asked for
 * @property {string[]} choices of a classic method's question
 * @property {number[]} picked in the views
 * @property {number} clicks goes up when `picked` must replace what the menus hold
 * @property {string} feedback
 * @property {string} about
 * @property {boolean | null} correct
 * @property {[number, number]} score
 * @property {[string, string][]} features
 */

const EXERCISE_SIZES = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

/**
 * @param {HTMLElement} field
 * @param {() => void} action
 */
function onEnter(field, action) {
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    // The focus moves on, and the same key must not press what it lands on.
    event.preventDefault();
    action();
  });
}

/**
 * The form that stands in for the question while an exercise is chosen.
 * @param {(choice: object | null) => void} done
 */
function exerciseForm(done) {
  const feature = make("select");
  const size = make("select");
  const seed = make("input", { type: "text", size: 16, placeholder: "such as your name" });
  const load = () => done({ feature: feature.value, size: Number(size.value), seed: seed.value });
  fillMenu(
    size,
    EXERCISE_SIZES.map((rows) => [String(rows), String(rows)]),
    "5",
  );
  onEnter(seed, load);
  const form = make(
    "div",
    { class: "roughcut-exercise", hidden: "" },
    make(
      "div",
      { class: "roughcut-row" },
      labelled("A run that", feature),
      labelled("Rows", size),
      labelled("Seed", seed),
      pressable("Load the exercise", load),
      pressable("Cancel", () => done(null)),
    ),
    make("p", { class: "roughcut-hint" }, "One seed always gives one matrix. Blank is random."),
  );
  return { form, feature };
}

export default panel("Predict", (body, act) => {
  /** @type {Turn | undefined} */
  let shown;
  let awaitsExercise = false;
  const one = make("select");
  const other = make("select", { "aria-label": "Other row" });
  const typed = make("input", { type: "text", size: 8, "aria-label": "Number" });
  const choices = choiceList(() => {
    enableCheck();
    act("tick", { choices: choices.ticked(), turn: shown?.turn });
  });
  const prompt = make("span", { class: "roughcut-heading" });
  const practice = make("span", { class: "roughcut-hint" }, "Seen, so not scored");
  const score = make("span", { class: "roughcut-score" });
  const about = make("b");
  const words = make("span");
  const feedback = make(
    "div",
    { class: "roughcut-feedback", role: "log", "aria-label": "Explanation", tabindex: 0 },
    about,
    words,
  );
  keepKeys(feedback);

  const check = pressable("Check", () => {
    const [s, t, turn] = [Number(one.value), Number(other.value), shown?.turn];
    if (shown?.asks === "pair") act("pair", { s, t, turn });
    else if (shown?.asks === "column") act("column", { column: s, turn });
    else act("answer", { given: typed.hidden ? choices.ticked() : typed.value, turn });
  });
  typed.addEventListener("input", enableCheck);
  onEnter(typed, () => check.click());
  const stops = pressable("It stops", () => act("stop", { turn: shown?.turn }));
  const goOn = pressable("Go on", () => act("go_on"));
  const fresh = pressable("New exercise", () => choosing(true));
  const { form, feature } = exerciseForm((choice) => {
    if (choice) act("exercise", choice);
    choosing(false);
    awaitsExercise = Boolean(choice);
  });
  const question = make(
    "div",
    { class: "roughcut-question" },
    make("span", { class: "roughcut-tally" }, score, fresh),
    make("span", { class: "roughcut-prompt" }, prompt, practice),
    choices.list,
    make("span", { class: "roughcut-answer" }, one, other, typed, check, stops, goOn),
    feedback,
  );
  body.classList.add("roughcut-predict");
  body.append(question, form);

  /** @param {boolean} on */
  function choosing(on) {
    form.hidden = !on;
    question.hidden = on;
    (on ? feature : fresh).focus();
  }

  function enableCheck() {
    const needsOther = shown?.asks === "pair" && (!other.value || other.value === one.value);
    const isAnswered = one.hidden ? typed.value.trim() || choices.ticked().length : one.value;
    check.disabled = !isAnswered || needsOther;
  }

  for (const menu of [one, other]) {
    menu.addEventListener("change", () => {
      enableCheck();
      const rows = [one.value, other.value].filter(Boolean).map(Number);
      if (shown?.asks === "pair") act("pick", { rows });
    });
  }

  return (/** @type {Turn} */ data) => {
    if (!data.prompt) return;
    const focused = body.querySelector(":focus");
    const wasChoosing = choices.list.contains(focused);
    const isNew = data.turn !== shown?.turn;
    const follows = isNew || data.clicks !== shown?.clicks;
    shown = data;

    const what = data.asks === "column" ? "column" : "row";
    /** @type {[string, string][]} */
    const options = data.names.map((name, at) => [String(at), name]);
    [one, other].forEach((menu, at) => {
      const value = follows ? String(data.picked[at] ?? "") : menu.value;
      fillMenu(menu, [["", `${what}…`], ...options], value);
    });
    one.setAttribute("aria-label", data.asks === "column" ? "Column" : "One row");
    check.hidden = !data.asks;
    one.hidden = data.asks !== "pair" && data.asks !== "column";
    typed.hidden = data.asks !== "number";
    if (isNew) typed.value = "";
    if (follows) choices.show(data);
    other.hidden = stops.hidden = data.asks !== "pair";
    goOn.hidden = !data.canGoOn;
    practice.hidden = !data.practice;
    enableCheck();
    fillMenu(feature, data.features);

    write(prompt, data.prompt);
    write(score, `Score ${data.score[0]} of ${data.score[1]}`);
    write(about, data.about && `${data.correct ? "✓" : "✗"} ${data.about}. `);
    write(words, data.feedback);
    feedback.dataset.correct = String(data.correct);

    // The button that was pressed may be gone, and the keyboard's user must not be left nowhere.
    const pressed = [check, stops, goOn, other, typed, ...(awaitsExercise ? [fresh] : [])];
    const answered = isNew && (wasChoosing || pressed.some((control) => control === focused));
    if (isNew) awaitsExercise = false;
    if (answered || (focused === one && one.hidden)) {
      const controls = [one, typed, choices.list.querySelector("input"), goOn, fresh];
      controls.find((control) => control && !control.hidden)?.focus({ preventScroll: true });
    }
  };
});
