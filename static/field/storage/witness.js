/** The witness point as siteapp/qa/witness.py reads it, with what this tablet has recorded since. */

/** @import { Bar, Hold, Job, Pack, Work } from "../types.js" */
/** @import { Statement, WitnessPoint } from "../witness.js" */
/** @typedef {Pick<Job, "pack" | "entries" | "sequence" | "shared">} Known */
/** @typedef {Omit<Bar, "held">} Hole */
import { madeAt } from "./state.js";

export const WITNESS = "witness";
/** The rule of a hold that is there only to stop the screen of release 0.1.0. */
export const FOR_THE_RELEASED_SCREEN = "fetch-inspector";
/** @type {Record<string, string>} */
export const SAYINGS = {
  released: "Holes seen and released",
  watched: "Injection and setting watched",
  missed: "Injection and setting not watched",
};
/** @type {WitnessPoint} */
const NONE = {
  asked: "none",
  statements: [],
  worked_on: {},
  counting: [],
  to_release: [],
  to_watch: [],
  to_confirm: [],
};

/** A pack that was stored by release 0.1.0 has none. @param {Pack} pack */
export const witnessPointOf = (pack) => pack.witness ?? NONE;

/** @param {Known} job */
const madeHere = ({ entries }) => entries.filter(({ status }) => ["waiting", "sent"].includes(status));

/** @param {Known} job @returns {Statement[]} */
export function statementsOf(job) {
  const { statements } = witnessPointOf(job.pack);
  const unsent = madeHere(job).flatMap((entry) => {
    const { id, kind, bars, device, author, note, values } = entry.record;
    if (kind !== WITNESS || statements.some((each) => each.id === id)) return [];
    const [at, { says, known }, { name: by, role }] = [madeAt(entry), values, entry.author];
    const words = `${SAYINGS[says]}.`;
    return { id, bars, at, earliest: at, latest: at, by, author, role, device, says, known, note, words, unsent: true };
  });
  return [...statements, ...unsent];
}

/** @param {Known} job @param {string} person @param {number} bar */
export const workedOn = (job, person, bar) =>
  witnessPointOf(job.pack).worked_on[person]?.includes(bar) ||
  madeHere(job).some(
    ({ record }) =>
      (record.author === person || record.crew?.includes(person)) &&
      !record.replaces && job.sequence.includes(record.kind) && record.bars.includes(bar),
  );

/** @param {Known} job @param {Statement} statement @param {Work} work */
const leeway = ({ shared }, statement, work) =>
  statement.device === work.entry?.record.device ? 0 : shared.constants.clock_tolerance_ms;

/** @param {Statement} statement @param {Work} work */
const knewOf = ({ known }, { id, replaces }) => known.includes(id) || known.includes(replaces ?? "");

/** @param {Known} job @param {Statement} statement @param {Work} work */
const follows = (job, statement, work) =>
  knewOf(statement, work) || work.at <= statement.latest + leeway(job, statement, work);

/** @param {Known} job @param {Hole} bar @param {string} says */
const saidOf = (job, { number }, says) =>
  statementsOf(job).filter(
    (each) =>
      each.says === says && each.role === "inspector" && each.bars.includes(number) && !workedOn(job, each.author, number),
  );

/** Those made after this very hole was drilled, and before it was injected. @param {Known} job @param {Hole} bar */
export function releasesOf(job, bar) {
  const { drill, inject } = bar.steps;
  const judged = witnessPointOf(job.pack).counting.find(
    ({ bars, attempt }) => attempt === bar.attempt && bars.includes(bar.number),
  );
  return saidOf(job, bar, "released").filter((release) => {
    // The server knows more of the clocks, so its word stands on what it has seen.
    const settled = judged && !release.unsent && (!drill?.entry || drill.replaces);
    const sawIt = settled ? judged.releases.includes(release.id) : drill ? follows(job, release, drill) : bar.attempt === 1;
    if (!sawIt || !inject || (settled && !inject.entry)) return sawIt;
    return !knewOf(release, inject) && release.earliest <= inject.at + leeway(job, release, inject);
  });
}

/** Whether the inspector's word on its injection and setting is still to come. @param {Known} job @param {Hole} bar */
export function isToBeWatched(job, bar) {
  const { asked, to_watch: listed } = witnessPointOf(job.pack);
  const { inject, insert } = bar.steps;
  if (!(inject && (!inject.entry || inject.replaces) ? listed.includes(bar.number) : asked === "throughout")) return false;
  const releases = releasesOf(job, bar);
  const since = (/** @type {string} */ says, /** @type {Work | undefined} */ work) =>
    saidOf(job, bar, says).filter(
      (each) => work && (each.unsent || work.entry) && follows(job, each, work),
    );
  const watched = since("watched", insert).some(({ author }) => releases.some((each) => each.author === author));
  return releases.length > 0 && !watched && !since("missed", inject).length;
}

/** What waits for an inspector. @param {Known & {bars: Hole[]}} job */
export function awaitingWitness(job) {
  const bars = job.pack.withdrawn ? [] : job.bars.filter((bar) => !bar.abandoned);
  const asked = witnessPointOf(job.pack).asked !== "none";
  return {
    release: bars.filter((bar) => asked && bar.next === "inject" && !releasesOf(job, bar).length),
    confirm: bars.filter((bar) => bar.steps.insert && isToBeWatched(job, bar)),
  };
}

/** Of records that the server has not yet judged. @param {Known} job @param {Hole[]} bars @returns {Hold[]} */
export function witnessHolds(job, bars) {
  const asked = witnessPointOf(job.pack).asked !== "none";
  const injectedHere = bars.filter(({ steps: { inject } }) => asked && inject?.entry && !inject.replaces);
  const unseen = injectedHere.filter((bar) => !releasesOf(job, bar).length).map((bar) => bar.number);
  const message = "No inspector's release of these holes, made before the injection, has arrived.";
  const missed = statementsOf(job).filter(({ says, unsent }) => unsent && says === "missed");
  return [
    ...(unseen.length ? [{ rule: WITNESS, message, bars: unseen }] : []),
    ...missed.map((each) => ({
      rule: "unwatched",
      message: `${each.by} did not watch the injection and setting.`,
      bars: each.bars,
    })),
  ];
}
