/** Who has signed in on this tablet, and handing it from one to another. None of it needs the server. */

/** @import { Colleague, Member } from "../people.js" */
/** @import { User } from "../types.js" */
import { DAY, MINUTE, count } from "../text.js";
import { makeLock, openLock } from "./pin.js";
import { announce, currentProgress, isTester, keep, kept, live, loadState } from "./state.js";

/** There is no waiting time, so no clock can shorten one. */
export const PIN_TRIES = 5;
const FRESH_MS = 5 * MINUTE;

/** @returns {Member | undefined} */
export const me = () => kept.people[kept.user?.id ?? ""];

/** @param {string} id @param {Partial<Member>} changes */
const change = (id, changes) => keep({ people: { ...kept.people, [id]: { ...kept.people[id], ...changes } } });

/** A script cannot remove the session's cookie. The server honours no session that comes with this one. */
export function voidSession() {
  // biome-ignore lint/suspicious/noDocumentCookie: plain HTTP has no cookieStore
  document.cookie = `siteapp-${kept.site}-left=1; path=/; max-age=${(400 * DAY) / 1000}; samesite=lax`;
}

/**
 * What to keep when the tablet passes to someone, or to nobody. Installers must not learn the sample,
 * so it is put aside for a tester who can switch back, and otherwise leaves the tablet.
 * @param {User | null} user @returns {Pick<typeof kept, "people" | "progress">}
 */
export function passingTo(user) {
  const [people, last] = [{ ...kept.people }, me()];
  const projects = Object.entries(kept.progress);
  if (last?.lock) {
    const held = projects.flatMap(([id, { shared }]) => (shared.tests ? [[id, shared.tests]] : []));
    people[last.user.id] = { ...last, samples: { ...last.samples, ...Object.fromEntries(held) } };
  }
  if (user) people[user.id] = { ...people[user.id], user };
  const samples = user && isTester(user) ? people[user.id].samples : undefined;
  const progress = projects.map(([id, known]) => [
    id,
    { ...known, tag: "", shared: { ...known.shared, tests: samples?.[id] ?? null } },
  ]);
  return { people, progress: Object.fromEntries(progress) };
}

/** Holds at once; the next contact changes the session. @param {User | null} user @param {string | null} key */
async function handOver(user, key) {
  voidSession();
  const leaving = kept.leaving ?? kept.user?.id ?? "nobody";
  kept.handovers += 1; // before the write, which an answer could overtake
  await keep({ ...passingTo(user), user, key, leaving, handovers: kept.handovers });
  Object.assign(live, { expired: false, passwordAt: 0, disabled: "" });
  announce("data");
}

export const signOut = () => handOver(null, null);

/** Throws RangeError, with what to tell them. @param {string} id @param {string} pin */
export async function switchTo(id, pin) {
  await loadState(); // another tab may have used tries
  const { lock, user } = kept.people[id] ?? {};
  if (!lock) throw new RangeError("This PIN no longer works. Sign in with your password.");
  // Counted first, so that closing the page during the check wins no try.
  const wrong = lock.wrong + 1;
  await change(id, { lock: { ...lock, wrong } });
  const key = wrong <= PIN_TRIES && (await openLock(lock, pin));
  if (!kept.people[id]?.lock) throw new RangeError("This PIN no longer works. Sign in with your password.");
  if (key) {
    await change(id, { lock: { ...lock, wrong: 0 } });
    return handOver(user, key);
  }
  if (wrong < PIN_TRIES) throw new RangeError(`Wrong PIN. ${count(PIN_TRIES - wrong, "more attempt")} left.`);
  await change(id, { lock: undefined, samples: undefined, barred: true });
  throw new RangeError(`Too many wrong PINs. ${user.name} must sign in with a password. Others can still switch.`);
}

export const justSignedIn = () => Math.abs(Date.now() - live.passwordAt) < FRESH_MS;

/** Whoever finds the tablet lying open must not get a lasting way in as an inspector, nor change a PIN. */
export const maySetPin = () => Boolean(kept.key) && (justSignedIn() || !(isTester() || me()?.lock));

/** Throws RangeError. @param {string} pin */
export async function setPin(pin) {
  const { user, key } = kept;
  if (!user || !key || !maySetPin()) throw new RangeError("Sign in with your password again first.");
  await change(user.id, { user, lock: await makeLock(pin, key), barred: false });
  live.passwordAt = 0;
}

/** Take a person, their PIN and their sample off this tablet. Their unsent work stays. @param {string} id */
export async function forget(id) {
  if (id === kept.user?.id) await signOut();
  await keep({ people: Object.fromEntries(Object.entries(kept.people).filter(([each]) => each !== id)) });
  announce("data");
}

/**
 * Drop whoever was disabled, and the PIN of whoever was reset or given another role.
 * @param {Record<string, {disabled: boolean, stamp: string}>} known what the server says of each
 */
export async function heed(known) {
  const { user } = kept;
  if (user && known[user.id]?.disabled) {
    await forget(user.id);
    live.disabled = user.name;
  }
  for (const [id, { lock }] of Object.entries(kept.people)) {
    if (known[id]?.disabled) await forget(id);
    else if (lock && lock.stamp !== known[id]?.stamp) {
      await change(id, { lock: undefined, samples: undefined });
      announce("data");
    }
  }
}

/** Everyone else who may be named in a crew. */
export const colleagues = () => (currentProgress()?.shared.people ?? []).filter(({ id }) => id !== kept.user?.id);

/** Those whom the person recording has named, less any who were disabled since. */
export const myCrew = () => (me()?.crew ?? []).filter(({ id }) => colleagues().some((each) => each.id === id));

/** @param {Colleague[]} crew */
export async function nameCrew(crew) {
  if (kept.user) await change(kept.user.id, { user: kept.user, crew });
  announce("status");
}
