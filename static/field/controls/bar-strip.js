/**
 * The strip of numbered bars. One tap picks a bar, a second the range up to it, and later ones add or drop.
 */

/** @import { Job } from "../types.js" */
import { numbersOf, stateOf } from "../storage/job.js";
import { readBars, showBars } from "../text.js";
import { button, el, fill, renew, view } from "./dom.js";

/** @typedef {{bars: number[], taps: number}} Selection */

/** For bars and for whole connections. @type {Record<string, string>} */
export const STATES = {
  "to-do": "To do",
  "in-progress": "In progress",
  curing: "Curing",
  cured: "Cured",
  tested: "Tested",
  held: "On hold",
  abandoned: "Abandoned",
  "to-test": "To test",
  ready: "Ready to sign",
  "signed-here": "Not yet released",
  lapsed: "Sign again",
  signed: "Signed",
  withdrawn: "Withdrawn",
};

/** @param {Selection} selection @param {number} tapped @param {number[]} known @returns {Selection} */
function afterTap({ bars, taps }, tapped, known) {
  if (taps === 0) return { bars: [tapped], taps: 1 };
  const [from, to] = [bars[0], tapped].sort((a, b) => a - b);
  const wanted = (/** @type {number} */ bar) =>
    taps === 1 ? from <= bar && bar <= to : bars.includes(bar) !== (bar === tapped);
  const chosen = known.filter(wanted);
  return chosen.length ? { bars: chosen, taps: 2 } : { bars, taps: 0 };
}

/** @param {(selection: Selection) => void} select */
export function barStrip(select) {
  const { node, parts } = view("bars");
  const range = /** @type {HTMLInputElement} */ (parts.range);
  /**
   * Chips are kept between drawings, so that focus and scrolling stay put.
   * @type {Map<number, HTMLButtonElement>}
   */
  let chips = new Map();
  /** @type {Selection} */
  let selection = { bars: [], taps: 0 };
  /** @type {number[]} */
  let known = [];

  parts.all.onclick = () => select({ bars: known, taps: 0 });
  range.onchange = () => {
    range.blur();
    try {
      select({ bars: readBars(range.value, known), taps: 2 });
      reveal(chips.get(selection.bars[0]));
    } catch (error) {
      range.value = showBars(selection.bars);
      fill(parts.hint, el("span", { class: "problem" }, /** @type {Error} */ (error).message));
    }
  };

  /** Scrolls the strip alone, never the page. @param {HTMLElement | undefined} chip */
  const reveal = (chip) => chip && parts.chips.scrollTo(chip.offsetLeft - 30, chip.offsetTop - 30);

  /** @param {Job} job @param {Selection} chosen */
  function draw(job, chosen) {
    [selection, known] = [chosen, numbersOf(job.bars.filter((bar) => !bar.abandoned))];
    if ([...chips.keys()].join() !== numbersOf(job.bars).join()) {
      const chip = (/** @type {number} */ bar) =>
        button(String(bar), () => select(afterTap(selection, bar, known)), {
          class: "chip",
          "data-bar": bar,
        });
      chips = new Map(job.bars.map(({ number }) => [number, chip(number)]));
      fill(parts.chips, ...chips.values());
    }
    const picked = new Set(chosen.bars);
    for (const bar of job.bars) {
      const [chip, state] = [/** @type {HTMLButtonElement} */ (chips.get(bar.number)), stateOf(bar)];
      const pressed = String(picked.has(bar.number));
      if (chip.dataset.state === state && chip.getAttribute("aria-pressed") === pressed) continue;
      chip.dataset.state = state;
      chip.disabled = bar.abandoned;
      chip.setAttribute("aria-pressed", pressed);
      chip.setAttribute("aria-label", `Bar ${bar.number}: ${job.pack.left_out?.includes(bar.number) ? "Left out" : STATES[state]}`);
    }
    if (document.activeElement !== range && range.value !== showBars(chosen.bars)) {
      range.value = showBars(chosen.bars);
      if (chosen.taps === 0) requestAnimationFrame(() => reveal(chips.get(chosen.bars[0])));
    }
    const hints = [
      "Tap a bar to choose it alone.",
      "Tap another bar to choose the range.",
      "Tap a bar to add or drop it.",
    ];
    renew(parts.hint, known.length > 1 && hints[chosen.taps]);
  }
  return { node, draw };
}
