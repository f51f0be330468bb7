import { make, write } from "../../shared/dom.js";
import { keepKeys, pressable } from "../../shared/form_parts.js";
import { panel } from "../panel.js";
import { fieldList, leaveOutRow } from "./fields.js";
import { Sender } from "./sender.js";

/**
 * @typedef {object} Corner
 * @property {[number, number]} shape of the whole table
 * @property {string[] | null} names
 * @property {string[] | null} columns
 * @property {string[][]} cells
 *
 * @typedef {object} Told a sentence, or the purpose of a change that a button makes
 * @property {string} text
 * @property {string} [button]
 * @property {Record<string, unknown>} [choices]
 *
 * @typedef {object} FileForm
 * @property {string} name
 * @property {string} format
 * @property {Corner | null} corner
 * @property {Told[]} told the fault, if there is one, and then the notes
 * @property {string} fault why it can't be loaded as it stands
 * @property {Record<string, import("./fields.js").Field>} reading
 * @property {Record<string, import("./fields.js").Field>} running
 * @property {string[]} columns
 * @property {number[]} drop
 *
 * @typedef {object} Uploading
 * @property {import("./sender.js").Limits} limits
 * @property {import("./sender.js").Transfer | null} transfer
 * @property {number} file goes up with each new file
 * @property {FileForm | null} form
 * @property {boolean} loaded whether the run on show is this file's, as it is now read
 */

const INVITATION = "or drop one here: CSV or other text, a workbook, JSON, arrays or a saved run.";

/**
 * @param {number} count
 * @param {string} noun
 */
const countOf = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Corner} corner */
function cornerTable({ shape, names, columns, cells }) {
  const more = () => (shape[1] > cells[0].length ? [make("td", {}, "…")] : []);
  const side = (/** @type {string} */ text) => (names ? [make("td", {}, text)] : []);
  /**
   * @param {"row" | "col"} scope
   * @param {string} name
   */
  const heading = (scope, name) => make("th", { scope, title: name }, name);
  const table = make("table");
  if (columns) {
    const headings = columns.map((name) => heading("col", name));
    table.append(make("tr", {}, ...side(""), ...headings, ...more()));
  }
  cells.forEach((row, at) => {
    const values = row.map((cell) => make("td", { title: cell }, cell));
    const name = names ? [heading("row", names[at])] : [];
    table.append(make("tr", {}, ...name, ...values, ...more()));
  });
  if (shape[0] > cells.length) {
    const dots = cells[0].map(() => make("td", {}, "⋮"));
    table.append(make("tr", { class: "roughcut-more" }, ...side("⋮"), ...dots, ...more()));
  }
  return table;
}

/** @param {Uploading} data */
function fileInWords({ transfer, form }) {
  if (transfer) {
    const share = Math.floor((100 * transfer.received) / Math.max(1, transfer.size));
    return `Sending ${transfer.name}: ${share}%`;
  }
  if (!form) return INVITATION;
  const shape = form.corner?.shape;
  const size = shape && `${countOf(shape[0], "row")} × ${countOf(shape[1], "column")}`;
  return [form.name, form.format, size].filter(Boolean).join(" · ");
}

/**
 * Take files that are dropped on an element, and keep them from the host, which would open them.
 * @param {HTMLElement} zone
 * @param {(files: File[]) => void} take
 */
function takeDrops(zone, take) {
  for (const type of /** @type {const} */ (["dragenter", "dragover", "dragleave", "drop"])) {
    zone.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      zone.classList.toggle("roughcut-dropping", type === "dragenter" || type === "dragover");
      if (type === "drop") take([...event.dataTransfer.files]);
    });
  }
}

export default panel("Load a file", (body, act) => {
  /** @type {Uploading | undefined} */
  let shown;
  let listing = "";
  const refusal = make("p", { class: "roughcut-error", role: "alert" });
  const sender = new Sender(act, (message) => write(refusal, message));

  /** @param {File[]} files */
  function take(files) {
    write(refusal, files.length > 1 ? "Drop one file at a time." : "");
    if (files.length === 1 && shown) sender.start(files[0], shown.limits);
  }

  const input = make("input", { type: "file", hidden: "" });
  input.addEventListener("change", () => {
    take([...(input.files ?? [])]);
    // Or the same file, once mended, could not be chosen again.
    input.value = "";
  });
  const choose = pressable("Choose a file", () => input.click());
  const discard = pressable("Discard", () => {
    write(refusal, "");
    act("discard");
    choose.focus();
  });
  const summary = make("p", { class: "roughcut-file", "aria-live": "polite" });
  const preview = make("div", {
    class: "roughcut-preview",
    role: "region",
    "aria-label": "Preview",
    tabindex: 0,
  });
  keepKeys(preview);
  const reading = fieldList(act);
  const leaveOut = leaveOutRow(act);
  const running = fieldList(act);
  const notes = make("div", { class: "roughcut-told", "aria-live": "polite" });
  const load = pressable("Load", () => act("load"), { class: "roughcut-load" });
  const outcome = make("span", { "aria-live": "polite" });
  const form = make(
    "div",
    {},
    preview,
    notes,
    running.element,
    reading.element,
    leaveOut.element,
    make("div", { class: "roughcut-row roughcut-unwrapped roughcut-last" }, load, outcome),
  );
  body.classList.add("roughcut-upload");
  body.append(
    make("div", { class: "roughcut-row" }, input, choose, discard),
    summary,
    refusal,
    form,
  );
  takeDrops(body.parentElement ?? body, take);

  /** @param {Told} told */
  function paragraph({ text, button, choices }) {
    if (!button) return make("p", {}, text);
    const follow = () => {
      act("choose", choices);
      // The button is about to go, and the focus would be lost with it.
      preview.focus({ preventScroll: true });
    };
    return make("p", {}, `${text}: `, pressable(button, follow));
  }

  /**
   * @param {FileForm} file
   * @param {boolean} fresh
   */
  function showForm(file, fresh) {
    preview.hidden = !file.corner?.shape[1];
    preview.replaceChildren(file.corner?.shape[1] ? cornerTable(file.corner) : "");
    reading.show(file.reading, fresh);
    leaveOut.show(file.columns, file.drop, fresh);
    running.show(file.running, fresh);
    notes.replaceChildren(...file.told.map(paragraph));
    notes.classList.toggle("roughcut-faulty", Boolean(file.fault));
    load.disabled = Boolean(file.fault);
  }

  return (/** @type {Uploading} */ data) => {
    if (!data.limits) return;
    const fresh = data.file !== shown?.file;
    shown = data;
    sender.heard(data.transfer);
    write(summary, fileInWords(data));
    summary.classList.toggle("roughcut-hint", !data.form);
    discard.hidden = !data.form && !data.transfer;
    form.hidden = !data.form;
    if (!data.form) return;
    const described = JSON.stringify(data.form);
    if (fresh || described !== listing) showForm(data.form, fresh);
    listing = described;
    const idle = data.loaded ? "Loaded." : "The run on show stays until you press Load.";
    write(outcome, data.form.fault ? "Not yet: see the message above." : idle);
    outcome.className = data.form.fault ? "roughcut-error" : "roughcut-hint";
  };
});
