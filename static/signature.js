// The office's sign page. The pad keeps its strokes as JSON in the form's hidden field.

import { signaturePad } from "./field/controls/signature-pad.js";

const canvas = document.querySelector("canvas.signature");
const field = document.querySelector("input[name=signature]");
if (canvas instanceof HTMLCanvasElement && field instanceof HTMLInputElement) {
  const pad = signaturePad(canvas, JSON.parse(field.value || "[]"), (strokes) => {
    field.value = JSON.stringify(strokes);
  });
  document.getElementById("clear-signature")?.addEventListener("click", pad.clear);
}
