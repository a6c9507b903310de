// Small aids for the office pages, which all work without them, bar the drawn signature.

for (const input of document.querySelectorAll("input[name=time_zone]")) {
  if (input instanceof HTMLInputElement) input.value ||= Intl.DateTimeFormat().resolvedOptions().timeZone;
}

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || !target.dataset.ticksAll) return;
  for (const box of target.form?.querySelectorAll(`input[name="${target.dataset.ticksAll}"]`) ?? []) {
    if (box instanceof HTMLInputElement) box.checked = target.checked;
  }
});

document.addEventListener("click", ({ target }) => {
  const menu = document.querySelector(".menu[open]");
  if (target instanceof Node && !menu?.contains(target)) menu?.removeAttribute("open");
});

const working = document.getElementById("working");
document.addEventListener("submit", ({ target }) => {
  if (target instanceof Element && target.matches("[data-slow]")) working?.removeAttribute("hidden");
});
addEventListener("pageshow", () => working?.setAttribute("hidden", ""));

// A page that refreshes itself must not look current once the server is out of reach.
const stale = document.getElementById("out-of-date");
document.addEventListener("htmx:error", () => stale?.removeAttribute("hidden"));
document.addEventListener("htmx:after:swap", () => stale?.setAttribute("hidden", ""));

const tab = document.querySelector(".tabs [aria-current]");
if (tab instanceof HTMLElement) tab.parentElement?.scrollTo(tab.offsetLeft - (innerWidth - tab.offsetWidth) / 2, 0);

document.querySelector("[aria-invalid=true], .form-problem")?.scrollIntoView({ block: "center" });
