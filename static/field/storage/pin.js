/** A PIN is kept only as a salted scrypt hash, which also seals the key that resumes its owner's session. */

/** @import { Lock } from "../people.js" */
import { sha256 } from "./sha256.js";
import { newId } from "./state.js";

/** Stored locks depend on these. Not the browser's own PBKDF2, which plain HTTP lacks. */
const SCRYPT = { N: 2 ** 15, r: 8, p: 1, dkLen: 64 };

/** @param {string} pin @param {string} salt */
async function stretch(pin, salt) {
  const { scryptAsync } = await import("../../vendor/hashes/scrypt.js");
  const bytes = await scryptAsync(pin, salt, SCRYPT);
  return { check: sha256(bytes.slice(0, 32)), pad: bytes.slice(32) };
}

/** Seals and opens alike. Each lock has a new salt, so no pad serves twice. @param {string} hex @param {Uint8Array} pad */
const masked = (hex, pad) =>
  hex.replace(/../g, (pair, at) => (Number.parseInt(pair, 16) ^ pad[at / 2]).toString(16).padStart(2, "0"));

/** Why this cannot be a PIN; "" if it can. @param {string} pin */
export function faultOf(pin) {
  if (!/^\d{4,8}$/.test(pin)) return "A PIN has 4 to 8 digits.";
  const obvious = /^(\d)\1+$/.test(pin) || "01234567890 09876543210".includes(pin);
  return obvious ? "That is too easy to guess. Choose other digits." : "";
}

/** @param {string} pin @param {string} key @returns {Promise<Lock>} */
export async function makeLock(pin, key) {
  const salt = newId();
  const { check, pad } = await stretch(pin, salt);
  return { salt, check, sealed: masked(key, pad), stamp: sha256(new TextEncoder().encode(key)), wrong: 0 };
}

/** The key, or null for a wrong PIN. @param {Lock} lock @param {string} pin */
export async function openLock(lock, pin) {
  const { check, pad } = await stretch(pin, lock.salt);
  return check === lock.check ? masked(lock.sealed, pad) : null;
}
