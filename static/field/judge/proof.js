/** The verdict on a proof load, as siteapp/qa/proof.py gives it. */

/** @import { Judgement, Line, Pack, Rules, Ruling, Values } from "../types.js" */
import { exact, localDate, show } from "../text.js";
import { judgementOf, ruling, stated } from "./lines.js";

/** @param {string} required @param {boolean} holds @param {string} message */
const valid = (required, holds, message) =>
  holds ? stated(required, "pass") : stated(required, "invalid", message);

/** @param {string} name */
const looseName = (name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** @param {Line[]} lines */
export const proofVerdict = (lines) =>
  ["fail", "invalid"].find((verdict) => lines.some((line) => line.verdict === verdict)) ?? "pass";

/**
 * @param {Rules} rules
 * @param {Values} values @param {number} at @param {number | null} curedAt @returns {Judgement}
 */
export function judgeProof(rules, values, at, curedAt) {
  const { test, traits } = rules.pack;
  const rulings = loading(values, test);
  if (values.calibrated !== undefined) rulings.calibrated = calibration(rules, values, at);
  /** @type {Line[]} */
  const more = [];
  if (test.displacement_mm !== null && values.displacement_mm === undefined) {
    more.push({
      rule: "displacement_mm",
      gap: true,
      ...stated("", "invalid", "The displacement was not recorded."),
    });
  }
  if (test.problem) more.push({ rule: "terms", ...stated("", "invalid", test.problem) });
  const began = at - Math.round((values.hold_s ?? 0) * 1000);
  const early = curedAt
    ? "Tested before full cure."
    : "The bar is not installed, or its cure time is unknown.";
  more.push({ rule: "cured", ...valid("", curedAt !== null && began >= curedAt, early) });

  const judged = judgementOf(rules.steps.proof, values, traits, { rulings, more });
  // A gap in the record proves nothing either way, so it is invalid rather than failed.
  return {
    ...judged,
    lines: judged.lines.map((line) => (line.gap ? { ...line, verdict: "invalid" } : line)),
  };
}

/** @param {Values} values @param {Pack["test"]} terms */
function loading(values, { load_kn: target, hold_s: hold, drop_percent: drop, displacement_mm: limit }) {
  const { load_kn: reached = 0, hold_s: held = 0, end_load_kn: end = 0, readings = [] } = values;
  /** @type {Record<string, Ruling>} */
  const rulings = { damage: ruling("", !values.damage, "The bar moved, or there is damage.") };
  if (target !== null) {
    rulings.load_kn = valid(
      `≥ ${show(target)} kN`,
      reached >= target,
      `Load ${show(reached)} kN, needs ${show(target)} kN.`,
    );
  }
  if (hold !== null) {
    rulings.hold_s = valid(
      `≥ ${show(hold)} s`,
      held >= hold,
      `Held for ${show(held)} s, needs ${show(hold)} s.`,
    );
  }
  if (values.load_kn !== undefined) {
    const least = drop === null ? Math.min(reached, target || reached) : exact(reached * (1 - drop / 100));
    const message = `The load did not hold: it fell from ${show(reached)} to ${show(end)} kN.`;
    rulings.end_load_kn = ruling(`≥ ${show(least)} kN`, end >= least, message);
  }
  if (limit !== null) {
    const within = (/** @type {number} */ moved) =>
      ruling(
        `≤ ${show(limit)} mm`,
        moved <= limit,
        `The bar moved ${show(moved)} mm; ${show(limit)} mm is permitted.`,
      );
    rulings.displacement_mm = within(values.displacement_mm ?? 0);
    rulings.readings = within(Math.max(0, ...readings.map((/** @type {number[]} */ pair) => pair[1])));
  }
  return rulings;
}

/** @param {Rules} rules @param {Values} values @param {number} at */
function calibration({ shared }, { calibrated, gauge = "" }, at) {
  const registered = Object.entries(shared.gauges).flatMap(([name, days]) =>
    looseName(name) === looseName(gauge) ? days : [],
  );
  const tested = localDate(at, shared.time_zone);
  if (registered.length && !registered.includes(calibrated)) {
    return valid("", false, `The gauge register has no calibration on ${calibrated}.`);
  }
  if (calibrated > tested) return valid("", false, "The calibration is dated after the test.");
  const lapses = `${Number(calibrated.slice(0, 4)) + 1}${calibrated.slice(4)}`;
  return valid("", tested <= lapses, "The gauge's calibration is older than 12 months.");
}
