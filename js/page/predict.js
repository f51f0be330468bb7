import { choiceList } from "../shared/choices.js";
import { make, write } from "../shared/dom.js";
import { pressable } from "../shared/form_parts.js";
import { covers } from "./zones.js";

/** @typedef {import("./frames.js").Question} Question */

/**
 * A number as people type it.
 * @param {string} typed
 */
function typedNumber(typed) {
  const text = typed.trim().replace("−", "-");
  const grouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text);
  return text ? Number(text.replaceAll(",", grouped ? "" : ".")) : Number.NaN;
}

/**
 * The verdict of `Question.mark`.
 * @param {Question} question
 * @param {number[]} picked
 * @param {number} given
 */
function isRight({ kind, value, slack, zeros, answers }, picked, given) {
  if (kind === "number") return Math.abs(given - value) <= slack;
  if (!zeros.length) return answers.some((answer) => answer.join() === picked.join());
  const isCovered = (/** @type {number[]} */ lines) => lines.some((at) => picked.includes(at));
  return picked.length <= answers[0].length && zeros.every(isCovered);
}

/**
 * The Predict panel of a page: it asks a frame's questions, and then lets the run go on.
 * @param {() => void} goOn
 * @param {() => void} changed is called when the marks have
 */
export function buildPredict(goOn, changed) {
  /** @type {import("./frames.js").Frame | undefined} */
  let frame;
  let turn = 0;
  /** @type {number[]} */
  let picked = [];
  /** @type {Set<Question>} those that were answered, or whose answer was shown */
  const spent = new Set();
  const tally = { right: 0, asked: 0 };
  let isLast = false;
  const asked = () => frame?.questions?.[turn];

  const prompt = make("span", { class: "roughcut-heading" });
  const hint = make("span", { class: "roughcut-hint" });
  const choices = choiceList(() => {
    picked = choices.ticked();
    changed();
  });
  const typed = make("input", { type: "text", size: 8, "aria-label": "Number" });
  typed.addEventListener("input", changed);
  typed.addEventListener("keydown", (event) => event.key === "Enter" && button.click());
  const button = pressable("Check", () => (asked() ? check() : goOn()));
  const score = make("span", { class: "roughcut-score" });
  const [verdict, words] = [make("b"), make("span")];
  const feedback = make("div", { class: "roughcut-feedback", role: "log" }, verdict, words);
  feedback.hidden = true;
  const element = make(
    "div",
    { class: "roughcut-question" },
    make("span", { class: "roughcut-prompt" }, prompt, hint),
    choices.list,
    make("span", { class: "roughcut-tally" }, make("span", {}, typed, " ", button), score),
    feedback,
  );

  function check() {
    const question = /** @type {Question} */ (asked());
    const right = isRight(question, picked, typedNumber(typed.value));
    if (!spent.has(question)) {
      tally.asked += 1;
      tally.right += Number(right);
    }
    spent.add(question);
    // The next question stands above it, so it says which one it answers.
    write(verdict, `${question.prompt} ${right ? "✓ Right." : "✗ Not quite."}`);
    write(words, question.explanation);
    feedback.dataset.correct = String(right);
    feedback.hidden = false;
    begin(turn + 1);
    if (asked()) changed();
    else goOn();
    feedback.scrollIntoView({ block: "nearest" });
  }

  /** @param {number} next */
  function begin(next) {
    [turn, picked, typed.value] = [next, [], ""];
  }

  return {
    element,

    /**
     * @param {import("./frames.js").Frame} next
     * @param {boolean} atEnd
     */
    show(next, atEnd) {
      if (next !== frame) {
        if (frame && next.time > frame.time) for (const it of frame.questions ?? []) spent.add(it);
        // The verdict on a step stays only while that step is on show.
        if (!frame || asked() || !frame.questions?.length) feedback.hidden = true;
        frame = next;
        begin(0);
      }
      isLast = atEnd;
      const question = asked();
      const idle = isLast ? "The run has ended." : "There is nothing to predict at this step.";
      write(prompt, question?.prompt ?? idle);
      const isSpent = question && spent.has(question);
      const how = question?.choices.length ? "Tick your answer, or click in a view." : "";
      write(hint, isSpent ? "Seen, so not scored" : how);
      const texts = question?.choices.map(([text]) => text) ?? [];
      choices.show({ asks: question?.kind ?? null, choices: texts, picked });
      typed.hidden = question?.kind !== "number";
      const isReady = typed.hidden ? picked.length : Number.isFinite(typedNumber(typed.value));
      write(button, question ? "Check" : "Go on");
      button.setAttribute("aria-disabled", String(question ? !isReady : isLast));
      write(score, `Score ${tally.right} of ${tally.asked}`);
    },

    /** What is ticked, to be shown in the views. */
    marks: () =>
      picked.map((at) => {
        const [, row, column] = asked()?.choices[at] ?? [];
        return { row, column };
      }),

    /** @param {import("./zones.js").Hit} hit what was clicked in a view */
    pick(hit) {
      const question = asked();
      const meant = (question?.choices ?? []).flatMap(([, row, column], at) =>
        covers({ row, column }, hit) ? [at] : [],
      );
      // Where rows and columns are both on offer, a cell means neither: their names do.
      if (meant.length !== 1) return;
      const others = picked.filter((at) => at !== meant[0]);
      const kept = question?.kind === "one" ? [] : others;
      picked = others.length < picked.length ? others : [...kept, meant[0]].sort((a, b) => a - b);
    },
  };
}
