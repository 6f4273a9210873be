// Step 2: what was understood of the files, and what the user has chosen about them.

import { allChosen, describe, forget } from "./choices.js";
import { listColumns } from "./controls.js";
import { button, byId, element, keepingFocus, table } from "./dom.js";
import { files, removeFile } from "./files.js";
import { message, warnings } from "./messages.js";
import { read } from "./server.js";
import { drawTables } from "./tables.js";

/** With more lanes, their table is folded away, so that the doubts stay in sight. */
const MOST_LANES_SHOWN = 12;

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
    const understanding = isLatest() && (await read(files, allChosen()));
    if (!understanding || !isLatest()) return false;
    keepingFocus(() => draw(understanding), byId("check-title"));
    return !understanding.error;
  });
}

function drawChosen() {
  // A booking's counts have one description, and go together.
  const descriptions = [...new Set(allChosen().map(describe))];
  const chips = descriptions.map((text) =>
    button("chip", text, () => forget((flag) => describe(flag) === text)),
  );
  const carriers = files.get("carriers");
  if (carriers)
    chips.push(button("chip", `Carriers: ${carriers.name}`, () => removeFile("carriers")));
  chips.forEach((chip) => (chip.ariaLabel = `Undo: ${chip.textContent}`));
  byId("chosen").replaceChildren(
    ...(chips.length > 0 ? [element("h3", {}, "Your choices"), ...chips] : []),
  );
}

/** @param {import("./server.js").Understanding} understanding */
function draw({ tables, error, intake, notices, doubts }) {
  const settle =
    doubts.length > 0
      ? " Each warning below could change the answer, and says how to settle it."
      : " Nothing is in doubt.";
  byId("check").ariaBusy = "false";
  byId("check-status").textContent = intake
    ? intake.summary + settle
    : "Nothing can be booked until this is settled. Change a choice below, or correct the file and drop it in again.";
  byId("swap").hidden = !error;
  byId("check-trouble").replaceChildren(...message(error ?? []));
  const notes = notices.map((notice) =>
    element("p", { className: "hint" }, "Note: ", ...message(notice)),
  );
  byId("intake").replaceChildren(...(intake ? [drawLanes(intake)] : []), ...notes);
  byId("doubts").replaceChildren(...warnings(doubts));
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
