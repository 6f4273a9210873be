// Step 3: the solve, with its progress and its stop button.

import { readingOf } from "./choices.js";
import { byId, element, money, reveal, table, whenChanged } from "./dom.js";
import { messages } from "./messages.js";
import { asRequest, canBook, isPresent } from "./reading.js";
import { solve, stop } from "./server.js";
import { announceReply, state } from "./state.js";
import { addTry } from "./tries.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {import("./server.js").Progress} Progress */
/** @typedef {import("./server.js").Diagnostic} Diagnostic */

/** @type {{of: State, controller: AbortController, progress?: Progress, isStopping?: boolean} | undefined} */
let running;
/** @type {{of: State, errors: Diagnostic[]} | undefined} */
let failed;

/** Those of the last search, as long as it is for the present state. */
export const errorsOfSearch = () => (failed && isPresent(failed.of) ? failed.errors : undefined);

/** It takes the place of any search that is running. */
export async function search() {
  abandon();
  const [origin, controller] = [document.activeElement, new AbortController()];
  const own = (running = /** @type {NonNullable<typeof running>} */ ({ of: state, controller }));
  failed = undefined;
  announceReply();
  const isReadable = await canBook();
  own.of = state;
  const watch = (/** @type {Progress} */ progress) => {
    const isFirst = !own.progress;
    own.progress = progress;
    announceReply();
    if (isFirst && !isTyping(origin)) reveal(byId("stop"));
  };
  const end = isReadable && (await solve(...asRequest(own.of), controller.signal, watch));
  if (running !== own) return;
  running = undefined;
  if (end && "answer" in end) addTry(own.of, end.answer);
  else if (end) failed = { of: own.of, errors: end.errors };
  announceReply();
  if (!isTyping(origin))
    showOutcome(end ? ("answer" in end ? "answer" : "search") : "check", origin);
}

/**
 * Whether the user has gone on to a field since the search began, and must not be taken from there.
 * @param {Element | null} origin
 */
const isTyping = (origin) =>
  document.activeElement !== origin && document.activeElement?.matches("input:not([type=file])");

/** @param {string} step where the outcome stands @param {Element | null} origin what started the search */
function showOutcome(step, origin) {
  const beside = origin?.closest("form, section")?.querySelector(".field-error:not(:empty)");
  if (beside) return beside.scrollIntoView({ block: "center" });
  byId(`${step}-title`).focus();
  byId(`${step}-title`).scrollIntoView();
}

function abandon() {
  running?.controller.abort();
  running = undefined;
}

export function abandonIfForOtherFiles() {
  const contents = (/** @type {State} */ { files }) => readingOf({ files, choices: [] });
  if (!running || contents(running.of) === contents(state)) return;
  abandon();
  const message = "The search was ended, since it was for the earlier files.";
  failed = { of: state, errors: [{ code: "abandoned", severity: "error", message }] };
}

export function stopSearch() {
  if (!running?.progress) return;
  running.isStopping = true;
  // One that still waits for its turn has nothing to keep.
  if (running.progress.seconds === null) abandon();
  else stop(running.progress.id);
  announceReply();
}

export function drawSearch() {
  const [start, halt] = ["solve", "stop"].map((id) => /** @type {HTMLButtonElement} */ (byId(id)));
  const isOutdated = running && !isPresent(running.of);
  start.disabled = Boolean(running) && !isOutdated;
  halt.hidden = !running?.progress;
  halt.disabled = Boolean(running?.isStopping);
  const doing = isOutdated ? "Still searching under your earlier choices…" : "Searching…";
  const status = !running ? "" : running.isStopping ? "Stopping…" : doing;
  if (byId("search-status").textContent !== status) byId("search-status").textContent = status;
  drawErrors(errorsOfSearch());
  drawProgress(running?.progress);
}

const drawErrors = whenChanged((/** @type {Diagnostic[] | undefined} */ errors) =>
  byId("search-trouble").replaceChildren(...messages(errors ?? [], "error")),
);

const drawProgress = whenChanged((/** @type {Progress | undefined} */ progress) =>
  byId("progress").replaceChildren(...(progress ? describeProgress(progress) : [])),
);

/** @param {Progress} progress */
function describeProgress({ seconds, lanes }) {
  const hint = (/** @type {string} */ text) => element("p", { className: "hint" }, text);
  if (seconds === null)
    return [hint("Waiting for the searches of other tabs. Your time limit starts with your turn.")];
  const rows = lanes.map((lane) => [
    lane.name || "All cargo",
    stateOf(lane),
    lane.cost === null ? "" : money(lane.cost, null),
    lane.gap === null
      ? ""
      : `${(100 * lane.gap).toLocaleString("en", { maximumSignificantDigits: 2 })}%`,
  ]);
  const done = lanes.filter((lane) => lane.is_done).length;
  const ofLanes = lanes.length > 1 ? `; lanes done: ${done} of ${lanes.length}` : "";
  const stage = lanes.length === 0 ? "; reading the files" : ofLanes;
  const header = ["Lane", "State", "Best cost so far", "Could still fall by"];
  return [
    hint(`${Math.floor(seconds)} s so far${stage}.`),
    ...(rows.length > 0 ? [table(header, rows, 2)] : []),
  ];
}

/** @param {Progress["lanes"][0]} lane */
function stateOf({ cost, gap, is_done }) {
  if (is_done) return "done";
  if (gap === 0) return "comparing with other bookings";
  return cost === null ? "no booking yet" : "improving";
}
