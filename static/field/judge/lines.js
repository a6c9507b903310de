/** Required beside recorded, as siteapp/qa/lines.py has it. */

/** @import { Findings, Judgement, Line, Ruling, Step, Values } from "../types.js" */
import { lowerFirst } from "../text.js";

/** @param {string} required @param {string} verdict @returns {Ruling} */
export const stated = (required, verdict, message = "") => ({ required, verdict, message });

/** @param {string} required @param {boolean} passed @param {string} message */
export const ruling = (required, passed, message) =>
  passed ? stated(required, "pass") : stated(required, "fail", message);

/** @param {string[]} when @param {Set<string>} traits */
export const applies = (when, traits) =>
  when.every((trait) => (trait[0] === "!" ? !traits.has(trait.slice(1)) : traits.has(trait)));

/**
 * A line for each field that applies or was filled in. A gap or a missing tick fails.
 * @param {Step} step @param {Values} values @param {string[]} packTraits @param {Findings} found
 * @returns {Judgement}
 */
export function judgementOf(step, values, packTraits, { rulings, traits = [], more = [] }) {
  const all = new Set([
    ...packTraits,
    ...traits,
    ...Object.keys(values).filter((name) => values[name] === true),
  ]);
  const fields = step.fields.filter((field) => applies(field.when, all));
  /** @type {Line[]} */
  const lines = [];
  for (const field of step.fields) {
    const [rule, value] = [field.name, values[field.name]];
    const needed = field.required && fields.includes(field);
    if (field.kind === "tick" && needed) {
      const unconfirmed = `Not confirmed: ${lowerFirst(field.label)}.`;
      lines.push({ rule, ...(rulings[rule] ?? ruling("yes", value === true, unconfirmed)) });
    } else if (value !== undefined) {
      lines.push({ rule, ...(rulings[rule] ?? stated("", "")) });
    } else if (needed) {
      const verdict = field.lenient ? "not-checked" : "fail";
      lines.push({ rule, gap: true, ...stated("a value", verdict, `“${field.label}” was left blank.`) });
    }
  }
  return { lines: [...lines, ...more], rulings, fields };
}
