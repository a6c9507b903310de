/** What stands in place of the work, on a connection that the engineer has withdrawn. */

/** @import { Withdrawal } from "../types.js" */
import { el, largeVerdict, link } from "../controls/dom.js";

/** @param {Withdrawal} withdrawal */
export const withdrawnPanel = ({ by, reason }) => [
  largeVerdict("warning", "Withdrawn: do no more work here", `${by}: ${reason}`),
  el("p", { class: "card" }, "Whatever was recorded is kept, and goes to the engineer."),
  el("div", { class: "action" }, link("Next connection", "#/", "primary")),
];
