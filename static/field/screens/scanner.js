/** The in-app scanner. It takes a tag's code from a QR, and never follows an address. */

/** @import { Screen } from "../types.js" */
import { el, fill, verdict, view } from "../controls/dom.js";
import { codeInTag, readCode } from "../text.js";

const FRAME_MS = 120;
const LONG_SIDE = 1000;

/** @param {unknown} error */
function whyNoCamera(error) {
  if (!isSecureContext) return "The camera needs HTTPS.";
  const name = error instanceof Error ? error.name : "";
  return name === "NotAllowedError"
    ? "The camera is not allowed. Allow it in the browser's settings."
    : "No camera could be started.";
}

/** @returns {Screen} */
export function scanScreen() {
  const { node, parts } = view("scan");
  const video = /** @type {HTMLVideoElement} */ (parts.video);
  const typed = /** @type {HTMLInputElement} */ (parts.code);
  /** @type {MediaStream | undefined} */
  let stream;
  let left = false;
  const open = (/** @type {string} */ code) => location.replace(`#/c/${code}`);

  function leave() {
    left = true;
    for (const track of stream?.getTracks() ?? []) track.stop();
  }

  /** @param {MediaStreamTrack} track */
  function offerTorch(track) {
    let torch = false;
    parts.torch.hidden = !("torch" in (track.getCapabilities?.() ?? {}));
    parts.torch.onclick = () => {
      torch = !torch;
      parts.torch.setAttribute("aria-pressed", String(torch));
      track
        .applyConstraints({ advanced: [/** @type {MediaTrackConstraintSet} */ ({ torch })] })
        .catch(() => {});
    };
  }

  async function watch() {
    stream = await navigator.mediaDevices.getUserMedia({
      video: { facingMode: "environment", width: { ideal: 1280 } },
    });
    if (left) return leave();
    const { default: decode } = await import("../../vendor/qr/decode.js");
    video.srcObject = stream;
    await video.play();
    offerTorch(stream.getVideoTracks()[0]);
    const canvas = el("canvas", {});
    const pen = /** @type {CanvasRenderingContext2D} */ (
      canvas.getContext("2d", { willReadFrequently: true })
    );
    for (; !left; await new Promise((resolve) => setTimeout(resolve, FRAME_MS))) {
      const scale = Math.min(1, LONG_SIDE / Math.max(video.videoWidth, video.videoHeight));
      [canvas.width, canvas.height] = [video.videoWidth * scale, video.videoHeight * scale];
      try {
        pen.drawImage(video, 0, 0, canvas.width, canvas.height);
        const code = codeInTag(decode(pen.getImageData(0, 0, canvas.width, canvas.height)));
        if (code) return open(code);
        if (!parts.says.querySelector("[data-state]"))
          fill(parts.says, verdict("warning", "This QR is not a siteapp tag.", "It was not opened."));
      } catch {
        // No QR in this frame.
      }
    }
  }

  watch().catch((error) => {
    parts.camera.hidden = true;
    fill(parts.says, verdict("warning", whyNoCamera(error), "Type the code from the tag instead."));
  });
  parts.form.onsubmit = (event) => {
    event.preventDefault();
    const code = readCode(typed.value);
    parts.problem.hidden = code !== null;
    if (code) open(code);
  };
  return { title: "Tag", back: "#/", node, leave };
}
