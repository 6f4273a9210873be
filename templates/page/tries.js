// Each answer with the state that it is for, and the table that compares them.

import { BOXES, namesIn } from "./boxes.js";
import { describe, isSame } from "./choices.js";
import { money, table } from "./dom.js";
import { inUse, jobOf } from "./jobs.js";
import { state } from "./state.js";

/** @typedef {import("./server.js").Answer} Answer */
/** @typedef {import("./state.js").Choice} Choice */
/** @typedef {Pick<import("./state.js").State, "files" | "choices">} Asked */
/**
 * Only the last of a series keeps its whole `answer`, which may be large.
 * @typedef {Asked & {brief: Answer["brief"], answer?: Answer}} Try
 */

/**
 * The newest is last.
 * @type {Try[]}
 */
let tries = [];

/**
 * A booking is not compared with a week's loading, nor the example with the user's own files.
 * @param {Asked} asked
 */
const seriesOf = (asked) => `${asked.files.some((it) => it.isExample)} ${jobOf(asked)}`;

/** Those that the present state's answer would be compared with. */
export const comparableTries = () => tries.filter((it) => seriesOf(it) === seriesOf(state));

/** @param {Asked} asked @param {Answer} answer */
export function addTry({ files, choices }, answer) {
  const own = { files, choices, brief: answer.brief, answer };
  const earlier = tries.map((it) =>
    seriesOf(it) === seriesOf(own) ? { ...it, answer: undefined } : it,
  );
  tries = [...earlier, own];
}

/** @param {Asked} before @param {Asked} after */
export const changes = (before, after) => [
  ...Object.keys(BOXES).flatMap((kind) => changeOfFiles(before, after, kind)),
  ...changesOfChoices(before.choices, after.choices),
];

/** @param {Asked} before @param {Asked} after @param {string} kind */
function changeOfFiles(before, after, kind) {
  const [old, now] = [before, after].map(({ files }) => ({
    names: namesIn(files, kind),
    digests: files
      .filter((it) => it.kind === kind)
      .map((it) => it.digest)
      .join(" "),
  }));
  if (old.digests === now.digests) return [];
  const what = old.names === now.names ? `a new ${now.names}` : now.names || "none";
  return [`${BOXES[kind].label}: ${what}`];
}

/** @param {Choice[]} before @param {Choice[]} after */
function changesOfChoices(before, after) {
  const beyond = (/** @type {Choice[]} */ own, /** @type {Choice[]} */ other) =>
    own.filter((choice) => !other.some((it) => isSame(choice, it)));
  const added = beyond(after, before);
  const subject = (/** @type {Choice} */ { name, value }) =>
    `${name} ${value?.includes("=") ? value.slice(0, value.lastIndexOf("=")) : ""}`;
  const undone = beyond(before, after).filter(
    (old) => !added.some((choice) => subject(choice) === subject(old)),
  );
  return new Set([
    ...added.map(describe),
    ...undone.map((choice) => `Undone: ${describe(choice)}`),
  ]);
}

/** @param {Try[]} series */
export function comparison(series) {
  const last = series[series.length - 1].brief;
  // Costs for a week and for a month cannot be compared, but their years can.
  const isYearly = series.some(({ brief }) => brief.period !== last.period);
  const costOf = (/** @type {Answer["brief"]} */ brief) =>
    isYearly ? brief.cost_a_year : brief.cost;
  const first = series[0].brief;
  const rows = series.map((own, place) => {
    const { brief } = own;
    const [cost, firstCost] = [costOf(brief), costOf(first)];
    const isComparable = place > 0 && brief.currency === first.currency;
    const change = cost === null || firstCost === null || !isComparable ? null : cost - firstCost;
    return [
      place === 0
        ? "First answer"
        : changes(inUse(series[place - 1]), inUse(own)).join("; ") || "No change",
      (brief.booking?.replaceAll(" × ", "\u00a0×\u00a0") ?? "no booking") +
        (brief.is_cut_short ? " (stopped early)" : ""),
      cost === null ? "" : money(cost, brief.currency),
      change === null ? "" : (change < 0 ? "−" : "+") + money(Math.abs(change), null, cost ?? 0),
    ];
  });
  const ofCost = isYearly ? "Cost a year" : `Cost per ${last.period}`;
  return table(["What you changed", "Booking", ofCost, "Against the first"], rows, 2);
}
