/**
 * Takes a plain tap as the finger lifts. The browser's click comes only after it has played the tap
 * through as a mouse, which is a quarter of the wait on a slow tablet. Any doubtful touch is left to it.
 */

const LONGEST_MS = 400;
const FURTHEST_PX = 8;
/** A touch this soon after scrolling may only have been meant to stop it. */
const AT_REST_MS = 200;

let scrolledAt = -Infinity;
addEventListener("scroll", ({ timeStamp }) => {
  scrolledAt = timeStamp;
});

/** @param {HTMLElement} target @param {() => void} action */
export function onTap(target, action) {
  /** @type {PointerEvent | null} */
  let down = null;
  target.onclick = action;
  target.onpointerdown = (event) => {
    down = event.isPrimary ? event : null;
  };
  target.onpointermove = ({ clientX, clientY }) => {
    if (down && Math.hypot(clientX - down.clientX, clientY - down.clientY) > FURTHEST_PX) down = null;
  };
  target.onpointercancel = () => {
    down = null;
  };
  target.addEventListener("touchend", (event) => {
    const began = down?.timeStamp;
    down = null;
    if (!began || event.timeStamp - began > LONGEST_MS || began - scrolledAt < AT_REST_MS) return;
    // What is being typed takes effect only when the browser moves the focus away.
    if (!event.cancelable || event.touches.length || document.activeElement?.matches(":read-write")) return;
    event.preventDefault(); // no click follows, so none can land on the next step
    action();
  });
}
