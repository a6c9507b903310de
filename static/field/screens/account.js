/** Signing in and out, and the menu. */

/** @import { Screen } from "../types.js" */
import { confirmFirst, fill, renew, verdict, view } from "../controls/dom.js";
import { signOut } from "../storage/server.js";
import { kept, live, ours } from "../storage/state.js";
import { signIn, sync } from "../storage/sync.js";
import { count } from "../text.js";
import { projectButtons } from "./home.js";

let cameFrom = "#/";
addEventListener("hashchange", ({ oldURL }) => {
  cameFrom = new URL(oldURL || location.href).hash.replace(/^(#\/sign-in)?$/, "#/");
});

/** @returns {Screen} */
export function signInScreen() {
  const { node, parts } = view("sign-in");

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
    parts.demo.hidden = !kept.demo;
    const safe = "They are safe here, and are sent when anyone signs in.";
    renew(
      parts.notes,
      waiting > 0 && verdict("note", `${count(waiting, "record")} waiting.`, safe),
      live.reachable === false && verdict("warning", "The server is out of reach.", "Signing in needs it."),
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
  async function leave() {
    await signOut();
    location.hash = "#/";
    await sync();
  }
  const detail =
    "Nobody can sign in, or record work, until the server is in reach again. Unsent work stays on the tablet.";
  parts.out.onclick = () =>
    live.reachable ? leave() : confirmFirst("Sign out with no signal?", detail, "Sign out", leave);
  fill(parts.person, `${kept.user?.name}, ${kept.user?.role}`);
  fill(parts.projects, ...projectButtons());
  parts.choice.hidden = kept.projects.length < 2;
  return { title: "Menu", back: "#/", node };
}
