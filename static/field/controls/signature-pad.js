/** The signature pad, for the field screen and the office page. siteapp/qa/signatures.py checks its strokes. */

/** @typedef {number[][][]} Strokes each a list of [x, y] */

const [WIDTH, HEIGHT] = [600, 200];
const MAX_POINTS = 5000;
const LEAST_INK = 40;

/** A tap is no signature. @param {Strokes} strokes */
export function isSignature(strokes) {
  const lengths = strokes.flatMap((stroke) =>
    stroke.slice(1).map(([x, y], index) => Math.abs(x - stroke[index][0]) + Math.abs(y - stroke[index][1])),
  );
  return lengths.reduce((sum, length) => sum + length, 0) >= LEAST_INK;
}

/**
 * Makes a canvas of class "signature" take a finger's strokes.
 * @param {HTMLCanvasElement} canvas @param {Strokes} drawn what it starts with
 * @param {(strokes: Strokes) => void} changed
 */
export function signaturePad(canvas, drawn, changed) {
  Object.assign(canvas, { width: WIDTH, height: HEIGHT });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  let strokes = drawn.map((stroke) => [...stroke]);

  function redraw() {
    pen.clearRect(0, 0, WIDTH, HEIGHT);
    Object.assign(pen, { lineWidth: 3, lineCap: "round", lineJoin: "round", strokeStyle: "#111a23" });
    for (const stroke of strokes) pen.stroke(new Path2D(`M${stroke.join("L")}`));
  }

  /** @param {PointerEvent} event */
  function extend({ type, offsetX, offsetY }) {
    if (strokes.flat().length >= MAX_POINTS) return;
    /** @type {(at: number, shown: number, size: number) => number} */
    const scaled = (at, shown, size) => Math.round(Math.min(Math.max(at / shown, 0), 1) * size);
    if (type === "pointerdown") strokes.push([]);
    strokes.at(-1)?.push([scaled(offsetX, canvas.clientWidth, WIDTH), scaled(offsetY, canvas.clientHeight, HEIGHT)]);
    redraw();
    changed(strokes.map((stroke) => [...stroke]));
  }

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    extend(event);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (canvas.hasPointerCapture(event.pointerId)) extend(event);
  });
  redraw();
  return {
    clear() {
      strokes = [];
      redraw();
      changed([]);
    },
  };
}
