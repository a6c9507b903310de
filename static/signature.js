// The signature pad. It keeps its strokes as JSON in the form's hidden field.

const canvas = document.querySelector("canvas.signature");
const field = document.querySelector("input[name=signature]");
if (canvas instanceof HTMLCanvasElement && field instanceof HTMLInputElement) signaturePad(canvas, field);

/**
 * @param {HTMLCanvasElement} canvas
 * @param {HTMLInputElement} field
 */
function signaturePad(canvas, field) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  /** @type {number[][][]} */
  let strokes = JSON.parse(field.value || "[]");

  function redraw() {
    field.value = JSON.stringify(strokes);
    pen.clearRect(0, 0, canvas.width, canvas.height);
    Object.assign(pen, { lineWidth: 3, lineCap: "round", lineJoin: "round", strokeStyle: "#111a23" });
    for (const stroke of strokes) pen.stroke(new Path2D(`M${stroke.join("L")}`));
  }

  /** @param {PointerEvent} event */
  function extend({ offsetX, offsetY }) {
    /** @type {(at: number, shown: number, size: number) => number} */
    const scaled = (at, shown, size) => Math.round(Math.min(Math.max(at / shown, 0), 1) * size);
    const x = scaled(offsetX, canvas.clientWidth, canvas.width);
    strokes.at(-1)?.push([x, scaled(offsetY, canvas.clientHeight, canvas.height)]);
    redraw();
  }

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    strokes.push([]);
    extend(event);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (canvas.hasPointerCapture(event.pointerId)) extend(event);
  });
  document.getElementById("clear-signature")?.addEventListener("click", () => {
    strokes = [];
    redraw();
  });
  redraw();
}
