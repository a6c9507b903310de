/** How the outbox stands: the line at the top of every screen, and the page behind it. */

/** @import { Entry, Screen } from "../types.js" */
import { button, byId, el, largeVerdict, link, renew, verdict, view } from "../controls/dom.js";
import { clockState } from "../storage/clock.js";
import { changeOutbox, outboxFile, putEntry, putPhoto } from "../storage/outbox.js";
import { kept, live, madeAt, ours, timeOf } from "../storage/state.js";
import { sync } from "../storage/sync.js";
import { count, nameBars } from "../text.js";

const LISTED = 50;

function standing() {
  const [records, photos] = [ours(live.entries, "waiting"), ours(live.photos, "waiting")];
  const rejected = ours(live.entries, "rejected").length + ours(live.photos, "rejected").length;
  const since = Math.min(...records.slice(0, 1).map(madeAt), ...photos.map((photo) => photo.at));
  const waiting = records.length + photos.length;
  const queue = waiting ? `${waiting} waiting since ${timeOf(since)}` : "All sent";
  const contact = kept.contact ? `Last contact ${timeOf(kept.contact)}` : "No contact yet";
  return { records, photos, rejected, waiting, queue, contact };
}

export function showStatus() {
  const { rejected, waiting, queue, contact } = standing();
  const status = byId("status");
  const trouble = rejected ? `${rejected} rejected` : live.problem && "Sync problem";
  const fetching = live.busy && live.fetched >= 250 && `Fetched ${live.fetched}…`;
  status.dataset.state = trouble
    ? "fail"
    : waiting || live.expired
      ? "warning"
      : live.reachable
        ? "pass"
        : "to-do";
  renew(
    status,
    el(
      "span",
      {},
      el("strong", {}, trouble ? `${trouble}${waiting ? `, ${waiting} waiting` : ""}` : queue),
      el("small", {}, fetching || contact),
    ),
  );
  const elsewhere = live.entries.some((entry) => entry.site !== kept.site && entry.status === "waiting");
  renew(
    byId("notices"),
    live.expired &&
      location.hash !== "#/sign-in" &&
      verdict(
        "warning",
        "The session has ended.",
        "Work is saved here, but not sent.",
        link("Sign in", "#/sign-in"),
      ),
    elsewhere &&
      location.hash !== "#/sync" &&
      verdict("warning", "Another site's work is unsent.", link("See it", "#/sync")),
    !isSecureContext &&
      ["", "#/"].includes(location.hash) &&
      verdict(
        "warning",
        "No HTTPS: keep this page open.",
        "Work is saved, but the page will not open without a signal.",
        link("What is missing", "#/device"),
      ),
    clockState().changed &&
      verdict("warning", "The tablet's clock was changed.", "Timers take the safe side until the next sync."),
    live.updated &&
      verdict(
        "note",
        "An update is ready.",
        button("Load it", () => location.reload()),
      ),
  );
}

/** @param {Entry} entry @param {(Node | false)[]} more */
function entryItem(entry, ...more) {
  const heading = el("strong", {}, `${entry.mark}: ${entry.title}, ${nameBars(entry.record.bars)}`);
  return el(
    "li",
    { class: "stack tight" },
    el("div", {}, heading, el("small", {}, `${timeOf(madeAt(entry))} · ${entry.author.name}`)),
    ...more,
  );
}

/** @param {Entry} entry */
function rejectedItem(entry) {
  const mark = (/** @type {Entry["status"]} */ status) => () =>
    changeOutbox([putEntry({ ...entry, status })]).then(sync);
  const id = { "data-id": entry.record.id };
  const actions = el(
    "div",
    { class: "row" },
    button("Send again", mark("waiting"), id),
    entry.status === "rejected" && button("Put aside", mark("aside"), id),
  );
  return entryItem(
    entry,
    verdict(entry.status === "rejected" ? "fail" : "abandoned", "", entry.problem),
    actions,
  );
}

/** @param {string} site */
async function saveFile(site) {
  const file = await outboxFile(site);
  const address = URL.createObjectURL(file);
  el("a", { href: address, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** @param {string} heading @param {Node[]} items */
const listed = (heading, items) =>
  items.length > 0 &&
  el(
    "section",
    { class: "stack tight" },
    el("h2", {}, heading),
    el("ul", { class: "list padded" }, ...items),
  );

/** @returns {Screen} */
export function syncScreen() {
  const { node, parts } = view("sync");
  function refresh() {
    const { records, photos, waiting, queue, contact } = standing();
    const [refused, refusedPhotos] = [
      [...ours(live.entries, "rejected"), ...ours(live.entries, "aside")],
      ours(live.photos, "rejected"),
    ];
    const unsent = [
      records.length && count(records.length, "record"),
      photos.length && count(photos.length, "photo"),
    ];
    const saved = waiting ? `Saved on this tablet: ${unsent.filter(Boolean).join(" and ")}. ` : "";
    const foreign = [...live.entries, ...live.photos].filter(
      (item) => item.site !== kept.site && item.status !== "sent",
    );
    renew(
      parts.state,
      largeVerdict(
        waiting ? "warning" : "pass",
        waiting || !refused.length ? queue : "Nothing waiting",
        `${saved}${contact}.`,
      ),
      live.reachable === false &&
        verdict(
          "note",
          "The server is out of reach.",
          "Carry on. Work is sent by itself when this page is open within reach.",
        ),
      live.problem && verdict("fail", "Sync problem.", live.problem),
    );
    const photoItems = refusedPhotos.map((photo) =>
      el(
        "li",
        { class: "stack tight" },
        verdict("fail", "A photo.", photo.problem),
        button("Send again", () => changeOutbox([putPhoto({ ...photo, status: "waiting" })]).then(sync), {
          "data-id": photo.hash,
        }),
      ),
    );
    renew(
      parts.lists,
      listed("Rejected by the server", [...refused.map(rejectedItem), ...photoItems]),
      ...[...new Set(foreign.map((item) => item.site))].map((site) =>
        verdict(
          "warning",
          "Unsent work of another site.",
          "It is kept until that site answers at this address.",
          button("Save it as a file", () => saveFile(site), { "data-id": site }),
        ),
      ),
      listed(
        records.length > LISTED ? `The last ${LISTED} waiting` : "Waiting",
        records.slice(-LISTED).map((entry) => entryItem(entry)),
      ),
    );
    parts.unsent.hidden = !waiting && !refused.length && !refusedPhotos.length;
    renew(parts.send, live.busy ? "Syncing…" : "Sync now");
  }
  parts.send.onclick = () => sync().then(refresh);
  parts.file.onclick = () => saveFile(kept.site);
  refresh();
  return { title: "Sync", back: "#/", node, refresh, tick: refresh };
}
