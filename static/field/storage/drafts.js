/** What is typed into a step before it is saved: how it starts, how it is read, and what carries over. */

/** @import { Field, Job, Photo, Task, Values, Work } from "../types.js" */
import { DIAL_OF } from "../judge/gauges.js";
import { isCored } from "../judge/hole.js";
import { isSpecified } from "../judge/names.js";
import { HOUR, readBars, readDate, readNumber, show, showBars } from "../text.js";
import { kept } from "./state.js";

/**
 * `raw` is by field name, with "note", "reason" and "bars".
 * @typedef {{raw: Values, carried: string[], photos: Photo[], touched: number}} Draft
 */

/** An old temperature or tick must not pass for a fresh one. */
const STALE_MS = HOUR;

/** Photos stay in memory; the typing also outlives a reload. @type {Map<string, Draft>} */
const drafts = new Map();

/** @param {Task} task */
function keyOf({ job, step, bars, original, draft }) {
  const about = original?.id ?? draft ?? (step.id === "proof" ? bars[0].number : "");
  return ["draft", kept.user?.id, job.pack.code, step.id, about].join(":");
}

/** @param {Task} task @returns {Draft} */
export function draftOf(task) {
  const key = keyOf(task);
  const typed = sessionStorage.getItem(key);
  const found = drafts.get(key) ?? { photos: [], ...JSON.parse(typed ?? "{}") };
  return Math.abs(Date.now() - found.touched) < STALE_MS
    ? found
    : { photos: found.photos, touched: 0, ...begin(task) };
}

/** @param {Task} task @param {Draft} draft */
export function keepDraft(task, draft) {
  draft.touched = Date.now();
  drafts.set(keyOf(task), draft);
  try {
    sessionStorage.setItem(keyOf(task), JSON.stringify({ ...draft, photos: [] }));
  } catch {
    // It is still in memory.
  }
}

/** @param {Task} task */
export function dropDraft(task) {
  drafts.delete(keyOf(task));
  sessionStorage.removeItem(keyOf(task));
}

/**
 * A lot belongs to its adhesive, and a drill's settings to their connection.
 * @param {Job} job @param {string} kind
 */
const carryKey = ({ product }, kind) => (kind === "inject" ? `inject:${product.id}` : kind);

/** A record as its form held it. @param {Task["step"]} step @param {Work} record @returns {Values} */
function typedIn(step, { values, bars, note = "" }) {
  const filled = step.fields.filter((field) => field.name in values);
  const raw = filled.map((field) => [field.name, rawOf(field, values[DIAL_OF[field.name]] ?? values[field.name])]);
  return { ...Object.fromEntries(raw), bars: showBars(bars), note };
}

/** After an undo, the form starts from what was saved. @param {Task} task @param {Work} record @param {Photo[]} photos */
export function restoreDraft(task, record, photos) {
  const asked = task.original ? { reason: record.reason } : { bar: String(record.bars[0]) };
  keepDraft(task, { raw: { ...typedIn(task.step, record), ...asked }, carried: [], photos, touched: 0 });
}

/** @param {Task} task */
function begin({ job, step, original, draft }) {
  if (draft) return { raw: {}, carried: [] };
  if (original) return { raw: typedIn(step, original), carried: [] };
  const drilling = step.id === "drill";
  const last = drilling
    ? job.records.findLast(({ kind }) => kind === "drill")?.values
    : kept.carried[carryKey(job, step.id)];
  const carried = step.fields.filter((field) => field.carry && last?.[field.name] !== undefined);
  /** @type {Values} */
  const raw = Object.fromEntries(carried.map((field) => [field.name, rawOf(field, last?.[field.name])]));
  if (drilling && !last) {
    const { drilling: method, drilling_aid: aided } = job.pack.spec;
    // An aid earns a smaller cover, so the crew must claim it. A core rig's stand is one.
    Object.assign(raw, { drilling: method, aid: isCored(method) || (aided ? undefined : false) });
  }
  return { raw, carried: carried.map((field) => field.name) };
}

/** The settings to keep once these values are saved. @param {Task} task @param {Values} values */
export function carriedAfter({ job, step, original }, values) {
  const other = step.id === "inject" && !isSpecified(job.product, values.product ?? "");
  if (original || other || step.id === "drill") return kept.carried;
  const settings = step.fields
    .filter((field) => field.carry && field.name in values)
    .map(({ name }) => [name, values[name]]);
  return { ...kept.carried, [carryKey(job, step.id)]: Object.fromEntries(settings) };
}

/** @param {Field} field @param {any} value */
function rawOf({ kind }, value) {
  if (kind === "passes") return Array(Math.floor(value)).fill(true);
  if (kind === "readings") return value.map((/** @type {number[]} */ pair) => pair.map(String));
  if (kind === "month" && value.length === 7) return `${value.slice(5)}/${value.slice(0, 4)}`;
  return kind === "number" ? String(value) : kind === "bars" ? showBars(value) : value;
}

/** @param {Field} field @param {string} text */
function numberIn({ low, high, unit }, text) {
  const value = readNumber(text);
  if (value < low || value > high)
    throw new RangeError(`Type a figure from ${show(low)} to ${show(high)} ${unit}`.trim().concat("."));
  return value;
}

/**
 * Undefined where nothing is entered. Throws RangeError.
 * @param {Field} field @param {any} raw @param {number[]} bars
 */
function readField(field, raw, bars) {
  const { kind } = field;
  if (kind === "signature") return raw;
  if (kind === "tick") return raw === true;
  if (kind === "passes") return (raw ?? []).filter(Boolean).length;
  if (kind === "flag") return field.required ? raw : raw || undefined;
  if (kind === "readings") {
    /** @type {string[][]} */
    const pairs = (raw ?? []).filter((/** @type {string[]} */ pair) => pair.join("").trim());
    return pairs.length ? pairs.map((pair) => pair.map((text) => numberIn(field, text))) : undefined;
  }
  if (!raw?.trim()) return undefined;
  if (kind === "number") return numberIn(field, raw);
  if (kind === "month" || kind === "date") return readDate(raw);
  return kind === "bars" ? readBars(raw, bars) : raw.trim();
}

/** @param {Field[]} fields @param {Values} raw @param {number[]} bars */
export function readValues(fields, raw, bars) {
  /** @type {{values: Values, errors: Record<string, string>}} */
  const read = { values: {}, errors: {} };
  for (const field of fields) {
    try {
      const value = readField(field, raw[field.name], bars);
      if (value !== undefined) read.values[field.name] = value;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      read.errors[field.name] = error.message;
    }
  }
  return read;
}
