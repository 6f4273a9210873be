// Each file's columns, with their first cells and a list that says what each is read as.

import { choose, chosen, controlOf, forget, roleLabel } from "./choices.js";
import { element, field, list, table } from "./dom.js";

/** @typedef {import("./server.js").Glance} Glance */

/** @param {Glance[]} glances */
export const drawTables = (glances) =>
  glances.flatMap((glance, place) =>
    draw(glance, place, glances.findIndex(({ kind }) => kind === glance.kind) === place),
  );

/**
 * A column of the file is a row here, so that none is out of sight.
 * @param {Glance} glance
 * @param {number} place
 * @param {boolean} isFirstOfKind
 */
function draw(glance, place, isFirstOfKind) {
  const { kind, file, sheet, rows, row_numbers, columns } = glance;
  const header = ["Column", "Read as", ...row_numbers.map((number) => `Row ${number}`)];
  const lines = columns.map((column, index) => [
    column.heading,
    roles(glance, column, `role-${place}-${index}`),
    ...column.cells,
  ]);
  const drawn = table(header, lines, header.length);
  Object.assign(drawn, {
    id: isFirstOfKind ? `flag-${kind}-column` : `table-${place}`,
    className: "table glance",
    tabIndex: -1,
  });
  drawn
    .querySelectorAll("tbody tr")
    .forEach((line, index) => line.classList.toggle("used", columns[index].role !== null));
  return [
    element(
      "h3",
      {},
      `${kind[0].toUpperCase()}${kind.slice(1)}: ${sheet ? `${file}, sheet “${sheet}”` : file}`,
    ),
    element(
      "p",
      { className: "hint" },
      `Rows: ${rows.toLocaleString("en")}. If a column is read as the wrong thing, change the list beside it.`,
    ),
    ...(isFirstOfKind && kind !== "carriers" && glance.sheets.length > 1 ? [sheets(glance)] : []),
    drawn,
  ];
}

/** @param {Glance} glance @param {Glance["columns"][0]} column @param {string} id */
function roles({ kind, roles }, { heading, role }, id) {
  // Some uses follow from the cells, and are not roles that can be given or taken away.
  const given = role && roles.includes(role) ? role : "";
  const otherwise = role && !given ? roleLabel(role) : "not used";
  const options = roles
    .map((name) => [name, roleLabel(name)])
    .sort((a, b) => a[1].localeCompare(b[1]));
  const pick = (/** @type {string} */ picked) =>
    choose({ name: `${kind}-column`, value: picked ? `${picked}=${heading}` : `${given}=` });
  const select = list(id, [["", otherwise], ...options], given, pick);
  return Object.assign(select, {
    ariaLabel: `Read “${heading}” in the ${kind} as`,
    disabled: heading === "",
  });
}

/** @param {Glance} glance */
function sheets({ kind, sheets }) {
  const name = `${kind}-sheet`;
  const pick = (/** @type {string} */ value) =>
    value ? choose({ name, value }) : forget((flag) => flag.name === name);
  const select = list(
    `flag-${name}`,
    [["", "as found"], ...sheets.map((sheet) => [sheet, sheet])],
    chosen(name)?.value ?? "",
    pick,
  );
  return element("div", { className: "fields" }, field(controlOf(name).label, select));
}
