/** Is this tablet ready for a shift with no signal? */

/** @import { Screen } from "../types.js" */
import { button, el, largeVerdict, renew, toast, verdict, view } from "../controls/dom.js";
import { clockState } from "../storage/clock.js";
import { currentProgress, kept, live, timeOf } from "../storage/state.js";
import { PHOTO_DAYS, dropOldPhotos, listOf, sync } from "../storage/sync.js";
import { MINUTE, count, showMinutes } from "../text.js";

const LITTLE_ROOM = 50e6;

/** @typedef {[name: string, good: boolean, words: string, action?: Node | false]} Check */

/** @returns {Check} */
function clockCheck() {
  const { offset, changed } = clockState();
  const tolerance = currentProgress()?.shared.constants.clock_tolerance_ms ?? 2 * MINUTE;
  if (offset === null) return ["Clock right", false, "It has not been compared with the server's yet."];
  if (changed)
    return ["Clock right", false, "It was changed since the last contact. Sync before timing anything."];
  if (Math.abs(offset) <= tolerance)
    return ["Clock right", true, "It agreed with the server's at the last contact."];
  const error = `${showMinutes(Math.round(Math.abs(offset) / MINUTE))} ${offset > 0 ? "slow" : "fast"}`;
  return ["Clock right", false, `It is ${error}. Times are corrected. Set it right once nothing is waiting.`];
}

/** @param {() => unknown} again @returns {Promise<Check[]>} */
async function checks(again) {
  const worker = await navigator.serviceWorker?.getRegistration();
  const installed = matchMedia("(display-mode: standalone)").matches;
  const persisted = Boolean(await navigator.storage?.persisted?.());
  const { quota, usage = 0 } = (await navigator.storage?.estimate?.()) ?? {};
  const [rows, synced] = [await listOf(kept.project), currentProgress()?.at];
  const current = Boolean(synced && live.reachable && !live.problem && !live.expired && kept.user);
  const ask =
    navigator.storage?.persist && button("Ask to keep it", () => navigator.storage.persist().then(again));
  const free = button("Remove sent photos", () =>
    dropOldPhotos(0)
      .then(() => toast("Sent photos removed from this tablet"))
      .then(again),
  );
  /** @type {Check[]} */
  const room =
    quota === undefined
      ? []
      : [
          [
            "Room",
            quota - usage > LITTLE_ROOM,
            `${Math.floor((quota - usage) / 1e6)} MB free. Sent photos are kept for ${PHOTO_DAYS} days.`,
            quota - usage <= LITTLE_ROOM && free,
          ],
        ];
  return [
    [
      "Secure",
      isSecureContext,
      isSecureContext
        ? "The camera and offline start can work."
        : "This is plain HTTP. Work is saved and sent, but there is no scanner, no offline start, and the screen may sleep.",
    ],
    [
      "Opens offline",
      Boolean(worker?.active),
      worker?.active
        ? "The field screen is stored on this tablet."
        : "The field screen is not stored yet. It needs HTTPS with a trusted certificate.",
    ],
    [
      "Installed",
      installed,
      installed
        ? "It runs from the home screen."
        : "Add it to the home screen from the browser's menu, and sign in there.",
    ],
    [
      "Storage kept",
      persisted,
      persisted
        ? "The browser has promised to keep it."
        : "The browser may clear it when space is short. Installing usually cures this.",
      !persisted && ask,
    ],
    ...room,
    [
      "Packs current",
      current,
      synced
        ? `${count(rows.length, "connection")}, as of ${timeOf(synced)}.`
        : "Sign in and sync within reach of the server.",
    ],
    clockCheck(),
  ];
}

/** @returns {Promise<Screen>} */
export async function deviceScreen() {
  const { node, parts } = view("device");
  async function refresh() {
    const found = await checks(refresh);
    const lacking = found.filter(([, good]) => !good).length;
    renew(
      parts.checks,
      lacking
        ? largeVerdict("warning", `${count(lacking, "thing")} to see to`)
        : largeVerdict("pass", "Ready for a shift with no signal"),
      ...found.map(([name, good, words, action]) =>
        el(
          "div",
          { "data-check": name },
          verdict(good ? "pass" : "warning", `${name}: ${good ? "yes" : "no"}.`, words, action),
        ),
      ),
    );
  }
  parts.again.onclick = () => sync().then(refresh);
  await refresh();
  return { title: "Tablet", back: "#/", node, refresh, tick: refresh };
}
