// The one state: the user's files and choices. Every request is made from it, and the screen is drawn
// from it and from the replies. It is replaced at each change, and never changed in place.

/**
 * One setting, or one entry of its list or table. A switch has no value, and a table's entry has
 * its own name and an "=" in front.
 * @typedef {{name: string, value: string | null}} Choice
 */
/**
 * A file in the box of its `kind`. Files with the same `digest` have the same bytes.
 * @typedef {{kind: string, file: File, digest: string, isExample: boolean}} Given
 */
/** @typedef {{label: string, run: () => void}} Action */
/**
 * What a change did beyond the obvious, with the state that undoes it. It is old once the user has
 * gone on, and then has what the change had left.
 * @typedef {{text: string, actions: Action[], before: State, isRefusal?: boolean, oldSince?: State}}
 *   Notice
 */
/** @typedef {{files: Given[], choices: Choice[], notice: Notice | null}} State */

/** @type {State} */
export let state = { files: [], choices: [], notice: null };

/** It sends "change" when the state has changed, and "reply" when stochpack has something new. */
export const events = new EventTarget();

/** @param {Partial<State>} next */
export function change(next) {
  state = { ...state, ...next };
  events.dispatchEvent(new Event("change"));
}

export const announceReply = () => events.dispatchEvent(new Event("reply"));

/** @param {string} text why nothing was changed */
export const refuse = (text) =>
  change({ notice: { text, actions: [], before: state, isRefusal: true } });

/** @param {string} name */
export const chosen = (name) => state.choices.find((choice) => choice.name === name);

/** @param {string} kind */
export const filesOf = (kind) => state.files.filter((given) => given.kind === kind);
