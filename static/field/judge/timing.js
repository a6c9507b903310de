/** Cartridges and the working time, as siteapp/qa/cartridges.py and judge_timing.py have them. */

/** @import { Earlier, Findings, Line, Made, Rules, Values, Work } from "../types.js" */
import { MINUTE, roundUp, showMinutes } from "../text.js";
import { timesFor } from "./curing.js";
import { ruling, stated } from "./lines.js";

/** @param {number} span in ms */
const shown = (span) => showMinutes(roundUp((Math.max(span, 0) / MINUTE) * 10) / 10);

/** @param {Made} later @param {Made} earlier */
function isFurtherCartridge(later, earlier) {
  if (!later.bars.every((bar) => earlier.bars.includes(bar))) return false;
  if (later.values.new_cartridge) return true;
  return Boolean(later.device) && later.device === earlier.device && later.bars.length < earlier.bars.length;
}

/** @param {Made} later @param {Made} earlier */
const hasOwnClock = (later, earlier) =>
  isFurtherCartridge(later, earlier) &&
  (later.bars.length < earlier.bars.length || later.values.last_bars?.length > 0);

/** The injection that a hole's working time runs from. @param {Work[]} records one hole's, in time order */
export function firstInTheHole(records) {
  /** @type {Work | undefined} */
  let standing;
  for (const record of records) {
    if (record.kind === "insert" && standing) break;
    if (record.kind === "inject" && (!standing || hasOwnClock(record, standing))) standing = record;
  }
  return standing;
}

/** @param {Rules} rules @param {Made} injection */
function cartridgeBefore({ records }, injection) {
  const before = firstInTheHole(
    records.filter(
      ({ kind, attempt, at, bars }) =>
        kind === "inject" &&
        attempt === injection.attempt &&
        at < injection.at &&
        injection.bars.every((bar) => bars.includes(bar)),
    ),
  );
  return before && isFurtherCartridge(injection, before) ? before : undefined;
}

/** Whether the earlier cartridge is left with any hole. @param {Rules} rules @param {Made} later @param {Work} earlier */
function leftHolesBehind({ records }, later, earlier) {
  const barsOf = (/** @type {(each: Work) => boolean} */ wanted) =>
    records.flatMap((each) => (each.kind === "inject" && wanted(each) ? each.bars : []));
  const named = barsOf(({ at }) => at === earlier.at).filter((bar) => later.values.last_bars?.includes(bar));
  const since = barsOf(({ at, values }) => values.new_cartridge && earlier.at < at && at <= later.at);
  return [...earlier.bars, ...named].some((bar) => !later.bars.includes(bar) && !since.includes(bar));
}

/** @param {Rules} rules @param {Made} injection @returns {Line[]} */
export function furtherCartridge(rules, injection) {
  const before = cartridgeBefore(rules, injection);
  if (!before) return [];
  const [{ working }, since] = [timesFor(rules.product, before.values), injection.at - before.at];
  if (working === null || since <= working * MINUTE) {
    if (!hasOwnClock(injection, before) || leftHolesBehind(rules, injection, before)) return [];
    const filled = "The last cartridge filled no other holes than these, so its adhesive is in them.";
    return [{ rule: "own_clock", ...stated("empty holes", "fail", filled) }];
  }
  const message = `The cartridge was changed ${shown(since)} after the injection began; the working time is ${showMinutes(working)}. Nothing shows that these holes were still empty.`;
  return [{ rule: "contradiction", ...stated(`≤ ${showMinutes(working)}`, "fail", message) }];
}

/** @param {Rules} rules @param {Made} record */
const quickest = ({ shared }, { bars }) =>
  Math.max(bars.length, 2) * (shared.constants.quickest_ms_a_bar ?? 0);

/** @param {Rules} rules @param {Made} record @param {Work} injection @param {number} working */
function believable(rules, record, injection, working) {
  const [claimed, since] = [record.values.in_after_min * MINUTE, record.at - injection.at];
  const [over, within] = [since - working * MINUTE, rules.shared.constants.stated_within_min];
  let doubt = "";
  if (claimed > since) doubt = `The injection began only ${shown(since)} before this was saved.`;
  else if (claimed < quickest(rules, record))
    doubt = `Nobody fills these holes and puts their bars in within ${shown(claimed)}.`;
  else if (over > within * MINUTE && !["inspector", "engineer"].includes(record.role ?? ""))
    doubt = `Stated ${shown(over)} after the working time ended. Past ${within} min, an inspector who saw it must confirm the record, or an engineer decide.`;
  return stated("", doubt ? "fail" : "", doubt);
}

/**
 * @param {Rules} rules
 * @param {Values} values @param {Earlier} earlier @param {Made} record @returns {Findings}
 */
export function judgeInsertion(rules, { in_after_min: claimed }, { inject }, record) {
  // Too soon after a new cartridge to have filled the holes from it: they were filled before.
  const tooSoon = inject && !claimed && record.at - inject.at < quickest(rules, record);
  const injection = (tooSoon && cartridgeBefore(rules, inject)) || inject;
  const working = injection ? timesFor(rules.product, injection.values).working : null;
  if (!injection || working === null) {
    const unknown = stated("", "not-checked", "The injection or its working time is missing.");
    return { rulings: {}, more: [{ rule: "working_time", ...unknown }] };
  }
  const taken = claimed ? claimed * MINUTE : record.at - injection.at;
  const limit = showMinutes(working);
  const message = claimed
    ? `The bars went in ${shown(taken)} after the injection began; the working time is ${limit}.`
    : `${shown(taken)} since the injection began; the working time is ${limit}.`;
  return {
    rulings: claimed ? { in_after_min: believable(rules, record, injection, working) } : {},
    more: [{ rule: "working_time", ...ruling(`≤ ${limit}`, taken <= working * MINUTE, message) }],
  };
}
