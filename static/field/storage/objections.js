/** Whether taking work back needs an inspector or engineer. It mirrors qa/corrections.py, which decides. */

/** @import { Entry, Job, Sent, Work } from "../types.js" */
import { MINUTE } from "../text.js";
import { now } from "./clock.js";
import { buildJob } from "./job.js";
import { isTester, kept } from "./state.js";
import { savedAt, takingBackIn } from "./taking-back.js";

const BEFORE_ADHESIVE = ["scan", "prepare", "drill", "clean"];
const SLIP_MS = MINUTE;

/** @typedef {Pick<Sent, "kind" | "bars" | "attempt" | "values"> & Partial<Sent>} Request */

/** Whether nobody else has had a hand in it. @param {Job} job @param {string} id @returns {boolean} */
function isOwn(job, id) {
  const me = kept.user?.id ?? "";
  if (takingBackIn(job.pack).owners[me]?.includes(id)) return true;
  const entry = job.entries.find(({ record }) => record.id === id);
  return entry?.author.id === me && (!entry.record.replaces || isOwn(job, entry.record.replaces));
}

/** The job as it would be if the request stood. @param {Job} job @param {Request} request */
function ifGranted(job, request) {
  const record = { ...request, id: "trial", device_time: now() };
  const trial = { status: "waiting", author: kept.user, objection: "", doubt: 0, record };
  return buildJob(job, [...job.entries, /** @type {Entry} */ (trial)]);
}

/** All but which bars it is of. @param {Pick<Work, "values">} record */
const stated = ({ values }) => JSON.stringify(Object.entries({ ...values, measured: null }).sort());

/** Why the word of whoever is signed in is not enough, or "". @param {Job} job @param {Request} request */
export function objectionTo(job, request) {
  const ids = request.replaces ? [request.replaces] : request.values.records;
  const subjects = job.records.filter(({ id }) => ids.includes(id));
  if (isTester() || !subjects.length) return "";
  if (subjects.some(({ entry }) => entry?.objection)) return "a correction of it is not confirmed";
  if (!request.replaces && !subjects.every(({ id }) => isOwn(job, id))) return "someone else recorded it";

  const after = ifGranted(job, request);
  const stays = (/** @type {string} */ message, /** @type {number} */ bar) =>
    after.holds.some((hold) => hold.message === message && hold.bars.includes(bar));
  if (
    subjects.some(({ id, kind }) => kind === "flag" || takingBackIn(job.pack).faulted.includes(id)) ||
    !job.holds.every(({ message, bars }) => bars.every((bar) => stays(message, bar)))
  )
    return "it raised a finding";

  const [was, is] = [subjects.flatMap(({ bars }) => bars), request.bars];
  const onlyBars = Boolean(request.replaces) && stated(request) === stated(subjects[0]);
  const bars = [...was, ...is].filter((bar) => !(onlyBars && was.includes(bar) && is.includes(bar)));
  const attempt = Math.min(...subjects.map((subject) => subject.attempt));
  const onTheBars = job.records.filter((r) => r.attempt >= attempt && r.bars.some((bar) => bars.includes(bar)));
  const injected = onTheBars.some(({ kind }) => kind === "inject" || kind === "insert");
  if (!injected && subjects.every(({ kind }) => BEFORE_ADHESIVE.includes(kind))) return "";

  const first = Math.min(...subjects.map((subject) => savedAt(subject, job.entries)));
  const slip =
    (request.kind === "withdraw" || (onlyBars && is.every((bar) => was.includes(bar)))) &&
    subjects.every(({ id, replaces }) => !replaces && isOwn(job, id)) &&
    now() - first <= SLIP_MS &&
    !onTheBars.some(({ id, at }) => at > first && !ids.includes(id));
  if (!slip) return "the bars were injected";
  const shortened = after.bars.some(({ number, cure }) => {
    const before = job.bars.find((bar) => bar.number === number)?.cure;
    return bars.includes(number) && cure?.cured_at && cure.cured_at < (before?.cured_at ?? Infinity);
  });
  return shortened ? "it bears on the cure" : "";
}
