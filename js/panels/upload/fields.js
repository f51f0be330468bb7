import { fillMenu, make, write } from "../../shared/dom.js";
import { labelled, pressable, tickable } from "../../shared/form_parts.js";

/**
 * @typedef {import("../panel.js").Act} Act
 * @typedef {object} Field a menu if it has options; else a tick, or text, as its value is
 * @property {string} caption
 * @property {any} value
 * @property {[any, string][]} [options]
 * @property {string} [hint]
 * @typedef {{label: HTMLElement, show: (field: Field, fresh: boolean) => void}} Control
 */

/**
 * @param {Field} first
 * @param {(value: unknown) => void} choose
 * @returns {Control}
 */
function uploadField({ caption, value, options }, choose) {
  if (!options && typeof value === "boolean") {
    const { box, label } = tickable(caption, choose);
    const hint = make("span", { class: "roughcut-hint" });
    label.append(hint);
    label.classList.add("roughcut-tick");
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
  if (!options) {
    const input = make("input", { type: "text" });
    input.addEventListener("input", () => choose(input.value));
    return {
      label: labelled(caption, input),
      show(field, fresh) {
        input.placeholder = field.hint ?? "";
        if (fresh || follows(input)) input.value = field.value;
      },
    };
  }
  const menu = make("select");
  menu.addEventListener("change", () => choose(JSON.parse(menu.value)));
  return {
    label: labelled(caption, menu),
    show(field, fresh) {
      fillMenu(
        menu,
        (field.options ?? []).map(([key, text]) => [JSON.stringify(key), text]),
        fresh || follows(menu) ? JSON.stringify(field.value) : menu.value,
      );
    },
  };
}

/**
 * The fields that Python describes, in its order. One that stays keeps its place and its focus.
 * @param {Act} act
 */
export function fieldList(act) {
  /** @type {Map<string, Control>} */
  const controls = new Map();
  const element = make("div", { class: "roughcut-fields" });

  /**
   * @param {Record<string, Field>} described
   * @param {boolean} fresh whether they are of another file than before
   */
  function show(described, fresh) {
    for (const [name, { label }] of controls) {
      if (described[name]) continue;
      label.remove();
      controls.delete(name);
    }
    Object.entries(described).forEach(([name, field], at) => {
      let control = controls.get(name);
      if (!control) {
        control = uploadField(field, (value) => act("choose", { [name]: value }));
        controls.set(name, control);
        element.insertBefore(control.label, element.children[at] ?? null);
      }
      control.show(field, fresh);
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
  const label = labelled("Leave out", menu);
  const element = make("div", { class: "roughcut-fields roughcut-leaving" }, label, leave, gone);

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
