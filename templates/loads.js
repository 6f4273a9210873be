// @ts-check
"use strict";

// Draws one scenario's loads. Names and ids only ever become text nodes, never markup.

/** @typedef {[volume: number, weight: number, id: string | number, copies: number, kind: string, demands: number[]]} Piece */
/** @typedef {[type: number, booked: boolean, room: number, pieces: Piece[]]} Bin */
/** @typedef {[type: number, empty: number, missing: number]} Idle */
/** @typedef {{name: string, summary: string, bins: Bin[], idle: Idle[], loose: Piece[]}} Scenario */
/** @typedef {[name: string, volume: number, payload: number | null, limits: (number | null)[]]} Type */
/** @typedef {{types: Type[], resources: string[], units: [string, string], first: number, scenarios: Scenario[]}} Loads */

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

/** @param {string} unit @returns {(amount: number) => string} */
const inUnit = (unit) => (amount) =>
  `${amount.toLocaleString("en", { maximumSignificantDigits: 7 })} ${unit}`.trim();
const [volumeText, weightText] = loads.units.map(inUnit);
const plainText = inUnit("");
const weightLabel = loads.units[1] ? "" : "weight ";

/** @param {number} volume @param {number} weight */
const loadText = (volume, weight) =>
  volumeText(volume) + (weight > 0 ? `, ${weightLabel}${weightText(weight)}` : "");

/** @param {Piece} piece */
const pieceName = ([, , id, copies]) =>
  (copies > 1 ? `${copies} × ` : "") + (typeof id === "number" ? `item ${id}` : id);

/** @param {Piece} piece */
function pieceText(piece) {
  const [volume, weight, , copies, itsClass, demands] = piece;
  const taken = demands.map(
    (amount, it) => amount && `${loads.resources[it]} ${plainText(amount)}`,
  );
  const load = [loadText(volume, weight), ...taken].filter(Boolean).join(", ");
  return `${pieceName(piece)} (${itsClass && `${itsClass}; `}${load}${copies > 1 ? " each" : ""})`;
}

/** @param {Piece[]} pieces @param {(piece: Piece) => number} amount */
const total = (pieces, amount) => pieces.reduce((sum, piece) => sum + amount(piece) * piece[3], 0);

/** Their volume and weight. @param {Piece[]} pieces */
const totals = (pieces) => [total(pieces, (it) => it[0]), total(pieces, (it) => it[1])];

/** @param {HTMLElement} node @param {number} share */
function withWidth(node, share) {
  node.style.width = `${100 * Math.min(share, 1)}%`;
  return node;
}

/** A bar of pieces, which opens to list them.
 * @param {string} kind @param {string} caption @param {number} room @param {Piece[]} pieces @param {Node[]} below */
function drawBar(kind, caption, room, pieces, below) {
  const blocks = pieces.map((piece) => {
    const block = element("span", "", [element("i", "", [pieceName(piece)])]);
    block.title = pieceText(piece);
    return withWidth(block, (piece[0] * piece[3]) / room);
  });
  const bar = withWidth(
    element("span", "bar", [element("span", "hold", blocks), ...below]),
    room / widest,
  );
  const contents = element("p", "", [
    pieces.map(pieceText).join(", ") || "Booked, but without cargo.",
  ]);
  return element("details", `bin ${kind}`, [element("summary", "", [caption, bar]), contents]);
}

/** @param {Bin} bin @param {number} position */
function drawBin([type, booked, room, pieces], position) {
  const [name, , payload, limits] = loads.types[type];
  const [volume, weight] = totals(pieces);
  const stage = booked ? "booked" : "spot";
  let caption = `${position + 1}. ${name}, ${stage}: ${volumeText(volume)} of ${volumeText(room)}`;
  if (weight > 0)
    caption +=
      `; ${weightLabel}${weightText(weight)}` + (payload ? ` of ${weightText(payload)}` : "");
  const shares = payload && weight > 0 ? [weight / payload] : [];
  limits.forEach((limit, resource) => {
    if (!limit) return;
    const taken = total(pieces, (piece) => piece[5][resource]);
    caption += `; ${loads.resources[resource]} ${plainText(taken)} of ${plainText(limit)}`;
    shares.push(taken / limit);
  });
  const gauges = shares.map((share) => withWidth(element("span", "gauge", []), share));
  return drawBar(stage, caption, room, pieces, gauges);
}

/** @param {Idle} idle */
function drawIdle([type, empty, missing]) {
  const [name, room] = loads.types[type];
  const bars = [];
  if (empty > 0) bars.push(drawBar("booked", `${empty} × ${name}, booked: empty`, room, [], []));
  if (missing > 0)
    bars.push(drawBar("missing", `${missing} × ${name}, booked: did not turn up`, room, [], []));
  return bars;
}

/** @param {Piece[]} pieces */
function drawLoose(pieces) {
  const [volume, weight] = totals(pieces);
  return pieces.length
    ? [drawBar("loose", `Loose: ${loadText(volume, weight)}`, volume, pieces, [])]
    : [];
}

/** @param {number} index */
function show(index) {
  picker.selectedIndex = Math.max(0, Math.min(index, loads.scenarios.length - 1));
  const { name, summary, bins, idle, loose } = loads.scenarios[picker.selectedIndex];
  const drawn = [...bins.map(drawBin), ...drawLoose(loose), ...idle.flatMap(drawIdle)];
  byId("summary").textContent = `${name}: ${summary}`;
  byId("bins").replaceChildren(element("div", "", drawn));
}

loads.scenarios.forEach((scenario) => picker.add(new Option(scenario.name)));
picker.addEventListener("change", () => show(picker.selectedIndex));
byId("previous").addEventListener("click", () => show(picker.selectedIndex - 1));
byId("next").addEventListener("click", () => show(picker.selectedIndex + 1));
show(loads.first);
