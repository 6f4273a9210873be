// What the user has chosen, as flags of `stochpack plan`, and the page's words for each.

import { catalogue } from "./server.js";

/** @typedef {import("./server.js").Flag} Flag */

/** Their choices leave the files' reading as it is. */
const GROUPS_OF_THE_SEARCH = ["search", "caution"];

/** @type {Flag[]} */
let flags = [];
/** It sends "change". */
export const choices = new EventTarget();

export const allChosen = () => flags;

/** @param {string} name */
export const chosen = (name) => flags.find((flag) => flag.name === name);

/** @param {string} name */
export const controlOf = (name) =>
  /** @type {import("./server.js").Control} */ (catalogue.flags.find((it) => it.flag === name));

/** @param {Flag} a @param {Flag} b */
export const isSame = (a, b) => a.name === b.name && a.value === b.value;

/** @param {Flag} flag */
export const isAmendment = (flag) => controlOf(flag.name).kind === "amendment";

/** @param {Flag[]} added */
export const choose = (...added) =>
  update(added.reduce((all, flag) => [...all.filter((old) => !replaces(flag, old)), flag], flags));

/** @param {(flag: Flag) => boolean} isUnwanted */
export const forget = (isUnwanted) => update(flags.filter((flag) => !isUnwanted(flag)));

/**
 * A price or a count is for one reading: it would hide a new surcharge, or be taken for a month's.
 * @param {Flag[]} next
 */
function update(next) {
  const reading = (/** @type {Flag[]} */ all) =>
    JSON.stringify(
      all.filter(
        (flag) =>
          !isAmendment(flag) && !GROUPS_OF_THE_SEARCH.includes(controlOf(flag.name).group ?? ""),
      ),
    );
  flags = reading(next) === reading(flags) ? next : next.filter((flag) => !isAmendment(flag));
  choices.dispatchEvent(new Event("change"));
}

/**
 * A role stands before its first "=", and a price or count after its last.
 * @param {Flag} flag
 */
function halves({ name, value }) {
  const text = value ?? "";
  const place = controlOf(name).kind === "amendment" ? text.lastIndexOf("=") : text.indexOf("=");
  return [text.slice(0, place), text.slice(place + 1)];
}

/** @param {Flag} flag @param {Flag} old */
function replaces(flag, old) {
  if (flag.name !== old.name) return false;
  const [[left, right], [oldLeft, oldRight]] = [halves(flag), halves(old)];
  const { kind, of, choices } = controlOf(flag.name);
  const standsAlone = choices.some(([value]) => value === flag.value || value === old.value);
  if (kind === "role") return left === oldLeft || (right !== "" && right === oldRight);
  if (kind === "amendment") return left === oldLeft;
  const mayRepeat = kind === "filter" || kind === "columns" || (kind === "sheet" && !of);
  return !mayRepeat || standsAlone || isSame(flag, old);
}

/** @param {string} role */
export const roleLabel = (role) => catalogue.role_labels[role] ?? role.replaceAll("_", " ");

/** @param {Flag} flag */
export function describe(flag) {
  const { kind, label, of, choices } = controlOf(flag.name);
  const [left, right] = halves(flag);
  const listed = choices.find(([value]) => value === flag.value)?.[1];
  if (kind === "switch" || flag.name === "book") return label;
  if (kind === "amendment") return `${label}: ${left} = ${right}`;
  if (kind === "role")
    return right ? `Read “${right}” as ${roleLabel(left)}` : `No ${roleLabel(left)} in the ${of}`;
  if (kind === "filter") {
    const [verb, column] = left.endsWith("!")
      ? ["Leave out", left.slice(0, -1)]
      : ["Keep only", left];
    return `${verb} ${of === "rates" ? "rates with " : ""}${column} ${right ? `“${right}”` : "empty"}`;
  }
  return kind === "columns" && !listed
    ? `${label} “${flag.value}”`
    : `${label}: ${listed ?? flag.value}`;
}
