/** Working time and cure, looked up as siteapp/qa/curing.py does. Times are in minutes; null is unknown. */

/** @import { Cure, Product, Values, Work } from "../types.js" */
import { MINUTE } from "../text.js";

/** @param {Product} product @param {string} name */
export const isSpecified = (product, name) =>
  [product.name.toLowerCase(), product.id].includes(name.toLowerCase());

/** @param {Product} product @param {Values} injection */
const tableOf = (product, { product: used = "", moisture }) =>
  isSpecified(product, used) ? (product.times[moisture] ?? []) : [];

/** @param {Values} injection @param {Values} reading */
export const isColder = (injection, reading) => reading.temperature_c < (injection.temperature_c ?? 1000);

/**
 * The times of an injection, or of a later reading on it. They are `typed` where the catalogue has none.
 * @param {Product} product @param {Values} injection
 * @returns {{working: number | null, initial: number | null, cure: number | null, typed: boolean}}
 */
export function timesFor(product, injection, values = injection) {
  const degrees = values.temperature_c;
  const [low, high] = product.temperature_range_c ?? [-Infinity, Infinity];
  const rows = low <= degrees && degrees <= high ? tableOf(product, injection) : [];
  const row = rows.find(([from, to]) => from <= degrees && degrees <= to);
  if (row && row[4] !== null) return { working: row[2], initial: row[3], cure: row[4], typed: false };
  const working = [values.working_min, row?.[2]].filter(Boolean);
  const cure = values.cure_h === undefined ? null : values.cure_h * 60;
  return { working: working.length ? Math.min(...working) : null, initial: null, cure, typed: true };
}

/**
 * The longest working time and the shortest cure that the catalogue's other bands leave possible.
 * @param {Product} product @param {Values} injection @param {number} degrees
 */
export function typedBounds(product, injection, degrees) {
  const rows = [...tableOf(product, injection), ...tableOf(product, { ...injection, moisture: "dry" })];
  return {
    working: Math.min(...rows.filter((row) => row[0] <= degrees).map((row) => row[2])),
    cure: Math.max(0, ...rows.filter((row) => row[1] >= degrees).map((row) => row[4] ?? 0)),
  };
}

/**
 * A colder reading during the cure stretches the whole of it. `readings` are in time order.
 * @param {Product} product @param {Values} injection @param {number} setAt
 * @param {Pick<Work, "at" | "values">[]} readings @returns {Cure}
 */
export function cureOf(product, injection, setAt, readings) {
  const stretches = [injection];
  const end = (/** @type {boolean} */ initial) => {
    let longest = 0;
    for (const values of stretches) {
      const times = timesFor(product, injection, values);
      if (times.cure === null) return null;
      const least = times.typed ? typedBounds(product, injection, values.temperature_c).cure : 0;
      longest = Math.max(longest, least, (initial && times.initial) || times.cure);
    }
    return setAt + Math.round(longest * MINUTE);
  };
  for (const { at, values } of readings) {
    if (at < (end(false) ?? -Infinity) && isColder(injection, values)) stretches.push(values);
  }
  return { undisturbed_until: end(true), cured_at: end(false) };
}
