// What a choice means: as a setting of the planner, and in the page's words.

import { catalogue } from "./server.js";

/** @typedef {import("./state.js").Choice} Choice */
/** @typedef {import("./state.js").State} State */
/** @typedef {import("./server.js").Settings} Settings */

/** Their choices leave the files' reading as it is. */
const GROUPS_OF_THE_SEARCH = ["search", "caution"];

/** @param {string} name */
export const controlOf = (name) =>
  /** @type {import("./server.js").Control} */ (catalogue.controls.find((it) => it.key === name));

/** @param {Choice} a @param {Choice} b */
export const isSame = (a, b) => a.name === b.name && a.value === b.value;

/**
 * Whether it is a price or a count of a what-if.
 * @param {Choice} choice
 */
export const isAmendment = (choice) => controlOf(choice.name).kind === "amendment";

/** @param {Choice} choice */
const isOfTheReading = (choice) =>
  !isAmendment(choice) && !GROUPS_OF_THE_SEARCH.includes(controlOf(choice.name).group ?? "");

/**
 * A text that is the same for states under which the files give the same lanes and prices.
 * @param {Pick<State, "files" | "choices">} state
 */
export const readingOf = ({ files, choices }) =>
  JSON.stringify([files.map((it) => it.kind + it.digest).sort(), choices.filter(isOfTheReading)]);

/**
 * A role stands before its first "=", and a price or count after its last.
 * @param {Choice} choice
 */
export function halves({ name, value }) {
  const text = value ?? "";
  const place = controlOf(name).kind === "amendment" ? text.lastIndexOf("=") : text.indexOf("=");
  return [text.slice(0, place), text.slice(place + 1)];
}

/** @param {Choice} choice @param {Choice} old */
export function replaces(choice, old) {
  if (choice.name !== old.name) return false;
  const [[left, right], [oldLeft, oldRight]] = [halves(choice), halves(old)];
  const { kind, holds, choices } = controlOf(choice.name);
  const standsAlone = choices.some(([value]) => value === choice.value || value === old.value);
  if (kind === "role") return left === oldLeft || (right !== "" && right === oldRight);
  if (kind === "amendment" || holds === "table") return left === oldLeft;
  return holds !== "list" || standsAlone || isSame(choice, old);
}

/** @param {Settings} settings @returns {Choice[]} */
export const fromSettings = (settings) =>
  Object.entries(settings).flatMap(([name, value]) => {
    const entries =
      controlOf(name).holds === "table"
        ? Object.entries(Object(value)).map((entry) => entry.join("="))
        : [value].flat();
    return entries.map((entry) => ({ name, value: entry === true ? null : String(entry) }));
  });

/** @param {Choice[]} all @returns {Settings} */
export function asSettings(all) {
  const names = [...new Set(all.map(({ name }) => name))];
  const own = (/** @type {string} */ name) => all.filter((choice) => choice.name === name);
  return Object.fromEntries(names.map((name) => [name, valueOf(own(name))]));
}

/** @param {Choice[]} own the choices for one setting */
function valueOf(own) {
  const { kind, holds } = controlOf(own[0].name);
  const texts = own.map(({ value }) => value ?? "");
  // What is no number stays text: a percentage, or something for stochpack to refuse.
  const number = (/** @type {string} */ text) => (Number.isFinite(+text) ? +text : text);
  if (kind === "switch") return true;
  if (holds === "list") return texts;
  if (holds === "number") return number(texts[0]);
  if (holds !== "table") return texts.join(",");
  const entries = own.map(halves);
  return Object.fromEntries(
    kind === "amendment" ? entries.map(([type, price]) => [type, number(price)]) : entries,
  );
}

/** @param {string} role */
export const roleLabel = (role) => catalogue.role_labels[role] ?? role.replaceAll("_", " ");

/** @param {Choice} choice */
export function describe(choice) {
  const { kind, label, of, choices } = controlOf(choice.name);
  const [left, right] = halves(choice);
  const listed = choices.find(([value]) => value === choice.value)?.[1];
  if (kind === "switch" || choice.name === "book") return label;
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
    ? `${label} “${choice.value}”`
    : `${label}: ${listed ?? choice.value}`;
}

/**
 * A booking's counts have one description, and go together.
 * @param {Choice[]} choices
 */
export const describeAll = (choices) => [...new Set(choices.map(describe))];
