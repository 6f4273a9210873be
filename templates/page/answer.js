// Step 4: the report, the downloads, and each answer beside the earlier ones.

import { allChosen, describe, isAmendment, isSame } from "./choices.js";
import { byId, element, money, table } from "./dom.js";
import { files } from "./files.js";
import { messages } from "./messages.js";
import { address } from "./server.js";
import { drawTerms } from "./what-if.js";

/** @typedef {import("./server.js").Answer} Answer */
/** @typedef {import("./choices.js").Choice} Choice */
/** @typedef {{files: Map<string, File[]>, choices: Choice[]}} Asked */
/** @typedef {Asked & {brief: Answer["brief"]}} Try */

/**
 * The answers for the present files, the newest last.
 * @type {Try[]}
 */
let tries = [];
let reportsShown = 0;

/** @param {Answer} answer @param {Asked} asked */
export function showAnswer(answer, asked) {
  const jobOf = (/** @type {Asked} */ it) => it.choices.find(({ name }) => name === "job")?.value;
  const comparable = tries.filter(
    (old) => old.files === asked.files && jobOf(old) === jobOf(asked),
  );
  tries = [...comparable, { ...asked, brief: answer.brief }];
  byId("tries").replaceChildren(...(tries.length > 1 ? [drawTries()] : []));
  byId("answer-doubts").replaceChildren(...messages(answer.diagnostics, "warning"));
  showReport(answer.contents);
  offerDownloads(answer);
  drawTerms(answer.brief);
  byId("command").textContent = answer.command;
  byId("copied").textContent = "";
  markIfStale();
  byId("answer-title").focus();
  byId("answer-title").scrollIntoView();
}

/** An answer for other files is hidden, and one for other choices is marked. */
export function markIfStale() {
  const last = tries.at(-1);
  byId("answer").hidden = last?.files !== files;
  byId("stale").hidden = changes(last?.choices ?? [], allChosen()).length === 0;
  // Its figures would not be the ones that are solved.
  const [before, now] = [last?.choices ?? [], allChosen()].map((choices) =>
    choices.filter((choice) => !isAmendment(choice)),
  );
  byId("what-if").hidden = changes(before, now).length > 0 || last?.brief.lanes.length === 0;
}

export function copyCommand() {
  navigator.clipboard.writeText(byId("command").textContent ?? "").then(
    () => (byId("copied").textContent = "Copied."),
    () =>
      (byId("copied").textContent =
        "The browser did not allow it. Select the command, and copy it yourself."),
  );
}

/** @param {Choice[]} before @param {Choice[]} after */
function changes(before, after) {
  const beyond = (/** @type {Choice[]} */ own, /** @type {Choice[]} */ other) =>
    own.filter((choice) => !other.some((it) => isSame(choice, it)));
  const added = beyond(after, before);
  const subject = (/** @type {Choice} */ { name, value }) =>
    `${name} ${value?.includes("=") ? value.slice(0, value.lastIndexOf("=")) : ""}`;
  const undone = beyond(before, after).filter(
    (old) => !added.some((choice) => subject(choice) === subject(old)),
  );
  return [
    ...new Set([...added.map(describe), ...undone.map((choice) => `Undone: ${describe(choice)}`)]),
  ];
}

function drawTries() {
  const [first, last] = [tries[0].brief, tries[tries.length - 1].brief];
  // Costs for a week and for a month cannot be compared, but their years can.
  const isYearly = tries.some(({ brief }) => brief.period !== last.period);
  const costOf = (/** @type {Answer["brief"]} */ brief) =>
    isYearly ? brief.cost_a_year : brief.cost;
  const rows = tries.map(({ choices, brief }, place) => {
    const [cost, firstCost] = [costOf(brief), costOf(first)];
    const change = cost === null || firstCost === null || place === 0 ? null : cost - firstCost;
    return [
      place === 0
        ? "First answer"
        : changes(tries[place - 1].choices, choices).join("; ") || "No change",
      (brief.booking?.replaceAll(" × ", "\u00a0×\u00a0") ?? "no booking") +
        (brief.is_cut_short ? " (stopped early)" : ""),
      cost === null ? "" : money(cost, brief.currency),
      change === null ? "" : (change < 0 ? "−" : "+") + money(Math.abs(change), null, cost ?? 0),
    ];
  });
  return table(
    [
      "What you changed",
      "Booking",
      isYearly ? "Cost a year" : `Cost per ${last.period}`,
      "Against the first",
    ],
    rows,
    2,
  );
}

/** @param {string} contents markup in which the server has escaped the user's text */
function showReport(contents) {
  byId("report").innerHTML = contents;
  byId("headline").replaceChildren(...byId("report").querySelectorAll(":scope > header"));
  // A module runs once for each address.
  if (document.getElementById("loads-data")) import(address(`loads.js?${++reportsShown}`));
}

/** @param {Answer} answer */
function offerDownloads({ report, loads_xlsx, loads_csv, left_behind, settings }) {
  /** @param {string} label @param {string} download @param {BlobPart} contents */
  const link = (label, download, contents) => {
    const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
    return element("a", { className: "download", download, href }, label);
  };
  const links = left_behind
    ? [
        link("Download the list for printing", "list.html", report),
        link("Download what stays behind", "left.xlsx", decoded(left_behind)),
      ]
    : [link("Download the report", "plan.html", report)];
  if (loads_xlsx)
    links.push(link("Download the loads for Excel", "loads.xlsx", decoded(loads_xlsx)));
  if (loads_csv) links.push(link("Download the loads as CSV", "loads.csv", decoded(loads_csv)));
  links.push(link("Download the settings", "settings.toml", settings));
  byId("downloads")
    .querySelectorAll("a")
    .forEach((old) => URL.revokeObjectURL(old.href));
  byId("downloads").replaceChildren(...links);
}

/** @param {string} base64 */
function decoded(base64) {
  const letters = atob(base64);
  return new Uint8Array(letters.length).map((_, place) => letters.charCodeAt(place));
}
