// The first rows of each file, with a list above each column that says what it is read as.

import { choose, chosen, controlOf, forget, roleLabel } from "./choices.js";
import { element, field, list } from "./dom.js";

/** @typedef {import("./server.js").Glance} Glance */

/** @param {Glance[]} glances */
export const drawTables = (glances) =>
  glances.flatMap((glance, place) => draw(glance, place, glances.findIndex(({ kind }) => kind === glance.kind) === place));

/** @param {Glance} glance @param {number} place @param {boolean} isFirstOfKind */
function draw(glance, place, isFirstOfKind) {
  const { kind, file, sheet, rows, row_numbers, columns } = glance;
  /** @param {"th" | "td"} tag @param {string} first @param {(column: Glance["columns"][0], index: number) => Node | string} cell */
  const row = (tag, first, cell) =>
    element("tr", {}, element("th", {}, first), ...columns.map((it, index) => element(tag, { className: it.role ? "used" : "" }, cell(it, index))));
  const head = element(
    "thead",
    {},
    row("td", "Read as", (column, index) => roles(glance, column, `role-${place}-${index}`)),
    row("th", "Heading", (column) => column.heading),
  );
  const body = element("tbody", {}, ...row_numbers.map((number, line) => row("td", `Row ${number}`, (column) => column.cells[line])));
  const id = isFirstOfKind ? `flag-${kind}-column` : `table-${place}`;
  const source = sheet ? `${file}, sheet “${sheet}”` : file;
  const hint = `The first ${row_numbers.length} of ${rows.toLocaleString("en")} rows. If a column is read as the wrong thing, change the list above it.`;
  return [
    element("h3", {}, `${kind[0].toUpperCase()}${kind.slice(1)}: ${source}`),
    element("p", { className: "hint" }, hint),
    ...(isFirstOfKind && kind !== "carriers" && glance.sheets.length > 1 ? [sheets(glance)] : []),
    element("div", { id, className: "table glance", tabIndex: -1 }, element("table", {}, head, body)),
  ];
}

/** @param {Glance} glance @param {Glance["columns"][0]} column @param {string} id */
function roles({ kind, roles }, { heading, role }, id) {
  // Some uses follow from the cells, and are not roles that can be given or taken away.
  const given = role && roles.includes(role) ? role : "";
  const otherwise = role && !given ? roleLabel(role) : "not used";
  const options = roles.map((name) => [name, roleLabel(name)]).sort((a, b) => a[1].localeCompare(b[1]));
  const pick = (/** @type {string} */ picked) => choose({ name: `${kind}-column`, value: picked ? `${picked}=${heading}` : `${given}=` });
  const select = list(id, [["", otherwise], ...options], given, pick);
  return Object.assign(select, { ariaLabel: `Read “${heading}” in the ${kind} as`, disabled: heading === "" });
}

/** @param {Glance} glance */
function sheets({ kind, sheets }) {
  const name = `${kind}-sheet`;
  const pick = (/** @type {string} */ value) => (value ? choose({ name, value }) : forget((flag) => flag.name === name));
  const select = list(`flag-${name}`, [["", "as found"], ...sheets.map((sheet) => [sheet, sheet])], chosen(name)?.value ?? "", pick);
  return element("div", { className: "fields" }, field(controlOf(name).label, select));
}
