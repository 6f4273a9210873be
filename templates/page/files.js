// The user's files, which only this tab keeps.

import { allChosen, controlOf, forget, isAmendment } from "./choices.js";
import { byId } from "./dom.js";
import { catalogue, request } from "./server.js";

const EXAMPLE = { shipments: "synthetic-export.csv", rates: "synthetic-tariff.csv" };
/**
 * The groups of choices that say how to read each file.
 * @type {Record<string, string[]>}
 */
const GROUPS_ABOUT = {
  shipments: ["selection", "cargo", "notation"],
  rates: ["prices", "notation"],
  carriers: [],
};

/**
 * By flag. It is replaced at each change, so that an answer can tell whether it is for these.
 * @type {Map<string, File>}
 */
export let files = new Map();
let isExample = false;

/** @param {string} flag */
const inputOf = (flag) => /** @type {HTMLInputElement} */ (byId(`flag-${flag}`));

/** @param {[string, File][]} given pairs of a flag and its file @param {boolean} areExample */
async function take(given, areExample = false) {
  byId("file-trouble").textContent = "";
  const copies = await Promise.all(given.map(copy)).catch(
    (error) => void (byId("file-trouble").textContent = error.message),
  );
  if (!copies) return;
  // The example's files and choices must never mix with the user's own shipments and rates.
  const isFreshStart = areExample || (isExample && copies.some(([flag]) => flag in EXAMPLE));
  // A unit or a role that suits one file may misread another.
  // A file of the same name is likely a correction.
  const replacing = copies.filter(([flag]) => files.has(flag));
  const others = replacing
    .filter(([flag, file]) => files.get(flag)?.name !== file.name)
    .map(([flag]) => flag);
  files = new Map([...(isFreshStart ? [] : files), ...copies]);
  if (isFreshStart) isExample = areExample;
  show();
  forget(
    (chosen) => isFreshStart || isAmendment(chosen) || others.some((flag) => isAbout(chosen, flag)),
  );
  byId("kept").hidden = !allChosen().some((chosen) =>
    replacing.some(([flag]) => isAbout(chosen, flag)),
  );
}

/** @param {import("./server.js").Flag} chosen @param {string} file */
function isAbout(chosen, file) {
  const { of, group } = controlOf(chosen.name);
  return of === file || chosen.name === `${file}-sheet` || GROUPS_ABOUT[file].includes(group ?? "");
}

function swap() {
  const [shipments, rates] = [files.get("shipments"), files.get("rates")];
  if (shipments && rates) take(Object.entries({ shipments: rates, rates: shipments }), isExample);
}

/**
 * A browser refuses to send a file that was saved again since it was chosen.
 * @param {[string, File]} given
 * @returns {Promise<[string, File]>}
 */
async function copy([flag, file]) {
  if (file.size > catalogue.most_bytes)
    throw new Error(`${file.name} is past the limit of ${catalogue.most_bytes / 2 ** 20} MiB.`);
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) throw new Error(`${file.name} cannot be read. Is it a folder?`);
  return [flag, new File([bytes], file.name)];
}

/** @param {string} flag */
export function removeFile(flag) {
  files = new Map([...files].filter(([other]) => other !== flag));
  show();
  forget((chosen) => isAbout(chosen, flag));
}

function show() {
  for (const zone of document.querySelectorAll(".drop")) {
    const file = files.get(flagOf(zone));
    zone.classList.toggle("filled", Boolean(file));
    zone.querySelector("em")?.replaceChildren(file?.name ?? "Drop a file here, or choose one");
  }
}

/** @param {Element} zone */
const flagOf = (zone) => zone.querySelector("input")?.id.replace("flag-", "") ?? "";

/** @param {DragEvent} event */
function drop(event) {
  event.preventDefault();
  mark(null);
  const dropped = [...(event.dataTransfer?.files ?? [])].sort((a, b) => b.size - a.size);
  const zone = zoneUnder(event);
  if (dropped.length === 2) {
    // A history is all but always the larger, and each name shows where it went.
    take([
      ["shipments", dropped[0]],
      ["rates", dropped[1]],
    ]);
  } else if (dropped.length === 1 && zone) {
    take([[flagOf(zone), dropped[0]]]);
  } else if (dropped.length > 0) {
    byId("file-trouble").textContent = "Drop each file on its own box.";
  }
}

/** @param {DragEvent} event */
const zoneUnder = (event) =>
  event.target instanceof Element ? event.target.closest(".drop") : null;

/** @param {Element | null} under */
const mark = (under) =>
  document
    .querySelectorAll(".drop")
    .forEach((zone) => zone.classList.toggle("over", zone === under));

/** @param {[string, string]} named @returns {Promise<[string, File]>} */
const fetchExample = async ([flag, name]) => [
  flag,
  new File([await (await request(name)).blob()], name),
];

export function listenForFiles() {
  for (const { flag } of catalogue.flags.filter((control) => control.kind === "file")) {
    const input = inputOf(flag);
    // Emptied, it also tells of the same file chosen again.
    input.onchange = () =>
      take([...(input.files ?? [])].map((file) => [flag, file])).then(() => (input.value = ""));
  }
  document.ondragover = (event) => {
    event.preventDefault();
    mark(zoneUnder(event));
  };
  document.ondragleave = () => mark(null);
  document.ondrop = drop;
  byId("swap").onclick = swap;
  byId("example").onclick = () =>
    Promise.all(Object.entries(EXAMPLE).map(fetchExample)).then(
      (example) => take(example, true),
      (error) => (byId("file-trouble").textContent = error.message),
    );
}
