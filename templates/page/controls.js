// A control for each setting that has a group.

import { controlOf } from "./choices.js";
import { button, byId, element, list } from "./dom.js";
import { choose, forget, set } from "./edits.js";
import { field, following, settingList, switchInput, textInput } from "./fields.js";
import { savedValue } from "./reading.js";
import { catalogue } from "./server.js";
import { chosen } from "./state.js";

/** @typedef {import("./server.js").Control} Control */
/** @typedef {import("./server.js").Preview} Preview */

/** These list what the files have, and are drawn anew when that changes. */
const FROM_FILES = ["filter", "columns", "sheet"];
const grouped = catalogue.controls.filter((control) => control.group);

export function addControls() {
  for (const control of grouped) {
    const drawn = FROM_FILES.includes(control.kind) ? element("div", {}) : lasting(control);
    byId(`group-${control.group}`).append(Object.assign(drawn, { id: `place-${control.key}` }));
  }
}

/** What the lists were drawn from. A filter that is half chosen outlives a reading that changes none of it. */
let listed = "";

/** @param {Preview[]} previews */
export function listColumns(previews) {
  const offered = JSON.stringify(previews, ["kind", "sheets", "columns", "name", "values"]);
  if (offered === listed) return;
  listed = offered;
  for (const control of grouped.filter(({ kind }) => FROM_FILES.includes(kind))) {
    const id = `place-${control.key}`;
    byId(id).replaceWith(Object.assign(fromFiles(control, previews), { id }));
  }
}

/** @param {Control} control @param {Preview[]} previews */
function fromFiles(control, previews) {
  const own = previews.filter(({ kind }) => !control.of || kind === control.of);
  const columns = own.flatMap((preview) => preview.columns);
  if (control.kind === "filter") return filter(control, columns);
  const sheets = own.filter(({ kind }) => kind !== "shipments").flatMap((it) => it.sheets);
  const names = control.kind === "sheet" ? sheets : columns.map(({ name }) => name);
  const options = [
    ["", "Choose…"],
    ...control.choices,
    ...[...new Set(names)].map((it) => [it, it]),
  ];
  const draw = control.holds === "list" ? adder : settingList;
  return field(control.key, draw(control.key, options));
}

/** @param {Control} control */
function lasting({ key: name, kind, label, unset, choices }) {
  const id = `setting-${name}`;
  if (kind === "switch") return switchFor(name, label);
  if (kind === "entry") {
    const add = (/** @type {string} */ value) => value && choose({ name, value });
    return field(
      name,
      textInput({ id, inputMode: "text", placeholder: `such as ${unset}` }, () => "", add),
    );
  }
  if (kind !== "choice") return textField(name, id);
  const select = settingList(name, [["", ""], ...choices]);
  return field(
    name,
    following(select, () => (select.options[0].text = ifUnset(name))),
  );
}

/** @param {string} name @param {string} id */
export function textField(name, id) {
  const { kind } = controlOf(name);
  const looks = kind === "date" ? { type: "date" } : kind === "text" ? { inputMode: "text" } : {};
  const input = textInput(
    { id, ...looks },
    () => chosen(name)?.value ?? "",
    (text) => set(name, text),
  );
  return field(
    name,
    following(input, () => (input.placeholder = ifUnset(name))),
  );
}

/**
 * What holds while a setting's field is empty.
 * @param {string} name
 */
const ifUnset = (name) =>
  savedValue(name) === undefined ? (controlOf(name).unset ?? "") : `${savedValue(name)}, as saved`;

/** @param {string} name @param {string} label */
function switchFor(name, label) {
  const isSaved = () => savedValue(name) === true;
  const { box, labelled } = switchInput(
    label,
    () => isSaved() || Boolean(chosen(name)),
    (isOn) => (isOn ? choose({ name, value: null }) : forget((choice) => choice.name === name)),
  );
  box.id = `setting-${name}`;
  following(box, () => (box.disabled = isSaved()));
  return labelled;
}

/**
 * A list whose entries can be added to the choices, one by one.
 * @param {string} name @param {string[][]} options
 */
function adder(name, options) {
  const select = list(`setting-${name}`, options, "", (value) => {
    select.value = "";
    if (value) choose({ name, value });
  });
  return select;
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
