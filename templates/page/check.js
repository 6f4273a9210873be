// Step 2: what was understood of the files, and what the user has chosen about them.

import { BOXES, isMainBox, namesIn } from "./boxes.js";
import { describe, describeAll, fromSettings, replaces } from "./choices.js";
import { listColumns } from "./controls.js";
import { button, byId, element, keepingFocus, table, whenChanged } from "./dom.js";
import { forget, inWords } from "./edits.js";
import { removeFiles } from "./files.js";
import { inUse } from "./jobs.js";
import { messages } from "./messages.js";
import { isUpToDate, reading } from "./reading.js";
import { filesOf, state } from "./state.js";
import { drawTables } from "./tables.js";

/** @typedef {import("./server.js").Understanding} Understanding */

/** With more lanes, their table is folded away, so that the doubts stay in sight. */
const MOST_LANES_SHOWN = 12;

export function drawCheck() {
  const understanding = reading?.understanding;
  const has = (/** @type {string} */ code) =>
    understanding?.diagnostics.some((it) => it.code === code);
  // Shipments alone may be a workbook with both, which only reading them can tell.
  const mayLackRates =
    filesOf("rates").length === 0 && (reading?.of.files !== state.files || has("missing_rates"));
  byId("check").hidden = byId("search").hidden =
    filesOf("shipments").length === 0 || Boolean(mayLackRates);
  byId("lacking").hidden = !(isUpToDate() && has("missing_rates"));
  byId("swap").hidden = !(isUpToDate() && has("files_swapped") && filesOf("rates").length > 0);
  byId("check").ariaBusy = `${!isUpToDate()}`;
  const status = understanding && isUpToDate() ? statusOf(understanding) : "Reading the files…";
  if (byId("check-status").textContent !== status) byId("check-status").textContent = status;
  keepingFocus(() => {
    drawChosen(state.files, state.choices, understanding?.saved);
    if (understanding) drawUnderstanding(understanding);
  }, byId("check-title"));
}

/** @param {Understanding} understanding */
function statusOf({ intake, diagnostics }) {
  if (!intake)
    return "Nothing can be booked until this is settled. Change a choice below, or correct the file and drop it in again.";
  return diagnostics.some(({ severity }) => severity === "warning")
    ? `${intake.summary} Each warning below could change the answer, and says how to settle it.`
    : `${intake.summary} The checks of unused sheets and columns, of headings, and of sizes and prices raised no doubt.`;
}

const drawChosen = whenChanged(
  /**
   * @param {import("./state.js").Given[]} files
   * @param {import("./state.js").Choice[]} choices
   * @param {Understanding["saved"] | undefined} saved
   */
  (files, choices, saved) => {
    const used = inUse({ files, choices });
    const chips = describeAll(used.choices).map((text) =>
      button("chip", text, () => forget((choice) => describe(choice) === text)),
    );
    for (const [kind, { label }] of Object.entries(BOXES)) {
      const names =
        !isMainBox(kind) && used.files.some((it) => it.kind === kind) && namesIn(files, kind);
      if (names) chips.push(button("chip", `${label}: ${names}`, () => removeFiles(kind)));
    }
    chips.forEach((chip) => (chip.ariaLabel = `Undo: ${chip.textContent}`));
    const isOverridden = (/** @type {import("./state.js").Choice} */ old) =>
      choices.some((choice) => replaces(choice, old));
    const fromFile = inWords(fromSettings(saved ?? {}).filter((it) => !isOverridden(it)));
    byId("chosen").replaceChildren(
      ...(chips.length > 0 ? [element("h3", {}, "Your choices"), ...chips] : []),
      ...(fromFile
        ? [element("p", { className: "hint" }, `The saved settings add: ${fromFile}.`)]
        : []),
    );
  },
);

const drawUnderstanding = whenChanged(
  (/** @type {Understanding} */ { tables, intake, diagnostics }) => {
    byId("check-trouble").replaceChildren(...messages(diagnostics, "error"));
    const lanes = intake ? [drawLanes(intake)] : [];
    byId("intake").replaceChildren(...lanes, ...messages(diagnostics, "note"));
    byId("doubts").replaceChildren(...messages(diagnostics, "warning"));
    byId("tables").replaceChildren(...drawTables(tables));
    listColumns(tables);
  },
);

/** @param {import("./server.js").Intake} intake */
function drawLanes({ table: [header, ...rows] }) {
  const lanes = table(header, rows, 2);
  return rows.length > MOST_LANES_SHOWN
    ? element("details", {}, element("summary", {}, "The lanes and their totals"), lanes)
    : lanes;
}
