/** Withdrawals, moves and answers that the server has not seen, applied to a pack. See qa/taking_back.py. */

/** @import { Entry, Hold, Pack, Work } from "../types.js" */
/** @import { Gone, Notice, TakingBack } from "../taking-back.js" */
import { MINUTE } from "../text.js";
import { kept, live, madeAt } from "./state.js";

export const REQUEST_KINDS = ["withdraw", "move", "review"];
const WAITING = "Waiting for an inspector or engineer";
const SAME_INJECTION_MS = 2 * MINUTE;

/** A pack that was stored by release 0.1.0 has none. @param {Pack} pack @returns {TakingBack} */
export const takingBackIn = (pack) =>
  pack.taking_back ?? { notices: [], fates: {}, gone: [], holds: [], owners: {}, faulted: [], ordered: {} };

/** Work that was moved here on this tablet, until the server's own copies arrive. @param {string} code */
export const movedTo = (code) =>
  live.entries.flatMap(({ site, status, copies = [] }) =>
    copies.filter((copy) => site === kept.site && copy.code === code).map((copy) => ({ ...copy, status })),
  );

/** @param {Pack} pack @param {Entry[]} unsent @returns {Notice[]} */
function noticesOf(pack, unsent) {
  const notices = new Map(takingBackIn(pack).notices.map((notice) => [notice.id, notice]));
  for (const entry of unsent) {
    const { id, kind, bars, values, reason } = entry.record;
    const answered = kind === "review" && notices.get(values.request);
    if (answered) {
      const outcome = `${values.confirmed ? "Confirmed" : "Turned down"} by ${entry.author.name}`;
      const state = values.confirmed ? "stands" : "turned-down";
      notices.set(answered.id, { ...answered, state, outcome, unsent: true });
    } else if (kind === "withdraw" || kind === "move") {
      notices.set(id, {
        id,
        bars,
        reason,
        at: madeAt(entry),
        by: entry.author.name,
        what: entry.title,
        state: entry.objection ? "waiting" : "stands",
        outcome: entry.objection ? `${WAITING}, as ${entry.objection}` : "",
        records: values.records,
        move: kind === "move" ? /** @type {Notice["move"]} */ (values) : null,
        undo: values.undo,
        unsent: true,
      });
    } else if (entry.arrival) notices.set(entry.arrival.id, entry.arrival);
  }
  return [...notices.values()];
}

/** What became of each record that these take back, and of those that it corrects. */
function fatesOf(/** @type {Notice[]} */ notices, /** @type {Work[]} */ records) {
  /** @type {Map<string, string>} */
  const fates = new Map();
  for (const { records: ids = [], move, undo } of notices)
    for (const id of ids) fates.set(id, move ? `Moved to ${move.mark}` : undo ? "Undone" : "Withdrawn");
  for (const { id, replaces } of [...records].reverse()) {
    const fate = fates.get(id);
    if (fate && replaces) fates.set(replaces, fate);
  }
  return fates;
}

/** @param {Pack} pack @param {Notice[]} news @param {Notice[]} all @param {Map<string, string>} fates */
function holdsAfter(pack, news, all, fates) {
  const answered = new Set(news.flatMap(({ state, records = [] }) => (state === "waiting" ? [] : records)));
  const corrected = all.filter((notice) => notice.changes);
  const confirmed = corrected.length > 0 && corrected.every(({ state }) => state === "stands");
  const lifted = takingBackIn(pack).holds.filter(
    ({ rule, record, awaits }) =>
      fates.has(record) || (rule === "taking-back" && answered.has(record)) || (awaits && confirmed),
  );
  const isLifted = (/** @type {Hold} */ { message, bars }) =>
    lifted.some((hold) => hold.message === message && String(hold.bars) === String(bars));
  const asked = news
    .filter(({ state }) => state === "waiting")
    .map(({ what, bars }) => ({ rule: "taking-back", bars, message: `${what}. ${WAITING}.` }));
  return [...pack.holds.filter((hold) => !isLifted(hold)), ...asked];
}

/** Bars that lose a record are worked out again from the rest. @param {Pack} pack @param {Work[]} lost */
function barsAfter(pack, lost) {
  const { ordered } = takingBackIn(pack);
  return pack.bars.flatMap((group) => {
    const touched = group.bars.filter((bar) => lost.some(({ bars }) => bars.includes(bar)));
    const again = touched.map((bar) => {
      const attempt = ordered[bar] ?? 1;
      return { ...group, bars: [bar], attempt, floor: Math.min(group.floor, attempt), installed: false };
    });
    const rest = group.bars.filter((bar) => !touched.includes(bar));
    return rest.length ? [{ ...group, bars: rest }, ...again] : again;
  });
}

/**
 * The pack and the unsent work, less what was taken back here.
 * @param {Pack} pack as it was fetched @param {Entry[]} unsent
 */
export function afterRequests(pack, unsent) {
  const inOrder = [...unsent].sort((a, b) => madeAt(a) - madeAt(b));
  const notices = noticesOf(pack, inOrder);
  const news = notices.filter((notice) => notice.unsent);
  const work = inOrder.filter(({ record }) => !REQUEST_KINDS.includes(record.kind));
  const known = takingBackIn(pack);
  /** @type {Gone[]} */
  const gone = known.gone.map((record) => ({ ...record, fate: known.fates[record.id] }));
  if (!news.length) return { pack, pending: work, notices, gone };

  const records = [...pack.records, ...work.map(workOf)];
  const standing = news.filter(({ state }) => state === "stands");
  const fates = fatesOf(standing, records);
  for (const record of records) {
    const fate = fates.get(record.id);
    if (fate) gone.push({ ...record, fate });
  }
  const holds = holdsAfter(pack, news, notices, fates);
  const lost = pack.records.filter(({ id }) => fates.has(id));
  const adjusted = {
    ...pack,
    fetched: pack,
    records: pack.records.filter(({ id }) => !fates.has(id)),
    bars: barsAfter(pack, lost),
    holds,
    stage: pack.holds.length && !holds.length ? "in-progress" : pack.stage,
  };
  return { pack: adjusted, pending: work.filter(({ record }) => !fates.has(record.id)), notices, gone };
}

/** @param {Entry} entry @returns {Work} */
const workOf = (entry) => ({
  ...entry.record,
  replaces: entry.record.replaces ?? undefined,
  at: madeAt(entry),
  by: entry.author.name,
  crew: entry.crew,
  entry,
});

/** When it was saved, where a correction or an injection bears an earlier time. */
export function savedAt(/** @type {Work} */ { id, at }, /** @type {Entry[]} */ entries) {
  const entry = entries.find(({ record }) => record.id === id);
  return entry ? madeAt(entry) : at;
}

/**
 * Undoing an injection and saving it straight again must not restart its working time.
 * @param {Work[]} records in time order @param {Gone[]} gone @param {Entry[]} entries @returns {Work[]}
 */
export function withClocksKept(records, gone, entries) {
  const undone = gone.filter(({ kind, replaces, fate }) => kind === "inject" && !replaces && !fate.startsWith("Moved"));
  if (!undone.length) return records;
  /** @type {Map<number, {record: Work, at: number, undone: boolean}>} */
  const last = new Map();
  const timed = [...records, ...undone]
    .sort((a, b) => savedAt(a, a.replaces ? [] : entries) - savedAt(b, b.replaces ? [] : entries))
    .flatMap((record) => {
      const before = record.bars.flatMap((bar) => last.get(bar) ?? []);
      const soon = before.filter(
        (each) => each.undone && savedAt(record, entries) - savedAt(each.record, entries) <= SAME_INJECTION_MS,
      );
      const first = Math.min(record.at, ...soon.map((each) => each.at));
      const same = record.kind === "inject" && before.every((each) => each.undone || each.at < first);
      const state = { record, at: same ? first : record.at, undone: "fate" in record };
      for (const bar of record.bars) last.set(bar, state);
      return state.undone ? [] : [{ ...record, at: state.at }];
    });
  return timed.sort((a, b) => a.at - b.at);
}
