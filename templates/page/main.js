// The page's steps: `files`, `check`, `search` and `answer`. The `choices` are all the state that the
// server is told, and any change in them or in the files is checked anew.

import { copyCommand, markIfStale } from "./answer.js";
import { check } from "./check.js";
import { choices, chosen, forget } from "./choices.js";
import { drawControls } from "./controls.js";
import { byId } from "./dom.js";
import { files, listenForFiles } from "./files.js";
import { showJob } from "./job.js";
import { abandonIfForOtherFiles, search } from "./search.js";
import { applyTerms } from "./what-if.js";

drawControls();
listenForFiles();

choices.addEventListener("change", () => {
  // Shipments alone may be a workbook with both, which only reading them can tell.
  if (files.has("shipments") && files.has("rates"))
    byId("check").hidden = byId("search").hidden = false;
  showJob();
  abandonIfForOtherFiles();
  markIfStale();
  if (files.has("shipments")) check();
  else byId("check").hidden = byId("search").hidden = true;
});
byId("solve").onclick = () => {
  if (chosen("book")) forget((choice) => choice.name === "book");
  search();
};
byId("copy").onclick = copyCommand;
byId("amendments").onsubmit = (event) => {
  event.preventDefault();
  applyTerms();
  search();
};
