// Changing the choices. Whatever a change takes away with it is told, and can be undone.

import { describeAll, isAmendment, readingOf, replaces } from "./choices.js";
import { change, state } from "./state.js";

/** @typedef {import("./state.js").Choice} Choice */
/** @typedef {import("./state.js").State} State */

/**
 * @param {Partial<Pick<State, "files" | "choices">>} edited
 * @param {string[]} sentences what there is to tell
 * @param {import("./state.js").Action[]} actions what the user may have meant instead
 */
export function edit(edited, sentences = [], actions = []) {
  const next = { ...state, ...edited };
  // A price or a count is for one reading: it would hide a new surcharge, or be taken for a month's.
  const outdated = readingOf(next) === readingOf(state) ? [] : next.choices.filter(isAmendment);
  const told = [...sentences];
  if (outdated.length > 0) {
    next.choices = next.choices.filter((choice) => !isAmendment(choice));
    told.push(`The what-if was for the earlier figures, and is dropped: ${inWords(outdated)}.`);
  }
  next.notice = told.length > 0 ? { text: told.join(" "), actions, before: state } : oldNotice();
  change(next);
}

/** The notice, for after the user has gone on. */
export function oldNotice() {
  const notice = state.notice?.isRefusal ? state.notice.before.notice : state.notice;
  return notice && !notice.oldSince ? { ...notice, oldSince: state } : notice;
}

/** @param {Choice[]} choices */
export const inWords = (choices) => describeAll(choices).join("; ");

/** @param {Choice[]} added */
export function choose(...added) {
  /** @param {Choice[]} all @param {Choice} choice */
  const add = (all, choice) => [...all.filter((old) => !replaces(choice, old)), choice];
  edit({ choices: added.reduce(add, state.choices) });
}

/** @param {(choice: Choice) => boolean} isUnwanted @param {string[]} sentences */
export const forget = (isUnwanted, ...sentences) =>
  edit({ choices: state.choices.filter((choice) => !isUnwanted(choice)) }, sentences);

/**
 * Gives a setting this one value, or none if it is empty.
 * @param {string} name @param {string} value
 */
export function set(name, value) {
  const others = state.choices.filter((choice) => choice.name !== name);
  edit({ choices: value ? [...others, { name, value }] : others });
}
