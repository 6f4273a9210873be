// The prices, the usable share and the booking of an answer, as figures to change.
//
// A box shows the user's own figure if the state has one, and else the one that stochpack found.

import { halves, isAmendment, readingOf } from "./choices.js";
import { textField } from "./controls.js";
import { byId, element, table } from "./dom.js";
import { choose, forget } from "./edits.js";
import { errorPlace, following, switchInput, textInput } from "./fields.js";
import { state } from "./state.js";
import { comparableTries } from "./tries.js";

/** @typedef {import("./state.js").Choice} Choice */
/** @typedef {import("./server.js").Terms} Terms */
/** @typedef {import("./tries.js").Try} Try */

/**
 * The answers that have the present lanes and rates, the newest first.
 * @type {Try[]}
 */
let answers = [];

export function addWhatIf() {
  byId("what-if-share").append(textField("usable", "what-if-usable"));
  byId("terms").after(errorPlace("contract_price", "spot_price", "book"));
}

export function drawWhatIf() {
  const reading = readingOf(state);
  answers = comparableTries()
    .filter((it) => readingOf(it) === reading)
    .reverse();
  const brief = answers[0]?.brief;
  byId("what-if").hidden = !brief?.lanes.length;
  const goBack = /** @type {HTMLButtonElement} */ (byId("go-back"));
  goBack.disabled = !state.choices.some(isAmendment);
  if (brief) drawTerms(brief);
}

/** What the boxes were drawn for. They stay as long as they can, since the user may be typing in one. */
let outlineDrawn = "";

/** @param {Try["brief"]} brief */
function drawTerms(brief) {
  const outline = JSON.stringify(brief, ["lanes", "types", "key", "period", "currency"]);
  if (outline === outlineDrawn) return;
  outlineDrawn = outline;
  const { lanes, period, currency } = brief;
  const unit = currency ? ` (${currency})` : "";
  const header = ["Container", `Contract price${unit}`, `Spot price${unit}`, `Book per ${period}`];
  const drawn = lanes
    .filter(({ types }) => types.length > 0)
    .flatMap(({ name, types }) => drawLane(name, types, header));
  byId("terms").replaceChildren(...drawn);
}

/** @param {Choice} choice @param {string} name @param {string} key */
const isFor = (choice, name, key) => choice.name === name && halves(choice)[0] === key;

/**
 * The user's own figure for a type of container.
 * @param {string} name the setting @param {string} key the type
 */
function own(name, key) {
  const choice = state.choices.find((it) => isFor(it, name, key));
  return choice && halves(choice)[1];
}

/**
 * The figure in the newest answer for which the user had given none.
 * @param {string} name the setting @param {string} key the type
 */
function found(name, key) {
  const answer = answers.find(({ choices }) => !choices.some((it) => isFor(it, name, key)));
  const terms = answer?.brief.lanes.flatMap(({ types }) => types).find((it) => it.key === key);
  const figure =
    terms?.[name === "book" ? "booked" : /** @type {"contract_price" | "spot_price"} */ (name)];
  // A sum of decimals may be off in its last binary digits.
  return typeof figure === "number" ? String(Number(figure.toPrecision(12))) : "";
}

/**
 * One error stands below all the lanes, so a box with no figure in it is marked too.
 * @type {typeof textInput}
 */
function figureBox(looks, read, write) {
  const box = textInput(looks, read, write);
  return following(box, () => (box.ariaInvalid = `${!(Number(read()) >= 0)}`));
}

/** @param {string} name @param {string} key @param {string} label */
function priceBox(name, key, label) {
  const write = (/** @type {string} */ text) =>
    text === "" || text === found(name, key)
      ? forget((choice) => isFor(choice, name, key))
      : choose({ name, value: `${key}=${text}` });
  const looks = { ariaLabel: `${label}: ${key}`, placeholder: "none" };
  return figureBox(looks, () => own(name, key) ?? found(name, key), write);
}

/** @param {string} lane @param {Terms[]} types @param {string[]} header */
function drawLane(lane, types, header) {
  const keys = types.map(({ key }) => key);
  const countOf = (/** @type {string} */ key) => own("book", key) ?? found("book", key);
  /** The booking that the boxes show, but for one type. @param {string} [changed] @param {string} [text] */
  const book = (changed, text) =>
    choose(
      ...keys.map((key) => ({
        name: "book",
        value: `${key}=${(key === changed ? text : countOf(key)) || 0}`,
      })),
    );
  const isOfLane = (/** @type {Choice} */ choice) => keys.some((key) => isFor(choice, "book", key));
  const rows = types.map(({ name, key }) => [
    name,
    priceBox("contract_price", key, "Contract price"),
    priceBox("spot_price", key, "Spot price"),
    figureBox(
      { ariaLabel: `Book: ${key}`, inputMode: "numeric" },
      () => countOf(key),
      (text) => book(key, text),
    ),
  ]);
  const { labelled } = switchInput(
    "Price this booking, instead of finding the best",
    () => state.choices.some(isOfLane),
    (isOn) => (isOn ? book() : forget(isOfLane)),
  );
  return [...(lane ? [element("h3", {}, lane)] : []), table(header, rows, 1), labelled];
}
