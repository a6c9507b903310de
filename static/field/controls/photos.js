/** Photos: upright, small, JPEG and without EXIF before they are hashed. */

/** @import { Photo } from "../types.js" */
import { photoBytes } from "../storage/outbox.js";
import { sha256 } from "../storage/sha256.js";
import { live } from "../storage/state.js";
import { button, el, fill, verdict } from "./dom.js";

const LONG_SIDE = 1600;
const MAX_PHOTOS = 20;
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
async function takePhoto(file) {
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

/** @type {Promise<unknown>} */
let shrinking = Promise.resolve();
/** That of the form in view, which may have been redrawn while the camera was open. */
let showTaken = () => {};

/** Resolves once every chosen photo is in its draft. */
export const photosReady = () => shrinking;

/**
 * @param {Record<string, HTMLElement>} parts of the step's form @param {{photos: Photo[]}} draft
 * @param {string[]} earlier hashes that a correction keeps @param {() => void} touched
 */
export function photoPicker(parts, { photos }, earlier, touched) {
  const input = /** @type {HTMLInputElement} */ (parts.file);
  showTaken = () => {
    const taken = photos.map((photo, index) => {
      const remove = () => {
        photos.splice(index, 1);
        showTaken();
      };
      const cross = button("✕", remove, { "aria-label": `Remove photo ${index + 1}` });
      return el("span", { class: "taken" }, thumbnail(photo.hash, photo.bytes), cross);
    });
    fill(parts.photos, ...earlier.map((hash) => thumbnail(hash)), ...taken);
    parts.camera.hidden = earlier.length + photos.length >= MAX_PHOTOS;
  };

  /** @param {File} file */
  async function add(file) {
    touched();
    try {
      const photo = await takePhoto(file);
      if (!photos.some(({ hash }) => hash === photo.hash)) photos.push(photo);
      fill(parts.problem);
      showTaken();
    } catch {
      const remedy = "Take it again with the camera.";
      fill(parts.problem, verdict("warning", "This file cannot be read as a photo.", remedy));
    }
  }

  input.onclick = touched;
  input.onchange = () => {
    const [chosen] = input.files ?? [];
    if (chosen) shrinking = Promise.all([shrinking, add(chosen)]);
    input.value = "";
  };
  showTaken();
}
