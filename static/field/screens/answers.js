/** What a step's answers come to: a verdict as they are typed, and records when they are saved. */

/** @import { Stop, Task, Values } from "../types.js" */
import { judge, readBy } from "../judge/record.js";
import { cautiousNow, now } from "../storage/clock.js";
import { groupBars, numbersOf } from "../storage/job.js";
import { readAnswers } from "./proof-form.js";

/**
 * Read and judge what is typed, once for each group of bars with the same earlier record.
 * @param {Task} task @param {Values} raw
 */
export function assess(task, raw) {
  const { job, step, bars, original } = task;
  const groups = groupBars(bars, (bar) => String(readBy(step.id, bar.steps).map(({ id }) => id)));
  const at = original?.at ?? (step.id === "proof" ? cautiousNow() : now());
  const judgeAll = (/** @type {Values} */ values) =>
    groups.map((group) =>
      judge(
        job,
        { kind: step.id, values, at, bars: numbersOf(bars) },
        group[0].steps,
        group[0].cure?.cured_at,
      ),
    );
  const typed = readAnswers(task, step.fields, raw, numbersOf(bars)).values;
  // The cartridge's times are asked for only once it is known that the catalogue has none.
  const timesOpen =
    step.id === "inject" && ["product", "temperature_c", "moisture"].some((name) => !(name in typed));
  const applying = new Set(judgeAll(typed).flatMap((judged) => judged.fields));
  const fields = step.fields.filter(
    (field) => applying.has(field) && !(timesOpen && field.when.includes("no-times")),
  );
  const { values, errors } = readAnswers(task, fields, raw, numbersOf(bars));
  const judged = judgeAll(values);
  /** @type {Stop[]} */
  const lines = judged.flatMap((each, index) =>
    each.lines.map((line) => ({ ...line, bars: numbersOf(groups[index]) })),
  );
  lines.sort((a, b) => Number(b.verdict === "fail") - Number(a.verdict === "fail"));
  return { fields, values, errors, lines, rulings: judged[0].rulings };
}

/**
 * The records to make. Bars at different attempts cannot share one.
 * @param {Task} task @param {Values} values @param {Values} extras
 */
export function recordsFor({ job, step, bars, original }, values, extras) {
  const common = {
    kind: step.id,
    values,
    note: extras.note ?? "",
    reason: extras.reason ?? "",
    photos: extras.photos,
  };
  if (original) {
    const { id: replaces, attempt, revision = job.pack.revision, plan = null } = original;
    return [{ ...common, replaces, attempt, revision, plan, bars: extras.bars ?? original.bars }];
  }
  const attemptOf = (/** @type {Task["bars"][0]} */ bar) =>
    bar.attempt + (step.id === "drill" && bar.steps.drill ? 1 : 0);
  const plan = step.id === "proof" ? job.pack.test.plan : null;
  return groupBars(bars, attemptOf).map((group) => ({
    ...common,
    plan,
    bars: numbersOf(group),
    attempt: attemptOf(group[0]),
  }));
}
