/** Photos: upright, small, JPEG and without EXIF before they are hashed. */

/** @import { Photo } from "./types.js" */
import { el } from "./dom.js";
import { photoBytes } from "./outbox.js";
import { sha256 } from "./sha256.js";
import { live } from "./state.js";

const LONG_SIDE = 1600;
const [EXIF, PHOTOSHOP, START_OF_SCAN] = [0xe1, 0xed, 0xda];

/** Safari's canvas writes an EXIF segment of its own. @param {Uint8Array<ArrayBuffer>} jpeg */
function withoutExif(jpeg) {
  const parts = [jpeg.subarray(0, 2)];
  let at = 2;
  while (jpeg[at] === 0xff && jpeg[at + 1] !== START_OF_SCAN) {
    const end = at + 2 + jpeg[at + 2] * 256 + jpeg[at + 3];
    if (![EXIF, PHOTOSHOP].includes(jpeg[at + 1])) parts.push(jpeg.subarray(at, end));
    at = end;
  }
  return new Blob([...parts, jpeg.subarray(at)]).arrayBuffer();
}

/** Rejects if the browser cannot read the file as a picture. @param {File} file @returns {Promise<Photo>} */
export async function takePhoto(file) {
  const image = el("img", { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(1, LONG_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((side) => Math.ceil(side * scale));
  const canvas = el("canvas", { width, height });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, width, height);
  pen.drawImage(image, 0, 0, width, height);
  /** @type {Blob | null} */
  const encoded = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.8));
  if (!encoded) throw new Error("The picture could not be encoded.");
  const bytes = await withoutExif(new Uint8Array(await encoded.arrayBuffer()));
  return { hash: sha256(new Uint8Array(bytes)), bytes };
}

/** From the tablet if it is here, else from the server. @param {string} hash @param {ArrayBuffer} [given] */
export function thumbnail(hash, given) {
  const image = el("img", { alt: "Photo" });
  const frame = el("span", { class: "thumbnail" }, image);
  const absent = () => frame.replaceChildren(el("small", {}, "Photo not here"));
  image.onerror = absent;
  image.onload = () => URL.revokeObjectURL(image.src);
  Promise.resolve(given ?? photoBytes(hash)).then((bytes) => {
    if (bytes) image.src = URL.createObjectURL(new Blob([bytes], { type: "image/jpeg" }));
    else if (live.reachable) image.src = `/photos/${hash}?thumbnail`;
    else absent();
  }, absent);
  return frame;
}
