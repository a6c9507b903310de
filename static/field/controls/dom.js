/** Building the page. Text only ever goes in as text. */

/** @typedef {Node | string | null | undefined | false} Child */
/**
 * @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes
 */

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/** A function listens; false or nothing removes. @param {Element} element @param {Attributes} attributes */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (!value && value !== 0) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
}

/** @template {Element} Made @param {Made} element @param {Attributes} attributes @param {Child[]} children */
function build(element, attributes, children) {
  setAttributes(element, attributes);
  element.append(...present(children));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {Child[]} children
 */
export const el = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {Element} parent @param {Child[]} children */
export const fill = (parent, ...children) => parent.replaceChildren(...present(children));

/**
 * As `fill`, but leaves alone what has not changed, so that no tap lands on a vanished button.
 * @param {Element} parent @param {Child[]} children
 */
export function renew(parent, ...children) {
  const fresh = el("div", {}, ...children);
  if (fresh.innerHTML !== parent.innerHTML) parent.replaceChildren(...fresh.childNodes);
}

/** Writing the same text again would lay the page out again. @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** A copy of a <template>'s element, and its parts by `data-part`. @param {string} name */
export function view(name) {
  const template = /** @type {HTMLTemplateElement} */ (byId(`${name}-view`));
  const node = /** @type {HTMLElement} */ (document.importNode(template.content, true).firstElementChild);
  /** @type {NodeListOf<HTMLElement>} */
  const found = node.querySelectorAll("[data-part]");
  /** @type {Record<string, HTMLElement>} */
  const parts = Object.fromEntries([...found].map((part) => [part.dataset.part, part]));
  return { node, parts };
}

/** @param {string} label @param {(event: Event) => unknown} onclick @param {Attributes} [attributes] */
export const button = (label, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, label);

/** @param {string} label @param {string} href */
export const link = (label, href, kind = "") => el("a", { class: `button ${kind}`, href }, label);

/** @param {string} state @param {string} heading @param {Child[]} rest */
export function verdict(state, heading, ...rest) {
  const words = el("div", {}, heading && el("strong", {}, heading), " ", ...rest);
  return el("div", { class: "verdict", "data-state": state }, words);
}

/** @param {string} state @param {string} heading @param {Child[]} rest */
export function largeVerdict(state, heading, ...rest) {
  const made = verdict(state, heading, ...rest);
  made.classList.add("large");
  return made;
}

/** @param {string} state @param {string} word */
export const badge = (state, word) => el("span", { class: "badge", "data-state": state }, word);

/**
 * Large figures with units; without a unit, words.
 * @param {([string, string, string?] | false | null)[]} items
 */
export function figures(...items) {
  const shown = items.filter((item) => !!item);
  const pairs = shown.map(([label, value, unit]) => {
    const small = unit && el("small", {}, ` ${unit}`);
    const figure = el("dd", { class: unit === undefined && "words" }, value, small);
    return el("div", {}, el("dt", {}, label), figure);
  });
  return el("dl", { class: "figures" }, ...pairs);
}

let toastTimer = 0;

/** @param {string} message */
export function toast(message) {
  fill(byId("toast"), verdict("pass", message));
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => fill(byId("toast")), 2000);
  addEventListener("pointerdown", () => fill(byId("toast")), { once: true });
}

/** Opens a modal dialog that removes itself on closing. @param {string} name */
export function dialog(name) {
  const { node, parts } = view(name);
  const box = /** @type {HTMLDialogElement} */ (node);
  box.onclose = () => box.remove();
  parts.back.onclick = () => box.close();
  document.body.append(box);
  box.showModal();
  return { box, parts };
}

/** @param {string} question @param {string} detail @param {string} action @param {() => unknown} proceed */
export function confirmFirst(question, detail, action, proceed) {
  const { box, parts } = dialog("confirm");
  fill(parts.question, question);
  fill(parts.detail, detail);
  fill(parts.proceed, action);
  parts.proceed.onclick = () => {
    box.close();
    proceed();
  };
}
