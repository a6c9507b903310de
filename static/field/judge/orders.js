/** The limits of bars that the engineer has deepened, moved or left a gap beside: siteapp/qa/allowances.py. */

/** @import { HoleLimits } from "../orders.js" */
/** @import { Option, Rules, Window } from "../types.js" */

/** The kind of record which says that a decision's condition is met. It is no work on a bar. */
export const CONDITION_DONE = "done";

/** @param {Window | null} a @param {Window | null} b */
const wider = (a, b) => a && b && { ...a, low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) };

/** Null is no limit. @param {number | null} a @param {number | null} b */
const lesser = (a, b) => (a === null || b === null ? null : Math.min(a, b));

/** @param {Option} a @param {Option} b @returns {Option} */
const eitherOption = (a, b) => ({
  ...(b.least_depth_mm > a.least_depth_mm ? b : a),
  design_cover_mm: lesser(a.design_cover_mm, b.design_cover_mm),
  design_spacing_mm: lesser(a.design_spacing_mm, b.design_spacing_mm),
});

/** The greater depth, and the more room. @param {HoleLimits} a @param {HoleLimits} b @returns {HoleLimits} */
function either({ position: p, options }, { position: q, options: others }) {
  const merged = Object.entries(options).map(([method, option]) => [method, eitherOption(option, others[method])]);
  return {
    options: Object.fromEntries(merged),
    position: p &&
      q && {
        cover: wider(p.cover, q.cover),
        spacing: wider(p.spacing, q.spacing),
        across_mm: Math.max(p.across_mm, q.across_mm),
        along_mm: Math.max(p.along_mm, q.along_mm),
      },
  };
}

/**
 * The same rules, with the limits that hold for such a record.
 * @template {Rules} Given
 * @param {Given} rules @param {{bars: number[], at: number, attempt?: number}} record @returns {Given}
 */
export function asOrdered(rules, { bars, at, attempt = 1 }) {
  const { pack } = rules;
  if (!pack.allowances?.length) return rules;
  const issued = pack.issued ?? { position: pack.position, options: pack.options };
  const holding = pack.allowances.filter(
    (each) =>
      each.bars.some((bar) => bars.includes(bar)) &&
      (at >= (each.since ?? Infinity) || attempt >= (each.from_attempt ?? Infinity)),
  );
  return { ...rules, pack: { ...pack, ...holding.reduce(either, issued), issued } };
}
