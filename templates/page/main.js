// The page. Every control changes the one `state`, by the `edits` of choices and of `files`. Each
// change starts a `reading`, and the whole screen is then drawn from the state and the replies.

import { copyCommand, drawAnswer } from "./answer.js";
import { drawCheck } from "./check.js";
import { isAmendment } from "./choices.js";
import { addControls } from "./controls.js";
import { byId, unlessPressing } from "./dom.js";
import { drawBoxes, listenForFiles } from "./drops.js";
import { forget, inWords, oldNotice } from "./edits.js";
import { drawFields } from "./fields.js";
import { jobOf } from "./jobs.js";
import { drawNotice } from "./notice.js";
import { isUpToDate, readIfChanged, reading } from "./reading.js";
import {
  abandonIfForOtherFiles,
  drawSearch,
  errorsOfSearch,
  search,
  stopSearch,
} from "./search.js";
import { change, events, state } from "./state.js";
import { addWhatIf, drawWhatIf } from "./what-if.js";

const draw = unlessPressing(() => {
  drawJob();
  drawBoxes();
  drawCheck();
  drawSearch();
  drawAnswer();
  drawWhatIf();
  drawNotice(state.notice);
  const ofReading = isUpToDate() ? reading?.understanding.diagnostics : undefined;
  drawFields([...(ofReading ?? []), ...(errorsOfSearch() ?? [])]);
});

/** Shows what is marked for the question that is asked: the booking, or the next departure's loads. */
function drawJob() {
  const job = jobOf(state);
  for (const part of document.querySelectorAll("[data-job]"))
    part.toggleAttribute("hidden", part.getAttribute("data-job") !== job);
}

addControls();
addWhatIf();
listenForFiles();
draw();

events.addEventListener("reply", draw);
events.addEventListener("change", () => {
  abandonIfForOtherFiles();
  readIfChanged();
  draw();
});

/** @param {(choice: import("./state.js").Choice) => boolean} isUnwanted those of a what-if that is to end */
function searchWithout(isUnwanted) {
  const dropped = state.choices.filter(isUnwanted);
  if (dropped.length > 0) forget(isUnwanted, `Dropped from the what-if: ${inWords(dropped)}.`);
  else change({ notice: oldNotice() });
  search();
}

byId("solve").onclick = () => searchWithout(({ name }) => name === "book");
byId("go-back").onclick = () => searchWithout(isAmendment);
byId("again").onclick = () => searchWithout(() => false);
byId("amendments").onsubmit = (event) => {
  event.preventDefault();
  searchWithout(() => false);
};
byId("stop").onclick = stopSearch;
byId("copy").onclick = copyCommand;
// Only this tab has the files and the choices.
window.onbeforeunload = (event) => {
  if (state.files.some((it) => !it.isExample)) event.preventDefault();
};
