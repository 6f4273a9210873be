// Inputs that keep no value of their own: each writes to the state, and shows what the state says.

import { controlOf } from "./choices.js";
import { element, list } from "./dom.js";
import { set } from "./edits.js";
import { chosen } from "./state.js";

/** @typedef {import("./server.js").Diagnostic} Diagnostic */

/**
 * How each input is brought up to date.
 * @type {WeakMap<Element, (() => void)[]>}
 */
const updates = new WeakMap();

/**
 * @template {Element} Input
 * @param {Input} input @param {() => void} update
 */
export function following(input, update) {
  updates.set(input, [...(updates.get(input) ?? []), update]);
  return input;
}

/**
 * A number is plain text too, so that stochpack itself says what is wrong with it.
 * @param {Record<string, unknown>} properties @param {() => string} read @param {(text: string) => void} write
 */
export function textInput(properties, read, write) {
  let isTyping = false;
  const input = element("input", { inputMode: "decimal", autocomplete: "off", ...properties });
  const update = () => {
    if (!isTyping && input.value !== read()) input.value = read();
  };
  input.oninput = () => (isTyping = true);
  input.onchange = () => {
    isTyping = false;
    write(withPoint(input.value.trim()));
  };
  // Typing that ends where it began is no change, but the state may have moved on meanwhile.
  input.onblur = () => {
    isTyping = false;
    // Half a date counts as none, so it must not stay in sight.
    if (input.validity.badInput) input.value = read();
    update();
  };
  return following(input, update);
}

/**
 * A comma before three digits could be for thousands, and stays to be refused.
 * @param {string} text
 */
const withPoint = (text) => text.replace(/^(\d+),(\d\d?)$/, "$1.$2");

/** @param {string} label @param {() => boolean} read @param {(isOn: boolean) => void} write */
export function switchInput(label, read, write) {
  const box = element("input", { type: "checkbox", onchange: () => write(box.checked) });
  following(box, () => (box.checked = read()));
  return { box, labelled: element("label", { className: "switch" }, box, label) };
}

/**
 * A list for a setting with one value.
 * @param {string} name @param {string[][]} options pairs of a value and its label
 */
export function settingList(name, options) {
  const select = list(`setting-${name}`, options, "", (value) => set(name, value));
  let shown = "";
  return following(select, () => {
    const value = chosen(name)?.value ?? "";
    // Arrow keys may be on their way through the list.
    if (value === shown && document.activeElement === select) return;
    // A fix can choose what the list lacks, and so can a choice for an earlier file.
    if (![...select.options].some((it) => it.value === value)) select.add(new Option(value, value));
    select.value = shown = value;
  });
}

/** @param {string} name the setting's @param {HTMLElement} input */
export const field = (name, input) =>
  element(
    "div",
    { className: "field" },
    element("label", {}, element("span", {}, controlOf(name).label), input),
    // A week's booking is sent as a what-if's is.
    errorPlace(name === "booked" ? "book" : name),
  );

/** @param {string[]} names the settings whose errors it shows */
export function errorPlace(...names) {
  const place = element("p", { className: "field-error", role: "alert" });
  place.dataset.settings = names.join(" ");
  return place;
}

/** @param {Diagnostic[]} diagnostics */
export function drawFields(diagnostics) {
  for (const input of document.querySelectorAll("input, select"))
    updates.get(input)?.forEach((update) => update());
  const faults = diagnostics.filter(({ code }) => code === "bad_setting");
  for (const place of document.querySelectorAll(".field-error")) {
    const names = place.getAttribute("data-settings")?.split(" ") ?? [];
    const text = faults.find(({ setting }) => names.includes(setting ?? ""))?.message ?? "";
    if (place.textContent !== text) place.textContent = text;
    place
      .closest(".field")
      ?.querySelector("input, select")
      ?.setAttribute("aria-invalid", `${text !== ""}`);
  }
}
