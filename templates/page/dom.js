// Making elements. Strings only ever become text nodes, never markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, unknown>} properties @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} className @param {string} label @param {() => void} onclick */
export const button = (className, label, onclick) =>
  element("button", { type: "button", className, onclick }, label);

/** @param {string} label @param {HTMLElement} input */
export const field = (label, input) =>
  element("label", { className: "field" }, element("span", {}, label), input);

/**
 * @param {string} id @param {string[][]} options pairs of a value and its label
 * @param {string} value @param {(value: string) => void} pick
 */
export function list(id, options, value, pick) {
  const select = element(
    "select",
    { id },
    ...options.map(([value, label]) => element("option", { value }, label)),
  );
  select.value = value;
  // The arrow keys change a closed list at every step. That counts only on Enter, or on leaving it.
  let [isBrowsing, isPending] = [false, false];
  const settle = () => {
    if (!isPending) return;
    isPending = false;
    pick(select.value);
  };
  select.onkeydown = ({ key, altKey }) => {
    isBrowsing = !altKey && key !== " ";
    if (key === "Enter") settle();
  };
  select.onkeyup = select.onpointerdown = () => void (isBrowsing = false);
  select.onchange = () => {
    isPending = true;
    if (!isBrowsing) settle();
  };
  select.onblur = settle;
  return select;
}

/**
 * @param {string[]} header @param {(Node | string)[][]} rows
 * @param {number} textColumns those after them hold numbers
 */
export function table(header, rows, textColumns) {
  /** @param {"th" | "td"} tag @param {(Node | string)[]} cells */
  const row = (tag, cells) =>
    element(
      "tr",
      {},
      ...cells.map((cell, place) =>
        element(tag, { className: place < textColumns ? "" : "number" }, cell),
      ),
    );
  const body = element("tbody", {}, ...rows.map((cells) => row("td", cells)));
  return element(
    "div",
    { className: "table" },
    element("table", {}, element("thead", {}, row("th", header)), body),
  );
}

/**
 * Moves to a control, wherever it is folded away.
 * @param {HTMLElement} control
 */
export function reveal(control) {
  control.closest("details")?.setAttribute("open", "");
  control.scrollIntoView({ block: "center" });
  control.focus();
}

/**
 * Draws anew, and leaves the keyboard where it was, or else at `fallback`.
 * @param {() => void} draw
 * @param {HTMLElement} fallback
 */
export function keepingFocus(draw, fallback) {
  const focused = document.activeElement;
  draw();
  if (focused && !focused.isConnected) {
    const twin = document.getElementById(focused.id);
    (twin ?? fallback).focus({ preventScroll: !twin });
  }
}

/**
 * @param {number} amount
 * @param {string | null} currency
 * @param {number} scale the figure that decides the decimals
 */
export function money(amount, currency, scale = amount) {
  const digits = Math.abs(scale) >= 1000 ? 0 : 2;
  const figure = amount.toLocaleString("en", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return currency ? `${figure} ${currency}` : figure;
}
