/** Signing in and out, and the menu. */

/** @import { Screen } from "../types.js" */
import { confirmFirst, fill, renew, verdict, view } from "../controls/dom.js";
import { forget, me, signOut } from "../storage/people.js";
import { kept, live, ours } from "../storage/state.js";
import { signIn, sync } from "../storage/sync.js";
import { count } from "../text.js";
import { projectButtons } from "./home.js";
import { peoplePicker } from "./people.js";

let cameFrom = "#/";
addEventListener("hashchange", ({ oldURL }) => {
  cameFrom = new URL(oldURL || location.href).hash.replace(/^(#\/sign-in|#\/switch)?$/, "#/");
});

/** @returns {Screen} */
export function signInScreen() {
  const { node, parts } = view("sign-in");
  const picker = peoplePicker();
  fill(parts.people, ...picker.nodes);

  /** @param {object} credentials */
  async function attempt(credentials) {
    try {
      await signIn(credentials);
      if (location.hash === "#/sign-in") location.replace(cameFrom);
    } catch (error) {
      fill(parts.problem, verdict("fail", "Not signed in.", /** @type {Error} */ (error).message));
    }
  }

  function refresh() {
    const waiting = ours(live.entries, "waiting").length;
    picker.refresh();
    // Someone who is signed in has come from that list, or for the password alone.
    parts.people.hidden = Boolean(kept.user) && !live.expired;
    parts.demo.hidden = !kept.demo;
    const safe = "They are safe here, and are sent when anyone signs in.";
    renew(
      parts.notes,
      live.disabled && verdict("warning", `${live.disabled} was disabled.`, "Ask the engineer."),
      waiting > 0 && verdict("note", `${count(waiting, "record")} waiting.`, safe),
      live.reachable === false && verdict("warning", "The server is out of reach.", "A password needs it. A PIN does not."),
    );
  }

  parts.form.onsubmit = (event) => {
    event.preventDefault();
    return attempt(Object.fromEntries(new FormData(/** @type {HTMLFormElement} */ (parts.form))));
  };
  for (const role of parts.demo.querySelectorAll("button"))
    role.onclick = () => attempt({ demo_role: role.value });
  refresh();
  return { title: "Sign in", back: kept.user ? "#/" : undefined, node, refresh, tick: refresh };
}

/** @returns {Screen} */
export function menuScreen() {
  const { node, parts } = view("menu");
  /** @param {() => Promise<void>} how */
  async function leave(how) {
    await how();
    location.hash = "#/";
    await sync();
  }
  parts.out.onclick = () => {
    if (live.reachable || me()?.lock) return leave(signOut);
    const who = Object.values(kept.people).some(({ lock }) => lock)
      ? "You have no PIN, so you cannot come back"
      : "Nobody has a PIN on this tablet, so nobody can record work";
    const advice = "To set one, go back and tap your name at the top. Unsent work stays on the tablet.";
    const detail = `${who} until the server is in reach again. ${advice}`;
    return confirmFirst("Sign out with no signal?", detail, "Sign out", () => leave(signOut));
  };
  parts.forget.hidden = !me()?.lock;
  parts.forget.onclick = () =>
    confirmFirst(
      "Take your name and PIN off this tablet?",
      "To come back you will need your password and the server. Unsent work stays on the tablet.",
      "Take me off",
      () => leave(() => forget(kept.user?.id ?? "")),
    );
  fill(parts.person, `${kept.user?.name}, ${kept.user?.role}`);
  fill(parts.projects, ...projectButtons());
  parts.choice.hidden = kept.projects.length < 2;
  return { title: "Menu", back: "#/", node };
}
