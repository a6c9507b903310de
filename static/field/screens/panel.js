/**
 * The panel that holds a connection's step. While one form is filled in, the next is built and laid out
 * out of sight, which is most of the work between a tap and the next step.
 */

/** @import { Job, Task } from "../types.js" */
import { el, fill } from "../controls/dom.js";
import { stepForm } from "./step-form.js";

/** Long enough for the step in view to be painted, and too short for an answer to it. */
const AHEAD_AFTER_MS = 250;
const CAN_HIDE = CSS.supports("content-visibility", "hidden");

/** @param {HTMLElement} first @param {(job: Job) => void} saved */
export function stepPanel(first, saved) {
  let shown = first;
  /** @type {{node: HTMLElement, takeOn: (task: Task) => boolean} | null} */
  let ahead = null;
  let timer = 0;

  /** @param {Node[]} children */
  function show(...children) {
    clearTimeout(timer);
    ahead?.node.remove();
    ahead = null;
    fill(shown, ...children);
  }

  /** @param {Task} task */
  function layOutAhead(task) {
    if (!shown.isConnected) return;
    const { node, takeOn } = stepForm(task, saved);
    ahead = { node: el("div", { class: "panel ahead" }, node), takeOn };
    shown.after(ahead.node);
    node.getBoundingClientRect(); // hidden content is laid out only when it is measured
  }

  /** @param {Task} task @param {Node[]} above */
  function showForm(task, ...above) {
    if (ahead?.takeOn(task)) {
      clearTimeout(timer);
      shown.remove();
      [shown, ahead] = [ahead.node, null];
      shown.classList.remove("ahead");
      shown.prepend(...above);
    } else {
      const { node, takeOn } = stepForm(task, saved);
      takeOn(task);
      show(...above, node);
    }
    const { job, step, original } = task;
    const next = step.ordered && !original && job.steps[job.sequence[job.sequence.indexOf(step.id) + 1]];
    if (next && CAN_HIDE) timer = window.setTimeout(layOutAhead, AHEAD_AFTER_MS, { ...task, step: next });
  }

  return { show, showForm, node: () => shown };
}
