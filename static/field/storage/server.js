/** Calls to the server, and what each answer says of who is signed in and which site this is. */

/** @import { Entry, User } from "../types.js" */
/** @import { Change } from "./db.js" */
import { measure } from "./clock.js";
import * as db from "./db.js";
import { putEntry } from "./outbox.js";
import { announce, isTester, keep, kept, live, loadOutbox } from "./state.js";

/** Status 0 means that siteapp did not answer. */
export class ServerError extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} method @param {string} path @param {BodyInit} [body] @returns {Promise<any>} */
export async function call(method, path, body, seconds = 120) {
  const [response, answer] = await fetch(path, { method, body, signal: AbortSignal.timeout(seconds * 1000) })
    .then(async (found) => [found, await found.json().catch(() => null)])
    .catch(() => []);
  if (response?.status === 413)
    throw new ServerError(413, answer?.error ?? "This is too large for the server.");
  // A proxy's or a hotspot's own page is no answer.
  live.reachable = Boolean(response?.ok ? answer?.site : answer?.error);
  if (!live.reachable) throw new ServerError(0, "The server is out of reach.");
  if (!response.ok) throw new ServerError(response.status, answer.error);
  return answer;
}

/**
 * Ask who is signed in, or change it. Also measures the clock.
 * @param {string} method @param {object} [given]
 */
export async function session(method, given) {
  const asked = performance.now();
  const answer = await call(method, "/api/session", given && JSON.stringify(given), 15);
  measure(answer.server_time, performance.now() - asked);
  if (answer.site !== kept.site || answer.epoch !== kept.epoch) await startAgain(answer);
  // A full tablet must still be able to send.
  await keep({ contact: answer.server_time, demo: answer.demo }).catch(() => {});
  if (!kept.user) announce("data");
  return /** @type {User | null} */ (answer.user);
}

/**
 * After a restore, or at another site, the packs count for nothing. No record is ever dropped, and
 * those that this site acknowledged before are sent again.
 * @param {{site: string, epoch: string}} answer
 */
async function startAgain({ site, epoch }) {
  const lastEpoch = site === kept.site ? kept.epoch : await db.get("meta", `epoch:${site}`);
  const statuses = lastEpoch === epoch ? [] : ["sent", "synced", "rejected"];
  /** @type {Entry[]} */
  const entries = (await Promise.all(statuses.map((status) => db.where("outbox", "status", status)))).flat();
  const again = entries
    .filter((entry) => entry.site === site)
    .map((entry) => putEntry({ ...entry, status: "waiting" }));
  /** @type {Change[]} */
  const lists = (await db.keys("meta")).filter((key) => key.startsWith("list:")).map((key) => ["meta", key]);
  const elsewhere = kept.site && site !== kept.site;
  const forgotten = elsewhere ? { user: null, project: null, projects: [], timers: [], carried: {} } : {};
  /** @type {Change[]} */
  const changes = [["packs"], ["meta", `epoch:${site}`, epoch], ...lists, ...again];
  await keep({ site, epoch, progress: {}, ...forgotten }, changes);
  await loadOutbox();
  announce("data");
}

/** Installers must not learn the sample, so it leaves the tablet with the tester. */
function withoutTests() {
  const stripped = Object.entries(kept.progress).map(([id, known]) => [
    id,
    { ...known, tag: "", shared: { ...known.shared, tests: null } },
  ]);
  return { progress: Object.fromEntries(stripped) };
}

/**
 * Take the server's word for who is signed in. With no session, work goes on under the last name.
 * @param {User | null} user
 */
export async function adopt(user) {
  live.expired = !user && kept.user !== null;
  const dropTests = !isTester(user) && Object.values(kept.progress).some((known) => known.shared.tests);
  const changed = user && JSON.stringify(user) !== JSON.stringify(kept.user);
  if (!changed && !dropTests && !kept.leaving) return;
  await keep({ user: user ?? kept.user, leaving: null, ...(dropTests ? withoutTests() : {}) });
  announce("data");
}

/** Holds at once; the next contact ends the session. */
export async function signOut() {
  await keep({ user: null, leaving: kept.user?.id ?? null, ...withoutTests() });
  live.expired = false;
  announce("data");
}
