// Asking stochpack what it understands of the state.

import { named } from "./boxes.js";
import { asSettings } from "./choices.js";
import { inUse } from "./jobs.js";
import { read } from "./server.js";
import { announceReply, filesOf, state } from "./state.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {import("./server.js").Understanding} Understanding */

/**
 * The last reply, and the state that it is for.
 * @type {{of: State, understanding: Understanding} | undefined}
 */
export let reading;
/** @type {{of: State, controller: AbortController, ended: Promise<void>} | undefined} */
let underWay;

/**
 * @param {State} of
 * @returns {[import("./server.js").Upload[], import("./server.js").Settings]}
 */
export function asRequest(of) {
  const { files, choices } = inUse(of);
  // Names are given over all files, so that they are those in the boxes.
  const sent = named(of.files).filter((_, place) => files.includes(of.files[place]));
  return [sent, asSettings(choices)];
}

/** @param {State} other */
export const isPresent = (other) => other.files === state.files && other.choices === state.choices;

export const isUpToDate = () => reading !== undefined && isPresent(reading.of);

/** @param {string} name what the file of saved settings has for this setting */
export const savedValue = (name) =>
  filesOf("settings").length > 0 ? reading?.understanding.saved[name] : undefined;

/** One reading runs at a time. That of other choices goes on, since it parses the files for the next. */
export function readIfChanged() {
  if (underWay && underWay.of.files !== state.files) underWay.controller.abort();
  if (underWay || isUpToDate() || filesOf("shipments").length === 0) return;
  const [of, controller] = [state, new AbortController()];
  const ended = read(...asRequest(of), controller.signal).then((reply) => {
    underWay = undefined;
    if (isPresent(of)) reading = { of, understanding: withKnownTables(reply, of) };
    readIfChanged();
    announceReply();
  });
  underWay = { of, controller, ended };
}

/**
 * A setting that is refused stops the reading before any table is found.
 * @param {Understanding} reply @param {State} of
 */
function withKnownTables(reply, of) {
  const known = reading?.of.files === of.files ? reading.understanding.tables : [];
  return reply.tables.length > 0 ? reply : { ...reply, tables: known };
}

/** Whether the present state can be booked for. One that could not be is read again, as stochpack may have been busy. */
export async function canBook() {
  if (reading?.understanding.diagnostics.some(({ code }) => code === "failure")) {
    reading = undefined;
    readIfChanged();
  }
  while (underWay) await underWay.ended;
  return isUpToDate() && Boolean(reading?.understanding.intake);
}
