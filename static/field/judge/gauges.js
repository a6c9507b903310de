/** What a dial shows, and its kN, as siteapp/qa/gauges.py has them. */

/** @import { Dial, Shared, Values } from "../types.js" */
import { exact, roundUp, show } from "../text.js";

/** Where a record keeps the dial's figure for each load. @type {Record<string, string>} */
export const DIAL_OF = { load_kn: "dial_load", end_load_kn: "dial_end_load", readings: "dial_readings" };

export const looseName = (name = "") => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** @param {number} load */
export const hundredthsDown = (load) => Math.floor(exact(load * 100)) / 100;

/** @param {Values} values */
export const readOnADial = (values) => Object.values(DIAL_OF).some((name) => name in values);

/**
 * The calibration that a test names or, failing that, the last one registered for its gauge.
 * @param {Shared} shared @param {Values} values @returns {Dial | undefined}
 */
export function findDial({ dials = [] }, { gauge, calibrated }) {
  const known = dials.filter((dial) => dial.gauge === looseName(gauge));
  return known.findLast((dial) => dial.calibrated === calibrated) ?? known.at(-1);
}

/** A test's values, with each load worked out from the dial. @param {Values} values @param {Dial} dial */
export function inKn(values, { unit, factor }) {
  const toKn = (/** @type {number} */ reading) => hundredthsDown(reading * factor);
  /** @type {Values} */
  const converted = { ...values, dial_unit: unit };
  for (const [name, shown] of Object.entries(DIAL_OF)) {
    if (!(shown in values)) continue;
    converted[name] =
      name === "readings"
        ? values[shown].map((/** @type {number[]} */ [load, moved]) => [toKn(load), moved])
        : toKn(values[shown]);
  }
  return converted;
}

/**
 * What the gauge must show for a load, as figure and unit. A dial's is rounded up to three figures.
 * @param {number} load in kN @param {Dial} [dial] @returns {[string, string]}
 */
export function onGauge(load, dial) {
  if (!dial || !load) return [show(load), dial?.unit ?? "kN"];
  const reading = roundUp(load * 100) / 100 / dial.factor;
  const step = 10 ** (Math.floor(Math.log10(reading)) - 2);
  return [show(roundUp(reading / step) * step, 6), dial.unit];
}
