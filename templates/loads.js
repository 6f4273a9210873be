// @ts-check
"use strict";

// Draws one scenario's loads. Names and ids only ever become text nodes, never markup.

/** @typedef {[volume: number, id: string | number]} Piece */
/** @typedef {[type: number, booked: boolean, pieces: Piece[]]} Bin */
/** @typedef {{name: string, summary: string, bins: Bin[]}} Scenario */
/** @typedef {{types: [string, number, number][], unit: string, first: number, scenarios: Scenario[]}} Loads */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Loads} */
const loads = JSON.parse(byId("loads-data").textContent ?? "");
const picker = /** @type {HTMLSelectElement} */ (byId("picker"));
const widest = Math.max(...loads.types.map((type) => type[1]));

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
function element(tag, className, children) {
  const made = document.createElement(tag);
  made.className = className;
  children.forEach((child) => made.append(child));
  return made;
}

/** @param {number} volume */
const volumeText = (volume) => `${Number(volume.toPrecision(7))} ${loads.unit}`.trim();

/** @param {Piece} piece */
const pieceName = ([, id]) => (typeof id === "number" ? `item ${id}` : id);

/** @param {Piece} piece */
const pieceText = (piece) => `${pieceName(piece)} (${volumeText(piece[0])})`;

/** @param {Bin} bin @param {string} title */
function drawBin([type, booked, pieces], title) {
  const [name, room] = loads.types[type];
  const load = pieces.reduce((sum, piece) => sum + piece[0], 0);
  const blocks = pieces.map((piece) => {
    const block = element("span", "", [element("i", "", [pieceName(piece)])]);
    block.style.width = `${(100 * piece[0]) / room}%`;
    block.title = pieceText(piece);
    return block;
  });
  const hold = element("span", "hold", blocks);
  hold.style.width = `${(100 * room) / widest}%`;
  const caption = `${title} ${name}, ${booked ? "booked" : "spot"}: ${volumeText(load)} of ${volumeText(room)}`;
  const contents = element("p", "", [pieces.map(pieceText).join(", ") || "Empty, and paid for."]);
  return element("details", booked ? "bin" : "bin spot", [element("summary", "", [caption, hold]), contents]);
}

/** @param {number} index */
function show(index) {
  picker.selectedIndex = Math.max(0, Math.min(index, loads.scenarios.length - 1));
  const { name, summary, bins } = loads.scenarios[picker.selectedIndex];
  const drawn = bins.map((bin, number) => drawBin(bin, `${number + 1}.`));
  loads.types.forEach(([, , booked], type) => {
    const empty = booked - bins.filter((bin) => bin[0] === type && bin[1]).length;
    if (empty > 0) drawn.push(drawBin([type, true, []], `${empty} empty`));
  });
  byId("summary").textContent = `${name}: ${summary}`;
  byId("bins").replaceChildren(element("div", "", drawn));
}

loads.scenarios.forEach((scenario) => picker.add(new Option(scenario.name)));
picker.addEventListener("change", () => show(picker.selectedIndex));
byId("previous").addEventListener("click", () => show(picker.selectedIndex - 1));
byId("next").addEventListener("click", () => show(picker.selectedIndex + 1));
show(loads.first);
