// The office's sign page. It sends the form itself, so that a failure never costs the drawn signature.

import { signaturePad } from "./field/controls/signature-pad.js";

function start() {
  const form = document.querySelector("form[data-signer]");
  const canvas = form?.querySelector("canvas.signature");
  const field = form?.querySelector("input[name=signature]");
  if (!(form instanceof HTMLFormElement && canvas instanceof HTMLCanvasElement && field instanceof HTMLInputElement)) return;
  // An unsent signature outlasts a reload, and a spell in which nothing here can be signed.
  const key = `unsent-signature ${form.dataset.signer} ${location.href}`;
  field.value ||= sessionStorage.getItem(key) ?? "[]";
  const pad = signaturePad(canvas, JSON.parse(field.value), (strokes) => {
    field.value = JSON.stringify(strokes);
    sessionStorage.removeItem(key);
  });
  document.getElementById("clear-signature")?.addEventListener("click", pad.clear);

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    sessionStorage.setItem(key, field.value);
    const warning = document.getElementById("not-sent");
    warning?.setAttribute("hidden", "");
    form.inert = true;
    try {
      await send(form, key);
    } catch {
      form.inert = false;
      warning?.removeAttribute("hidden");
    }
  });
}

/** Throws unless the server signed, or said why not. @param {HTMLFormElement} form @param {string} key */
async function send(form, key) {
  const response = await fetch(location.href, {
    method: "POST",
    body: new FormData(form),
    headers: { Accept: "application/json" },
    redirect: "error",
    signal: AbortSignal.timeout(60_000),
  });
  if (response.ok) {
    const { next } = await response.json();
    sessionStorage.removeItem(key);
    return location.assign(next);
  }
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("main");
  if (response.status !== 422 || !fresh) throw new Error(response.statusText);
  document.querySelector("main")?.replaceWith(fresh);
  scrollTo(0, 0);
  start();
}

start();
