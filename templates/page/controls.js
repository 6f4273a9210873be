// A control for each setting that has a group.

import { choices, choose, chosen, forget } from "./choices.js";
import { button, byId, element, field, list } from "./dom.js";
import { catalogue } from "./server.js";

/** @typedef {import("./server.js").Control} Control */
/** @typedef {import("./server.js").Preview} Preview */

/**
 * These list what the files have, and are drawn anew for each reading. The others stay, so that
 * none loses what is being typed.
 */
const FROM_FILES = ["filter", "columns", "sheet"];
const grouped = catalogue.controls.filter((control) => control.group);

export function drawControls() {
  for (const control of grouped) {
    const drawn = FROM_FILES.includes(control.kind) ? element("div", {}) : lasting(control);
    byId(`group-${control.group}`).append(Object.assign(drawn, { id: `place-${control.key}` }));
  }
}

/** @param {Preview[]} previews */
export function listColumns(previews) {
  for (const control of grouped.filter(({ kind }) => FROM_FILES.includes(kind))) {
    const own = previews.filter(({ kind }) => !control.of || kind === control.of);
    const columns = own.flatMap((preview) => preview.columns);
    const sheets = own
      .filter(({ kind }) => kind !== "shipments")
      .flatMap((preview) => preview.sheets);
    const names = control.kind === "sheet" ? sheets : columns.map(({ name }) => name);
    const drawn =
      control.kind === "filter" ? filter(control, columns) : adder(control, [...new Set(names)]);
    byId(`place-${control.key}`).replaceWith(Object.assign(drawn, { id: `place-${control.key}` }));
  }
}

/** @param {Control} control */
function lasting({ key: name, kind, label, unset, choices: options }) {
  const id = `setting-${name}`;
  const clear = () => forget((choice) => choice.name === name);
  if (kind === "switch") {
    const box = element("input", {
      id,
      type: "checkbox",
      onchange: () => (box.checked ? choose({ name, value: null }) : clear()),
    });
    choices.addEventListener("change", () => (box.checked = Boolean(chosen(name))));
    return element("label", { className: "switch" }, box, label);
  }
  if (kind === "entry") {
    const add = () => {
      const value = entry.value.trim();
      entry.value = "";
      if (value) choose({ name, value });
    };
    const entry = element("input", { id, placeholder: `such as ${unset}`, onchange: add });
    return field(label, entry);
  }
  const set = (/** @type {string} */ value) => (value ? choose({ name, value }) : clear());
  // A number is plain text, so that stochpack itself says what is wrong with it.
  const inputMode = kind === "text" ? "text" : "decimal";
  const looks = kind === "date" ? { type: "date" } : { inputMode, placeholder: unset ?? "" };
  /** @type {HTMLInputElement | HTMLSelectElement} */
  const input =
    kind === "choice"
      ? list(id, [["", unset ?? ""], ...options], "", set)
      : element("input", { id, ...looks, onchange: () => set(withPoint(input.value.trim())) });
  choices.addEventListener("change", () => {
    const value = chosen(name)?.value ?? "";
    if (input.value !== value) input.value = value;
  });
  return field(label, input);
}

/**
 * A comma before three digits could be for thousands, and stays to be refused.
 * @param {string} text
 */
const withPoint = (text) => text.replace(/^(\d+),(\d\d?)$/, "$1.$2");

/**
 * A list whose entries can be added to the choices, one by one.
 * @param {Control} control
 * @param {string[]} names
 */
function adder({ key: name, label, choices: special }, names) {
  const select = list(
    `setting-${name}`,
    [["", "Choose…"], ...special, ...names.map((it) => [it, it])],
    "",
    (value) => {
      if (value) choose({ name, value });
    },
  );
  return field(label, select);
}

/** @param {Control} control @param {Preview["columns"]} allColumns */
function filter({ key: name, label }, allColumns) {
  const columns = allColumns.filter(({ values }) => values.length > 0);
  const verb = list(
    `setting-${name}`,
    [
      ["!=", "Leave out rows whose"],
      ["=", "Keep only rows whose"],
    ],
    "!=",
    () => {},
  );
  const value = element("select", { id: `${name}-value`, ariaLabel: `${label}: the value` });
  const listValues = () =>
    value.replaceChildren(
      ...(columns[column.selectedIndex]?.values ?? []).map((it) =>
        element("option", { value: it }, `is ${it || "empty"}`),
      ),
    );
  const column = list(
    `${name}-column`,
    columns.map((it) => [it.name, it.name]),
    columns[0]?.name ?? "",
    listValues,
  );
  listValues();
  [verb.ariaLabel, column.ariaLabel] = [`${label}: what to do`, `${label}: the column`];
  const add = button("", "Add this filter", () =>
    choose({ name, value: column.value + verb.value + value.value }),
  );
  Object.assign(add, { id: `${name}-add`, disabled: columns.length === 0 });
  return element(
    "fieldset",
    { className: "filter" },
    element("legend", {}, label),
    verb,
    column,
    value,
    add,
  );
}
