import { fillMenu, make, write } from "../shared/dom.js";
import { panel } from "./panel.js";

/** Under each heading: what the kernel calls a file, its button, and what it holds. */
const DOWNLOADS = {
  Run: [
    ["page", "Web page", "Plays with no Python and no network"],
    ["saved", "Saved run", "Opens here again, with its notes and position"],
    ["gif", "Animated GIF", "The whole run, at the speed set above"],
  ],
  "Worked solution": [
    ["html", "HTML to print", "Every step as a tableau, with its reason"],
    ["tex", "LaTeX", "The same, to compile or to edit"],
    ["md", "Markdown", "The same, for a notebook or a course page"],
  ],
  Picture: [
    ["svg", "SVG", "This step as it is on show, sharp at any size"],
    ["png", "PNG", "The same, for slides and documents"],
  ],
  Tables: [
    ["result", "Result CSV", "A row for each object, in the state on show"],
    ["run", "Run CSV", "A row for each state of the whole run"],
    ["matrix", "Matrix CSV", "The input, as edited"],
  ],
};

export default panel("Save and export", (body, act) => {
  const theme = make("select");
  fillMenu(theme, [
    ["light", "light"],
    ["dark", "dark"],
  ]);
  const outcome = make("p", { class: "roughcut-hint roughcut-outcome", "aria-live": "polite" });
  let busy = false;
  let attempts = -1;

  const groups = Object.entries(DOWNLOADS).map(([heading, files]) => {
    const rows = files.flatMap(([kind, label, hint]) => {
      const button = make("button", { type: "button", "aria-description": hint }, label);
      button.addEventListener("click", () => {
        // Disabling the buttons would lose the keyboard's place.
        if (busy) return;
        busy = true;
        write(outcome, `${label}: making the file…`);
        act("download", { kind, theme: theme.value });
      });
      return [button, make("span", { class: "roughcut-hint" }, hint)];
    });
    const title = make("span", { class: "roughcut-heading" }, heading);
    const extra = heading === "Picture" ? [make("label", {}, "Colours of pictures", theme)] : [];
    return make("div", { role: "group", "aria-label": heading }, title, ...rows, ...extra);
  });
  body.append(make("div", { class: "roughcut-downloads" }, ...groups), outcome);

  return (data) => {
    if (data.attempts === attempts) return;
    attempts = data.attempts;
    busy = false;
    write(outcome, data.outcome ?? "");
  };
});
