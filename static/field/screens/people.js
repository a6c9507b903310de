/** Who is recording: their name at the top, switching person, setting a PIN and naming the crew. */

/** @import { Member } from "../people.js" */
/** @import { Screen } from "../types.js" */
import { button, byId, el, fill, link, renew, setText, toast, verdict, view } from "../controls/dom.js";
import { colleagues, justSignedIn, maySetPin, me, myCrew, nameCrew, setPin, switchTo } from "../storage/people.js";
import { faultOf } from "../storage/pin.js";
import { kept, live } from "../storage/state.js";
import { sync } from "../storage/sync.js";

/** The connection in hand, but not its page: the address of a proof load names a bar of the sample. */
let workplace = "#/";
addEventListener("hashchange", ({ oldURL }) => {
  const from = new URL(oldURL || location.href).hash;
  if (!/^#\/(switch|pin|crew|sign-in)$/.test(from)) workplace = /^#\/c\/[^/]+/.exec(from)?.[0] ?? "#/";
});

export function showPerson() {
  const others = myCrew().length;
  setText(byId("recorder"), kept.user?.name ?? "Nobody signed in");
  setText(byId("others"), others ? `+${others}` : "");
}

export const pinOffer = () =>
  justSignedIn() &&
  !me()?.lock &&
  ["", "#/"].includes(location.hash) &&
  verdict("note", "Sharing this tablet?", "A PIN lets you switch in with no signal.", link("Set a PIN", "#/pin"));

/**
 * Runs one submission at a time, and shows why it failed.
 * @param {Record<string, HTMLElement>} parts @param {() => Promise<void>} work
 */
function onSubmit({ form, problem, go }, work) {
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (go.matches(".saving")) return;
    go.classList.add("saving");
    fill(problem);
    try {
      await work();
    } catch (error) {
      const why = error instanceof RangeError ? error.message : `The tablet's storage failed (${error}).`;
      fill(problem, verdict("fail", "", why));
    }
    go.classList.remove("saving");
  };
}

/** @param {Member} member */
function pinForm({ user }) {
  const { node, parts } = view("enter-pin");
  const input = /** @type {HTMLInputElement} */ (parts.pin);
  fill(parts.label, `PIN of ${user.name}`);
  onSubmit({ ...parts, form: node }, async () => {
    const pin = input.value;
    input.value = "";
    input.focus();
    if (!/^\d{4,8}$/.test(pin)) throw new RangeError("A PIN has 4 to 8 digits.");
    await switchTo(user.id, pin);
    if (["#/switch", "#/sign-in"].includes(location.hash)) location.replace(workplace);
    toast(`${user.name} is recording`);
    void sync();
  });
  return { node, input };
}

/** Those who can take the tablet, and the PIN of the one who is chosen. */
export function peoplePicker() {
  const [list, asking] = [el("div", { class: "people" }), el("div", {})];
  let chosen = "";

  /** @param {Member} member */
  function choose(member) {
    const { node, input } = pinForm(member);
    chosen = member.user.id;
    refresh();
    fill(asking, node);
    input.focus(); // within the tap, or iOS raises no keypad
  }

  /** @param {Member} member */
  function choice(member) {
    const { user, lock, barred } = member;
    const pressed = String(user.id === chosen);
    const made = button("", () => choose(member), { disabled: !lock, "aria-pressed": pressed, "data-id": user.id });
    const lacking = barred ? "Too many wrong PINs: needs a password" : "No PIN: needs a password";
    fill(made, el("strong", {}, user.name), " ", el("small", {}, lock ? user.role : lacking));
    return made;
  }

  function refresh() {
    const others = Object.values(kept.people).filter(({ user }) => user.id !== kept.user?.id || live.expired);
    others.sort((a, b) => Number(!a.lock) - Number(!b.lock) || a.user.name.localeCompare(b.user.name));
    renew(list, ...others.map(choice));
  }
  refresh();
  return { nodes: [list, asking], refresh };
}

/** @returns {Screen} */
export function switchScreen() {
  const { node, parts } = view("switch");
  const picker = peoplePicker();
  function refresh() {
    picker.refresh();
    const crew = myCrew().map(({ name }) => name);
    renew(parts.person, `${kept.user?.name}, ${kept.user?.role}`);
    renew(parts.crew, crew.length ? `With ${crew.join(", ")}` : "Recording alone");
    renew(parts.pin, me()?.lock ? "Change PIN" : "Set a PIN");
    renew(parts.notes, !me()?.lock && verdict("note", "You have no PIN.", "To come back you would need the server."));
  }
  fill(parts.people, ...picker.nodes);
  refresh();
  return { title: "People", back: workplace, node, refresh };
}

/** @returns {Screen} */
export function pinScreen() {
  const { node, parts } = view("set-pin");
  const [first, second] = node.querySelectorAll("input");
  parts.form.hidden = !maySetPin();
  parts.password.hidden = maySetPin();
  onSubmit(parts, async () => {
    const fault = faultOf(first.value) || (first.value !== second.value && "The two PINs differ.");
    if (fault) throw new RangeError(fault);
    await setPin(first.value);
    location.replace(workplace);
    toast("Your PIN is set on this tablet");
  });
  return { title: "PIN", back: workplace, node };
}

/** @returns {Screen} */
export function crewScreen() {
  const { node, parts } = view("crew");
  const [everyone, named] = [colleagues(), myCrew().map(({ id }) => id)];
  const boxes = everyone.map(({ id }) => el("input", { type: "checkbox", checked: named.includes(id) }));
  const labels = everyone.map(({ name, role }, index) =>
    el("label", { class: "option" }, boxes[index], el("span", {}, `${name}, ${role}`)),
  );
  fill(parts.names, ...labels, !labels.length && el("p", {}, "Nobody else is known yet. Names come with a sync."));
  onSubmit({ ...parts, form: node }, async () => {
    await nameCrew(everyone.filter((_, index) => boxes[index].checked));
    location.replace(workplace);
  });
  return { title: "Crew", back: workplace, node };
}
