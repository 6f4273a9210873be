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
 * Draws only if an argument is another than the last time, so that what stays is not disturbed.
 * @template {unknown[]} Arguments
 * @param {(...all: Arguments) => void} draw
 * @returns {(...all: Arguments) => void}
 */
export function whenChanged(draw) {
  /** @type {Arguments | undefined} */
  let last;
  return (...all) => {
    if (last?.every((old, place) => old === all[place])) return;
    last = all;
    draw(...all);
  };
}

/**
 * Puts off drawing while a button is pressed. Pressing it ends the typing in a field, and what that
 * draws could move the button away before it is released.
 * @param {() => void} draw
 */
export function unlessPressing(draw) {
  let [isPressing, isDue] = [false, false];
  const release = () => {
    isPressing = false;
    if (isDue) drawOrPutOff();
  };
  const drawOrPutOff = () => {
    isDue = isPressing;
    if (!isPressing) draw();
  };
  document.addEventListener("mousedown", ({ target, button }) => {
    const pressed = target instanceof Element && target.closest("button, summary, .switch");
    isPressing = button === 0 && Boolean(pressed);
  });
  document.addEventListener("click", release, { capture: true });
  document.addEventListener("mouseup", () => setTimeout(release));
  return drawOrPutOff;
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
