// Each file's columns, with their first cells and a list that says what each is read as.

import { BOXES } from "./boxes.js";
import { roleLabel } from "./choices.js";
import { element, list, table } from "./dom.js";
import { choose } from "./edits.js";
import { field, settingList } from "./fields.js";

/** @typedef {import("./server.js").Preview} Preview */

/** @param {Preview[]} previews */
export const drawTables = (previews) =>
  previews.flatMap((preview, place) =>
    draw(preview, place, previews.findIndex(({ kind }) => kind === preview.kind) === place),
  );

/**
 * A column of the file is a row here, so that none is out of sight.
 * @param {Preview} preview
 * @param {number} place
 * @param {boolean} isFirstOfKind
 */
function draw(preview, place, isFirstOfKind) {
  const { kind, file, sheet, rows, row_numbers, columns } = preview;
  const header = ["Column", "Read as", ...row_numbers.map((number) => `Row ${number}`)];
  const lines = columns.map((column, index) => [
    column.heading || column.name,
    roles(preview, column, `role-${place}-${index}`),
    ...column.cells,
  ]);
  const drawn = table(header, lines, header.length);
  Object.assign(drawn, {
    id: isFirstOfKind ? `setting-${kind}_column` : `table-${place}`,
    className: "table preview",
    tabIndex: -1,
  });
  drawn
    .querySelectorAll("tbody tr")
    .forEach((line, index) => line.classList.toggle("used", columns[index].role !== null));
  const hasOwnChoiceOfSheet = kind === "shipments" || kind === "rates";
  return [
    element("h3", {}, `${BOXES[kind].label}: ${sheet ? `${file}, sheet “${sheet}”` : file}`),
    element(
      "p",
      { className: "hint" },
      `Rows: ${rows.toLocaleString("en")}. If a column is read as the wrong thing, change the list beside it.`,
    ),
    ...(isFirstOfKind && hasOwnChoiceOfSheet && preview.sheets.length > 1 ? [sheets(preview)] : []),
    drawn,
  ];
}

/** @param {Preview} preview @param {Preview["columns"][0]} column @param {string} id */
function roles({ kind, roles }, { name: column, role }, id) {
  // Some uses follow from the cells, and are not roles that can be given or taken away.
  const given = role && roles.includes(role) ? role : "";
  const otherwise = role && !given ? roleLabel(role) : "not used";
  const options = roles
    .map((name) => [name, roleLabel(name)])
    .sort((a, b) => a[1].localeCompare(b[1]));
  const pick = (/** @type {string} */ picked) =>
    choose({ name: `${kind}_column`, value: picked ? `${picked}=${column}` : `${given}=` });
  const select = list(id, [["", otherwise], ...options], given, pick);
  return Object.assign(select, { ariaLabel: `Read “${column}” in the ${kind} as` });
}

/** @param {Preview} preview */
function sheets({ kind, sheets }) {
  const name = `${kind}_sheet`;
  const select = settingList(name, [["", "as found"], ...sheets.map((sheet) => [sheet, sheet])]);
  return element("div", { className: "fields" }, field(name, select));
}
