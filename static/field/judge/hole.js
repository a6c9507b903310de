/** Scan, prepare, drill and clean: the comparisons of siteapp/qa/judge_hole.py. */

/** @import { Earlier, Findings, Option, Rules, Ruling, Values } from "../types.js" */
import { exact, roundUp, show } from "../text.js";
import { ruling, stated } from "./lines.js";

/**
 * The option that a hole was drilled by, and the deepest that it may be.
 * @param {Rules} rules @param {Values} [values]
 */
export function drilled({ pack }, values = {}) {
  const option = pack.options[values.drilling ?? pack.spec.drilling];
  return { option, deepest: Math.max(values.depth_mm ?? pack.spec.depth_mm, values.deepest_mm ?? 0) };
}

/** @param {Option} option @param {boolean} aid @param {number} depth */
export function leastCover(option, aid, depth) {
  const [base, slope, floor] = aid ? option.aided : option.freehand;
  return Math.max(roundUp(Math.max(base + slope * depth, floor)), option.design_cover_mm ?? 0);
}

/** @param {Option} option @param {number} depth */
export const bitsAt = (option, depth) =>
  option.bits.filter(([, limit]) => limit === null || depth <= limit).map(([size]) => size);

/** @param {Option} option @param {string | undefined} tool */
export const passesOf = (option, tool) => (tool === "pump" && option.pump?.length ? option.pump : option.air);

/** @param {Option} option @param {number} gap */
function lapGap(option, gap) {
  const greatest = option.greatest_gap_mm ?? 0;
  const message = `The lapped bar is ${show(gap)} mm away; the lap's length allows ${show(greatest)} mm.`;
  return ruling(`≤ ${show(greatest)} mm`, gap <= greatest, message);
}

/** @param {Rules} rules @param {Values} values @returns {Findings} */
export function judgeScan(rules, { position, gap_mm = 0, tendon_mm = 0 }) {
  const least = rules.shared.constants.tendon_mm;
  const near = `${show(tendon_mm)} mm from prestressing steel, needs ${least} mm.`;
  /** @type {Record<string, Ruling>} */
  const rulings = { tendon_mm: ruling(`≥ ${least} mm`, tendon_mm >= least, near) };
  if (position === "moved") rulings.position = stated("", "note", "The hole was moved to miss steel.");
  if (rules.pack.traits.includes("lap")) rulings.gap_mm = lapGap(drilled(rules).option, gap_mm);
  return { rulings };
}

/** @param {Rules} rules @param {Values} values @returns {Findings} */
export function judgePrepare({ pack }, { sand_ml, patch_mm }) {
  const least = pack.roughness_mm;
  if (least === null || sand_ml === undefined || patch_mm === undefined) return { rulings: {} };
  const depth = (1000 * sand_ml) / ((Math.PI / 4) * patch_mm ** 2);
  const message = `Roughness ${show(Math.floor(exact(depth * 100)) / 100)} mm, needs ${show(least)} mm.`;
  const line = stated(`≥ ${show(least)} mm`, depth >= least ? "pass" : "fail", message);
  return { rulings: {}, more: [{ rule: "roughness", ...line }] };
}

/** @param {Rules} rules @param {Values} values @param {Earlier} earlier @returns {Findings} */
export function judgeDrill(rules, values, earlier) {
  const rulings = values.abandoned ? {} : geometry(rules, values);
  rulings.struck_steel = values.struck_steel ? stated("", "fail", "The drill struck steel.") : stated("", "");
  if (values.abandoned) rulings.abandoned = stated("", "note", "The bar starts again from the scan.");
  if (values.abandoned || values.depth_mm === undefined) return { rulings };

  const { option, deepest } = drilled(rules, values);
  const more = [{ rule: "depth_limit", ...depthLimit(rules, option, values.bit_mm, deepest) }];
  const gap = rules.pack.traits.includes("lap") ? earlier.scan?.values.gap_mm : undefined;
  if (gap !== undefined && values.drilling !== rules.pack.spec.drilling) {
    more.push({ rule: "gap_mm", ...lapGap(option, gap) });
  }
  return { rulings, more };
}

/** @param {Rules} rules @param {Values} values @returns {Record<string, Ruling>} */
function geometry(rules, values) {
  const { spec, traits } = rules.pack;
  const { option, deepest } = drilled(rules, values);
  const { depth_mm: depth = 0, bit_mm: bit = 0 } = values;
  const least = show(option.least_depth_mm);
  // Before anything is measured, the cover asked for is that of the depth to be drilled.
  const unmeasured = values.depth_mm === undefined && values.cover_mm === undefined;
  const other = !option.refusal && (values.drilling ?? spec.drilling) !== spec.drilling;
  return {
    drilling: other
      ? stated("", "note", "Another permitted method than the one specified.")
      : stated("", option.refusal ? "fail" : "", option.refusal ?? ""),
    bit_mm: bitSize(option, spec.bar_mm, bit, deepest),
    depth_mm: ruling(
      `≥ ${least} mm`,
      depth >= option.least_depth_mm,
      `Depth ${show(depth)} mm, needs ${least} mm.`,
    ),
    cover_mm: cover(rules, option, values, unmeasured ? Math.max(deepest, option.least_depth_mm) : deepest),
    spacing_mm: traits.includes("several") ? spacing(rules, option, values.spacing_mm ?? 0) : stated("", ""),
  };
}

/** @param {Option} option @param {number} bar @param {number} bit @param {number} deepest */
function bitSize(option, bar, bit, deepest) {
  if (!option.bits.length) {
    return bit <= bar
      ? stated(`> ${show(bar)} mm`, "fail", `Bit ${show(bit)} mm is no wider than the bar.`)
      : stated("", "not-checked", "The catalogue has no bit size for this product.");
  }
  const sizes = bitsAt(option, deepest);
  const required = `${sizes.join(" or ")} mm`;
  return ruling(required, sizes.includes(bit), `Bit ${show(bit)} mm, needs ${required} at this depth.`);
}

/** @param {Rules} rules @param {Option} option @param {Values} values @param {number} deepest */
function cover(rules, option, { aid = false, cover_mm: built = 0 }, deepest) {
  const [least, withAid] = [aid, true].map((aided) => leastCover(option, aided, deepest));
  const forDesign = option.design_cover_mm ?? 0;
  let message = `Cover ${show(built)} mm, needs ${show(least)} mm.`;
  if (built < forDesign) message += ` The designed length relies on ${show(forDesign)} mm.`;
  else if (withAid <= built) message += ` With a drilling aid, ${show(withAid)} mm is enough.`;
  return belowUnchecked(
    rules,
    ruling(`≥ ${show(least)} mm`, built >= least, message),
    built,
    rules.pack.spec.cover_mm,
  );
}

/** @param {Rules} rules @param {Option} option @param {number} built */
function spacing(rules, option, built) {
  const forProduct = rules.pack.least_spacing_mm;
  const least = Math.max(forProduct ?? 0, option.design_spacing_mm ?? 0);
  if (forProduct === null && built >= least) {
    return stated("", "not-checked", "The catalogue has no least spacing for this product.");
  }
  const ruled = ruling(
    `≥ ${show(least)} mm`,
    built >= least,
    `Spacing ${show(built)} mm, needs ${show(least)} mm.`,
  );
  return belowUnchecked(rules, ruled, built, rules.pack.spec.spacing_mm);
}

/** @param {Rules} rules @param {Ruling} ruled @param {number} built @param {number | null} specified */
function belowUnchecked({ pack }, ruled, built, specified) {
  if (ruled.verdict !== "pass" || pack.length_checked || specified === null || built >= specified)
    return ruled;
  return stated(
    ruled.required,
    "note",
    `Less than the ${show(specified)} mm specified. The length is not checked.`,
  );
}

/**
 * Infinity where none is known.
 * @param {Rules} rules @param {Option} option @param {number | undefined} bit
 */
export function greatestDepth({ pack: { spec }, shared: { constants } }, option, bit) {
  const behind = Math.max(constants.back_wall_bits * (bit || spec.bar_mm), constants.back_wall_mm);
  return Math.min(option.greatest_depth_mm ?? Infinity, (spec.thickness_mm ?? Infinity) - behind);
}

/** @param {Rules} rules @param {Option} option @param {number | undefined} bit @param {number} deepest */
function depthLimit(rules, option, bit, deepest) {
  const limit = greatestDepth(rules, option, bit);
  if (deepest <= limit && !option.depth_limit_known) {
    return stated("", "not-checked", "The catalogue has no greatest depth for this bar.");
  }
  const message = `Depth ${show(deepest)} mm is more than the ${show(limit)} mm permitted.`;
  return ruling(`≤ ${show(limit)} mm`, deepest <= limit, message);
}

/** @param {Rules} rules @param {Values} values @param {Earlier} earlier @returns {Findings} */
export function judgeClean(rules, { tool, passes: done = 0, moisture }, { drill }) {
  const { option, deepest } = drilled(rules, drill?.values);
  /** @type {Record<string, Ruling>} */
  const rulings = { moisture: judgeMoisture(rules, moisture) };
  if (!option.air.length) return { rulings };
  const { pump_bit_mm, pump_diameters } = rules.shared.constants;
  const small = (drill?.values.bit_mm ?? Infinity) <= pump_bit_mm;
  const allowed = option.pump !== null && small && deepest <= pump_diameters * rules.pack.spec.bar_mm;
  const message = "A hand pump is not permitted for this hole. Use compressed air.";
  rulings.tool = ruling(allowed ? "" : "compressed air", allowed || tool !== "pump", message);
  const needed = passesOf(option, tool).length;
  rulings.passes = ruling("", done >= needed, `${done} of ${needed} cleaning passes done.`);
  return { rulings, traits: tool === "pump" ? ["cleaning", "pump"] : ["cleaning"] };
}

/** @param {Rules} rules @param {string | undefined} moisture */
export function judgeMoisture({ pack, product }, moisture) {
  if (moisture === undefined) return stated("", "");
  if (product.moisture && !product.moisture.includes(moisture)) {
    return stated("", "fail", `The data for ${product.name} does not permit ${moisture} holes.`);
  }
  if (moisture === "flooded" && pack.spec.moisture !== moisture) {
    return stated("", "fail", "The hole is flooded, which the design did not assume.");
  }
  if (product.moisture) return stated("", "pass");
  return stated("", "not-checked", `Whether ${product.name} suits ${moisture} holes is unknown.`);
}
