// The two questions: what to book ahead, and the next departure's loads.

import { controlOf } from "./choices.js";

/** @typedef {Pick<import("./state.js").State, "files" | "choices">} Asked */

/** The kinds of file, and the groups of choices, that only one of them takes. */
const OWN = {
  plan: ["contracts", "spot_index", "tender", "caution"],
  load: ["history", "departure"],
};

/** @param {Asked} asked */
export const jobOf = ({ choices }) =>
  choices.some(({ name }) => name === "job") ? "load" : "plan";

/**
 * Without what is for the other question. That stays in the state, for when the user goes back.
 * @param {Asked} asked
 * @returns {Asked}
 */
export function inUse(asked) {
  const others = OWN[jobOf(asked) === "plan" ? "load" : "plan"];
  const isOthers = (/** @type {import("./state.js").Choice} */ { name }) =>
    others.includes(controlOf(name).group ?? controlOf(name).of ?? "");
  return {
    files: asked.files.filter(({ kind }) => !others.includes(kind)),
    choices: asked.choices.filter((choice) => !isOthers(choice)),
  };
}
