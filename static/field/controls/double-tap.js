/**
 * The second tap of a double tap must not press what the first one brought under the finger: the next
 * step's button, a stop's answer, another tick. Quick taps on controls that stay put all count.
 */

/** From lifting to touching again. Too short to read something new and aim at it. */
const SOON_MS = 400;
/** About a gloved fingertip. */
const NEAR_PX = 48;

/** @param {{x: number, y: number}} point */
function controlAt({ x, y }) {
  const element = document.elementFromPoint(x, y)?.closest("a, button, input, label, summary, textarea");
  // One element may serve twice, as Start and then Stop, or as the way back from two screens.
  return element && { element, meaning: `${element.textContent} ${element.getAttribute("href")}` };
}

export function guardAgainstDoubleTaps() {
  // By the events' own times: a busy tablet handles them late.
  let [touchedAt, liftedAt, tappedAt, byMouse] = [0, 0, 0, false];
  /** @type {{x: number, y: number, element: Element, meaning: string} | null} */
  let pressed = null;

  /** @param {MouseEvent} event `detail` counts a mouse's clicks, and is 0 for the keyboard */
  function isStray({ x, y, detail }) {
    const pause = touchedAt - tappedAt; // below 0 for the click that a label passes on to its input
    const soon = byMouse ? detail > 1 : detail > 0 && pause > 0 && pause < SOON_MS;
    if (!pressed || !soon || Math.hypot(x - pressed.x, y - pressed.y) > NEAR_PX) return false;
    const there = controlAt(pressed);
    return there?.element !== pressed.element || there.meaning !== pressed.meaning;
  }

  /** @param {MouseEvent} event */
  function guard(event) {
    if (isStray(event)) {
      event.preventDefault();
      event.stopPropagation();
    } else if (event.type === "click") {
      const control = controlAt(event);
      pressed = control ? { x: event.x, y: event.y, ...control } : null;
    }
    if (event.type === "click") tappedAt = liftedAt;
  }

  addEventListener("pointerdown", ({ timeStamp, pointerType }) => {
    [touchedAt, byMouse] = [timeStamp, pointerType === "mouse"];
  });
  addEventListener("pointerup", ({ timeStamp }) => {
    liftedAt = timeStamp;
  });
  addEventListener("mousedown", guard, { capture: true }); // it would move the focus, and raise the keypad
  addEventListener("click", guard, { capture: true });
}
