/**
 * The server's time, as well as this tablet can know it.
 *
 * A clock that goes back was changed, and is corrected at once. One that leaps ahead under a page
 * in view is doubted. A leap while the page is hidden looks just like sleep, so `proven` is kept too.
 */

const KEY = "siteapp-clock";
const JUMP_MS = 5000;
const SLOWEST_ANSWER_MS = 10_000;

const clock = {
  /** The server's time less the tablet's. @type {number | null} */
  offset: null,
  seen: 0,
  /** The last server time heard, plus the time that pages have run since. */
  proven: 0,
  /** How far the clock leapt ahead since the last contact. */
  leapt: 0,
  /** How far it went back. It may have been wrong before, and be right now. */
  fell: 0,
};
let steady = performance.now();
let watched = false;

function recall() {
  try {
    Object.assign(clock, JSON.parse(localStorage.getItem(KEY) ?? "{}"));
  } catch {
    // Without it the clock counts as never measured, which the server allows for.
  }
}

export function keepClock() {
  try {
    localStorage.setItem(KEY, JSON.stringify(clock));
  } catch {
    // As in recall().
  }
}

function advance() {
  const [device, ran] = [Date.now(), performance.now() - steady];
  const jump = clock.seen ? device - clock.seen - ran : 0;
  if (jump > JUMP_MS && watched) clock.leapt += jump;
  if (jump < -JUMP_MS) {
    const undone = Math.min(clock.leapt, -jump);
    const rest = Math.round(-jump - undone);
    clock.leapt -= undone;
    clock.fell += rest;
    if (clock.offset !== null) clock.offset += rest;
  }
  clock.proven += ran;
  clock.seen = device;
  steady += ran;
  watched = !document.hidden;
  return device;
}

recall();
document.addEventListener("visibilitychange", () => {
  watched = false;
  advance();
  keepClock();
});

/** What a record carries. */
export const stamp = () => ({ device_time: advance(), clock_offset: clock.offset });

export const now = () => advance() + (clock.offset ?? 0);

/** For anything that must not come early, such as the end of a cure. */
export function cautiousNow() {
  const moment = now();
  return Math.max(moment - clock.leapt - clock.fell, Math.min(moment, clock.proven));
}

/** Whether this moment has passed whatever the tablet's clock says. @param {number} moment */
export const surelyPast = (moment) => moment <= Math.min(cautiousNow(), clock.proven);

export const clockState = () => ({ offset: clock.offset, changed: clock.leapt + clock.fell > JUMP_MS });

/** @param {number} serverTime @param {number} took how long the answer took, in ms */
export function measure(serverTime, took) {
  if (took > SLOWEST_ANSWER_MS && clock.offset !== null) return;
  const offset = serverTime - advance();
  // Network jitter must not reorder records that were made moments apart.
  if (clock.offset === null || Math.abs(offset - clock.offset) > 1000 + took) clock.offset = offset;
  Object.assign(clock, { proven: serverTime, leapt: 0, fell: 0 });
  keepClock();
}
