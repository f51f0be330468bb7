import { fillMenu, make, write } from "../../shared/dom.js";
import { labelled, pressable, tickable } from "../../shared/form_parts.js";

/**
 * @typedef {import("../panel.js").Act} Act
 * @typedef {{value: any, options?: [any, string][], hint?: string}} Field
 * @typedef {[name: string, caption: string, kind: "menu" | "tick" | "text"]} FieldPlan
 */

/**
 * @param {FieldPlan} plan
 * @param {(value: unknown) => void} choose
 * @returns {{label: HTMLElement, show: (field: Field, fresh: boolean) => void}}
 */
function uploadField([, caption, kind], choose) {
  if (kind === "tick") {
    const { box, label } = tickable(caption, choose);
    const hint = make("span", { class: "roughcut-hint" });
    label.append(hint);
    return {
      label,
      show(field) {
        box.checked = field.value;
        write(hint, field.hint ?? "");
      },
    };
  }
  // What is being typed or arrowed through is newer than Python's echo of it.
  const follows = (/** @type {Element} */ control) => control !== document.activeElement;
  if (kind === "text") {
    const attributes = { type: "text", inputmode: "numeric", size: 8, placeholder: "automatic" };
    const input = make("input", attributes);
    input.addEventListener("input", () => choose(input.value));
    return {
      label: labelled(caption, input),
      show(field, fresh) {
        if (fresh || follows(input)) input.value = field.value;
      },
    };
  }
  const menu = make("select");
  menu.addEventListener("change", () => choose(JSON.parse(menu.value)));
  return {
    label: labelled(caption, menu),
    show({ value, options = [] }, fresh) {
      fillMenu(
        menu,
        options.map(([key, text]) => [JSON.stringify(key), text]),
        fresh || follows(menu) ? JSON.stringify(value) : menu.value,
      );
    },
  };
}

/**
 * A row of fields, of which those that Python describes are on show.
 * @param {Act} act
 * @param {FieldPlan[]} plans
 */
export function fieldRow(act, plans) {
  const fields = plans.map((plan) =>
    uploadField(plan, (value) => act("choose", { [plan[0]]: value })),
  );
  const element = make("div", { class: "roughcut-row" }, ...fields.map((field) => field.label));

  /**
   * @param {Record<string, Field>} described
   * @param {boolean} fresh whether they are of another file than before
   */
  function show(described, fresh) {
    element.hidden = !Object.keys(described).length;
    plans.forEach(([name], at) => {
      fields[at].label.hidden = !described[name];
      if (described[name]) fields[at].show(described[name], fresh);
    });
  }
  return { element, show };
}

/**
 * A menu of the columns, and a button for each one that is left out.
 * @param {Act} act
 */
export function leaveOutRow(act) {
  const menu = make("select");
  const gone = make("span", { class: "roughcut-left-out" });
  const leave = pressable("Leave it out", () => {
    act("leave_out", { column: Number(menu.value) });
    menu.value = "";
    menu.focus();
    leave.disabled = true;
  });
  menu.addEventListener("change", () => {
    leave.disabled = !menu.value;
  });
  const element = make("div", { class: "roughcut-row" }, labelled("Leave out", menu), leave, gone);

  /**
   * @param {string[]} columns
   * @param {number[]} drop
   * @param {boolean} fresh
   */
  function show(columns, drop, fresh) {
    element.hidden = !columns.length;
    /** @type {[string, string][]} */
    const options = columns.map((name, at) => [String(at), name]);
    const kept = options.filter((_, at) => !drop.includes(at));
    fillMenu(menu, [["", "a column…"], ...kept], fresh ? "" : menu.value);
    leave.disabled = !menu.value;
    gone.replaceChildren(
      ...drop.map((column) => {
        const restore = () => {
          act("leave_out", { column, out: false });
          menu.focus();
        };
        const button = pressable("Keep", restore, { "aria-label": `Keep column ${column}` });
        return make("span", {}, make("s", {}, columns[column]), button);
      }),
    );
  }
  return { element, show };
}
