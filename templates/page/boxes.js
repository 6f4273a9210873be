// The boxes that take files, and the names under which their files go.

import { controlOf } from "./choices.js";

/** @typedef {import("./state.js").Given} Given */

/**
 * By their kind, with the groups of choices that say how to read their files.
 * @type {Record<string, {label: string, groups: string[], takesSeveral?: boolean}>}
 */
export const BOXES = {
  shipments: {
    label: "Shipments",
    groups: ["selection", "cargo", "loading", "waiting", "departure", "notation"],
    takesSeveral: true,
  },
  rates: { label: "Rates", groups: ["prices", "notation"] },
  carriers: { label: "Carriers", groups: [], takesSeveral: true },
  contracts: { label: "Contracts", groups: [] },
  spot_index: { label: "Spot index", groups: [] },
  history: { label: "History", groups: [], takesSeveral: true },
  settings: { label: "Saved settings", groups: [] },
};

/** @param {string} kind */
export const isMainBox = (kind) => kind === "shipments" || kind === "rates";

/** @param {import("./state.js").Choice} choice @param {string} kind */
export function isAbout(choice, kind) {
  const { of, group } = controlOf(choice.name);
  return of === kind || choice.name === `${kind}_sheet` || BOXES[kind].groups.includes(group ?? "");
}

/**
 * Different files get different names, also where letter case does not count. Otherwise neither a
 * message nor the command could tell them apart.
 * @param {Given[]} files
 */
export function named(files) {
  /** @type {Map<string, string>} */
  const digestOf = new Map();
  return files.map((given) => {
    const isFree = (/** @type {string} */ name) =>
      (digestOf.get(name.toLowerCase()) ?? given.digest) === given.digest;
    let name = given.file.name;
    for (let number = 2; !isFree(name); number++)
      name = given.file.name.replace(/(\.[^.]*)?$/, `-${number}$1`);
    digestOf.set(name.toLowerCase(), given.digest);
    return { ...given, name };
  });
}

/** @param {Given[]} files @param {string} kind */
export const namesIn = (files, kind) =>
  named(files)
    .filter((given) => given.kind === kind)
    .map(({ name }) => name)
    .join(", ");
