/** Times typed from the cartridge, against what the catalogue leaves possible: siteapp/qa/typed_times.py. */

/** @import { Findings, Rules, Values } from "../types.js" */
import { exact, roundUp, show, showMinutes } from "../text.js";
import { cureFactor, knownRows, typedBounds, warmCure } from "./curing.js";
import { stated } from "./lines.js";

/** The catalogue's rows, unless one holds this temperature. @param {Rules} rules @param {Values} injection @param {number} degrees */
function rowsElsewhere({ product }, injection, degrees) {
  const rows = knownRows(product, injection);
  return rows.some(([from, to]) => from <= degrees && degrees <= to) ? [] : rows;
}

/** @param {Rules} rules @param {Values} values */
function workingDoubt(rules, values) {
  const { working_min: typed, temperature_c: degrees } = values;
  const { room_c, widest_band_c } = rules.shared.constants;
  const { working } = typedBounds(rules.product, values, degrees);
  if (typed > working) return `The working time here cannot be longer than ${showMinutes(working)}.`;
  const cooler = rowsElsewhere(rules, values, degrees).find(
    ([, to, minutes]) => room_c <= to && to <= degrees - widest_band_c && typed >= minutes,
  );
  return cooler && `That is the working time at ${show(cooler[1])} °C. At ${show(degrees)} °C it is shorter.`;
}

/** @param {Rules} rules @param {Values} injection @param {Values} values @param {number} hours */
function cureDoubt(rules, injection, { temperature_c: degrees, working_min }, hours) {
  const { clearly_colder_c, room_c, widest_band_c, hot_cure_share } = rules.shared.constants;
  const factor = cureFactor(rules.product, injection);
  const typed = exact(hours * 60 * (factor ?? 1));
  const { cure: shortest } = typedBounds(rules.product, injection, degrees);
  if (typed < shortest) return `The cure here cannot be shorter than ${showMinutes(shortest / (factor ?? 1))}.`;
  const warm = warmCure(rules.product, injection, degrees, clearly_colder_c);
  if (warm && typed <= warm.cure)
    return `That is the cure at ${show(warm.from)} °C. At ${show(degrees)} °C it takes longer.`;
  if (factor === null && typed === shortest)
    return "That is the cure in dry concrete. Type the one for a hole this wet.";
  if (exact(hours * 60) <= working_min) return "The cure must be longer than the working time.";
  for (const [from, to, , , cure] of rowsElsewhere(rules, { ...injection, moisture: "dry" }, degrees)) {
    const stretch = 2 ** Math.max((Math.min(from, room_c) - degrees) / widest_band_c - 1, 0);
    const hotShare = to >= room_c ? hot_cure_share : 0;
    const least = roundUp((cure ?? 0) * (degrees < from ? stretch : hotShare));
    if (cure && exact(hours * 60) < least)
      return `The cure is ${showMinutes(cure)} at ${show(from)} °C, so under ${showMinutes(least)} at ${show(degrees)} °C is not credible.`;
  }
  return undefined;
}

/** @param {Rules} rules @param {Values} injection @param {Values} values @returns {Required<Omit<Findings, "more">>} */
export function typedTimes(rules, injection, values) {
  const typed = stated("", "note", "Typed from the cartridge's instructions.");
  const factor = cureFactor(rules.product, injection);
  const name = factor === null ? "wet_cure_h" : "cure_h";
  const cured =
    (factor ?? 1) === 1 ? typed : stated("", "note", `A hole this wet takes ${show(factor ?? 1)} times as long.`);
  const measured = values.temperature_c !== undefined;
  const tooLong = measured && workingDoubt(rules, values);
  const tooShort = measured && cureDoubt(rules, injection, values, values[name]);
  return {
    rulings: {
      working_min: tooLong ? stated("", "fail", tooLong) : typed,
      [name]: tooShort ? stated("", "fail", tooShort) : cured,
    },
    traits: factor === null ? ["no-times", "no-factor"] : ["no-times"],
  };
}
