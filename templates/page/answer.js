// Step 4: the last answer with its report and its downloads, beside the earlier ones.

import { BOXES, named } from "./boxes.js";
import { byId, element, whenChanged } from "./dom.js";
import { inUse } from "./jobs.js";
import { messages } from "./messages.js";
import { address } from "./server.js";
import { state } from "./state.js";
import { changes, comparableTries, comparison } from "./tries.js";

/** @typedef {import("./server.js").Answer} Answer */
/** @typedef {import("./tries.js").Try} Try */

let reportsShown = 0;

export function drawAnswer() {
  const last = comparableTries().at(-1);
  byId("answer").hidden = !last;
  if (!last) return;
  const since = changes(inUse(last), inUse(state)).join("; ");
  byId("stale").hidden = since === "";
  byId("changes-since").textContent = since;
  byId("answer").classList.toggle("stale", since !== "");
  drawTry(last);
}

const drawTry = whenChanged((/** @type {Try} */ { answer, files }) => {
  if (!answer) return;
  const series = comparableTries();
  byId("tries").replaceChildren(...(series.length > 1 ? [comparison(series)] : []));
  byId("answer-doubts").replaceChildren(...messages(answer.diagnostics, "warning"));
  showReport(answer.contents);
  for (const old of byId("answer").querySelectorAll("a[download]"))
    URL.revokeObjectURL(old.getAttribute("href") ?? "");
  byId("downloads").replaceChildren(...downloads(answer));
  byId("command").textContent = answer.command;
  byId("renamed").replaceChildren(...renamedCopies(files));
  byId("copied").textContent = "";
});

export function copyCommand() {
  navigator.clipboard.writeText(byId("command").textContent ?? "").then(
    () => (byId("copied").textContent = "Copied."),
    () =>
      (byId("copied").textContent =
        "The browser did not allow it. Select the command, and copy it yourself."),
  );
}

/** @param {string} contents markup in which the server has escaped the user's text */
function showReport(contents) {
  byId("report").innerHTML = contents;
  byId("headline").replaceChildren(...byId("report").querySelectorAll(":scope > header"));
  // A module runs once for each address.
  if (document.getElementById("loads-data")) import(address(`loads.js?${++reportsShown}`));
}

/** @param {string} label @param {string} download the file's name @param {BlobPart} contents */
function link(label, download, contents) {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  return element("a", { className: "download", download, href }, label);
}

/** @param {Answer} answer */
function downloads({ report, has_loads, loads_xlsx, loads_csv, left_behind, settings }) {
  const links = left_behind
    ? [
        link("Download the list for printing", "list.html", report),
        link("Download what stays behind", "left.xlsx", decoded(left_behind)),
      ]
    : [link("Download the report", "plan.html", report)];
  if (loads_xlsx)
    links.push(link("Download the loads for Excel", "loads.xlsx", decoded(loads_xlsx)));
  if (loads_csv) links.push(link("Download the loads as CSV", "loads.csv", decoded(loads_csv)));
  links.push(link("Download the settings", "settings.toml", settings));
  const lacking =
    "The loads are too many for the memory limit. The command under “Repeat this” writes them.";
  return has_loads && !loads_csv
    ? [...links, element("span", { className: "warning" }, lacking)]
    : links;
}

/**
 * The files that the command names and the user's folder lacks.
 * @param {Try["files"]} files
 */
const renamedCopies = (files) =>
  named(files)
    .filter(({ file, name, isExample }) => name !== file.name || isExample)
    .map(({ kind, file, name, isExample }) =>
      element(
        "p",
        {},
        isExample
          ? ""
          : `Two files are named ${file.name}, so the command calls that of ${BOXES[kind].label} ${name}. `,
        link(`Download ${name}`, name, file),
      ),
    );

/** @param {string} base64 */
function decoded(base64) {
  const letters = atob(base64);
  return new Uint8Array(letters.length).map((_, place) => letters.charCodeAt(place));
}
