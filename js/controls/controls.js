import { make, shieldControls, write } from "../shared/dom.js";
import { watchKernel } from "../shared/kernel.js";
import { Requests } from "../shared/requests.js";
import { Clock } from "./clock.js";
import { bindKeys, buildTransport, KEYS } from "./transport.js";

/** @typedef {import("../shared/requests.js").Model} Model */

const NO_KERNEL = {
  kind: "error",
  text: "No kernel is behind this widget, so it can't step. Run the cell again.",
};
const NO_ANSWER = {
  kind: "limit",
  text: "Waiting for the kernel. If it is not busy, it has gone: run the cell again.",
};
/** How many milliseconds the kernel may take over a command before the user is told. */
const PATIENCE = 5000;
/** For how many a widget must be out of every output, before the kernel may free it. */
const FAREWELL = 3000;
/** After how many the user is taken to be reading. A key that is held repeats sooner. */
const REST = 100;

const ANSWERED_BY_KERNEL = ".roughcut-top, .roughcut-bar, .roughcut-stage";

/**
 * Hand a view's pane the changes that came with an answer. There are some only on a host that
 * lets one widget reach another.
 * @param {any} model
 * @param {string} id
 * @param {unknown} news
 */
async function relay(model, id, news) {
  (await model.widget_manager.get_model(id)).set_state(news);
}

/** Called once per widget, so that all its views share one clock. */
export default function controls() {
  /** @type {Requests} */
  let requests;
  /** @type {Clock} */
  let clock;
  let views = 0;
  let orphaned = false;
  let farewell = 0;
  const pace = () => clock.set(views > 0 && !orphaned && requests.model.get("playing"));

  /**
   * @param {string} name
   * @param {unknown} value
   */
  function set(name, value) {
    requests.model.set(name, value);
    requests.model.save_changes();
  }

  return {
    /** @param {{model: Model}} context */
    initialize({ model }) {
      requests = new Requests(model);
      clock = new Clock(
        () => model.get("speed"),
        (steps) => requests.ask({ type: "tick", value: steps }),
      );
      model.on("change:playing", pace);
      model.on("comm:close", () => {
        orphaned = true;
        clearTimeout(farewell);
      });
      model.on("change:answer", () => {
        const reply = model.get("answer");
        for (const [id, news] of Object.entries(reply.to)) relay(model, id, news);
        requests.settle(reply);
        if (reply.of === "tick" && reply.id.split(":")[0] < requests.name) clock.giveWay();
      });
    },

    /** @param {{model: Model, el: HTMLElement}} context */
    render({ model, el }) {
      /** @type {HTMLElement | null} */
      let root = null;
      const removed = new AbortController();

      let unanswered = false;

      let rehearsal = 0;

      /** While the user reads a step, the kernel may draw the next. It sends no answer to this. */
      function rehearseSoon() {
        clearTimeout(rehearsal);
        rehearsal = setTimeout(() => {
          const isAtRest = !model.get("playing") && !model.get("status").atEnd;
          if (isAtRest && !orphaned && !removed.signal.aborted) model.send({ type: "rehearse" });
        }, REST);
      }

      /** @param {object} message */
      async function ask(message) {
        clearTimeout(rehearsal);
        const timer = setTimeout(() => {
          unanswered = true;
          show();
        }, PATIENCE);
        await requests.ask(message);
        clearTimeout(timer);
        rehearseSoon();
        if (!unanswered) return;
        unanswered = false;
        show();
      }

      /** @type {import("./transport.js").Commander} */
      const command = (type, value, repeated) => {
        if (orphaned) return;
        if (type === "play") {
          if (repeated) return;
          set("playing", !model.get("playing"));
          // Play is for watching, so bring up any views that are below the fold.
          if (model.get("playing")) root?.scrollIntoView({ block: "nearest" });
          ask({ type: "ping" });
        } else if (type === "speed") {
          set("speed", value);
        } else if (type === "present") {
          present(!model.get("presenting"));
        } else if (type === "seek" || repeated) {
          requests.latest("move", () => ask({ type, value }));
        } else {
          ask({ type, value });
        }
      };

      /** @param {boolean} on */
      function present(on) {
        set("presenting", on);
        // Where full screen is refused, as in some iframes, the large type still helps.
        if (on) root?.requestFullscreen().catch(() => {});
      }

      const update = buildTransport(el, command);
      const places = make("style");
      el.append(places);
      const show = () => {
        const status = model.get("status");
        write(places, model.get("arrangement"));
        if (!status.label) return;
        const notice = orphaned ? NO_KERNEL : unanswered ? NO_ANSWER : status.notice;
        update(
          { ...status, notice },
          {
            playing: model.get("playing") && !orphaned,
            speed: model.get("speed"),
            presenting: model.get("presenting"),
          },
        );
      };
      const checkKernel = watchKernel(model, el, (isGone) => {
        orphaned = isGone;
        root?.toggleAttribute("data-orphaned", isGone);
        for (const part of root?.querySelectorAll(ANSWERED_BY_KERNEL) ?? []) {
          part.toggleAttribute("inert", isGone);
        }
        pace();
        show();
      });
      for (const name of ["status", "arrangement", "playing", "speed", "presenting"]) {
        model.on(`change:${name}`, show);
      }
      model.on("change:presenting", () => {
        if (!model.get("presenting") && root?.matches(":fullscreen")) {
          document.exitFullscreen();
        }
      });
      show();
      // A busy server can drop a message, and the first status is not sent again unasked.
      if (!model.get("status").label) requests.ask({ type: "status" });

      // The root belongs to a parent widget, and can only be found once this one is in the page.
      const watcher = new ResizeObserver(() => {
        const found = el.closest(".roughcut");
        if (!root && found instanceof HTMLElement) {
          root = found;
          root.setAttribute("role", "group");
          root.setAttribute("aria-label", "Solver. Space plays, and the arrow keys step.");
          root.addEventListener("fullscreenchange", () => {
            if (!found.matches(":fullscreen")) set("presenting", false);
          });
          bindKeys(root, command);
          shieldControls(root, Object.keys(KEYS), removed.signal);
          checkKernel();
        }
        show();
      });
      watcher.observe(el);
      el.classList.add("roughcut-controls");

      views += 1;
      clearTimeout(farewell);
      if (farewell) requests.ask({ type: "shown", value: true });
      pace();
      return () => {
        watcher.disconnect();
        removed.abort();
        views -= 1;
        pace();
        if (views || orphaned) return;
        if (model.get("playing")) set("playing", false);
        farewell = setTimeout(() => {
          // By now the kernel may have closed the widget, or the notebook may have been closed.
          requests.ask({ type: "shown", value: false }).catch(() => {});
        }, FAREWELL);
      };
    },
  };
}
