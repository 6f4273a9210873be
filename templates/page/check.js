// Step 2: what was understood of the files, and what the user has chosen about them.

import { allChosen, asSettings, describe, forget } from "./choices.js";
import { listColumns } from "./controls.js";
import { button, byId, element, keepingFocus, table } from "./dom.js";
import { files, removeFile } from "./files.js";
import { messages } from "./messages.js";
import { read } from "./server.js";
import { drawTables } from "./tables.js";

/** With more lanes, their table is folded away, so that the doubts stay in sight. */
const MOST_LANES_SHOWN = 12;
const OPTIONAL_FILES = {
  carriers: "Carriers",
  contracts: "Contracts",
  spot_index: "Spot index",
  history: "History",
  settings: "Saved settings",
};

/**
 * The reading that is under way, if any; it ends with whether the files can be booked for.
 * @type {Promise<boolean>}
 */
export let canBook = Promise.resolve(false);

/** Only one reading runs at a time, and only the last change is read. */
export function check() {
  const asked = [files, allChosen()];
  const isLatest = () => asked[0] === files && asked[1] === allChosen();
  keepingFocus(drawChosen, byId("check-title"));
  byId("check").ariaBusy = "true";
  byId("check-status").textContent = "Reading the files…";
  canBook = canBook.then(async () => {
    const understanding = isLatest() && (await read(files, asSettings(allChosen())));
    if (!understanding || !isLatest()) return false;
    keepingFocus(() => draw(understanding), byId("check-title"));
    return understanding.intake !== null;
  });
}

function drawChosen() {
  // A booking's counts have one description, and go together.
  const descriptions = [...new Set(allChosen().map(describe))];
  const chips = descriptions.map((text) =>
    button("chip", text, () => forget((choice) => describe(choice) === text)),
  );
  for (const [kind, label] of Object.entries(OPTIONAL_FILES)) {
    const names = files.get(kind)?.map((file) => file.name);
    if (names) chips.push(button("chip", `${label}: ${names.join(", ")}`, () => removeFile(kind)));
  }
  chips.forEach((chip) => (chip.ariaLabel = `Undo: ${chip.textContent}`));
  byId("chosen").replaceChildren(
    ...(chips.length > 0 ? [element("h3", {}, "Your choices"), ...chips] : []),
  );
}

/** @param {import("./server.js").Understanding} understanding */
function draw({ tables, intake, diagnostics }) {
  const has = (/** @type {string} */ code) => diagnostics.some((it) => it.code === code);
  const warnings = messages(diagnostics, "warning");
  const settle =
    warnings.length > 0
      ? " Each warning below could change the answer, and says how to settle it."
      : " The checks of unused sheets and columns, of headings, and of sizes and prices raised no doubt.";
  // The rates may be yet to come.
  byId("check").hidden = byId("search").hidden = has("missing_rates");
  byId("check").ariaBusy = "false";
  byId("check-status").textContent = intake
    ? intake.summary + settle
    : "Nothing can be booked until this is settled. Change a choice below, or correct the file and drop it in again.";
  byId("swap").hidden = !has("files_swapped");
  byId("check-trouble").replaceChildren(...messages(diagnostics, "error"));
  const lanes = intake ? [drawLanes(intake)] : [];
  byId("intake").replaceChildren(...lanes, ...messages(diagnostics, "note"));
  byId("doubts").replaceChildren(...warnings);
  byId("tables").replaceChildren(...drawTables(tables));
  listColumns(tables);
}

/** @param {import("./server.js").Intake} intake */
function drawLanes({ table: [header, ...rows] }) {
  const lanes = table(header, rows, 2);
  return rows.length > MOST_LANES_SHOWN
    ? element("details", {}, element("summary", {}, "The lanes and their totals"), lanes)
    : lanes;
}
