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
  contracts: [],
  spot_index: [],
  history: [],
  settings: [],
};

/**
 * By their kind. It is replaced at each change, so that an answer can tell whether it is for these.
 * @type {Map<string, File[]>}
 */
export let files = new Map();
let isExample = false;

/** @param {string} kind */
const inputOf = (kind) => /** @type {HTMLInputElement} */ (byId(`file-${kind}`));

/** @param {[string, File][]} given pairs of a kind and a file @param {boolean} areExample */
async function take(given, areExample = false) {
  byId("file-trouble").textContent = "";
  const copies = await Promise.all(given.map(copy)).catch(
    (error) => void (byId("file-trouble").textContent = error.message),
  );
  if (!copies) return;
  // The example's files and choices must never mix with the user's own shipments and rates.
  const isFreshStart = areExample || (isExample && copies.some(([kind]) => kind in EXAMPLE));
  // A unit or a role that suits one file may misread another.
  // A file of the same name is likely a correction.
  const replacing = copies.filter(([kind]) => files.has(kind));
  const others = replacing
    .filter(([kind, file]) => !files.get(kind)?.some((old) => old.name === file.name))
    .map(([kind]) => kind);
  files = new Map(isFreshStart ? [] : files);
  for (const [kind] of copies)
    files.set(
      kind,
      copies.filter(([other]) => other === kind).map(([, file]) => file),
    );
  if (isFreshStart) isExample = areExample;
  show();
  const isOutdated = (/** @type {import("./choices.js").Choice} */ chosen) =>
    isFreshStart || isAmendment(chosen) || others.some((kind) => isAbout(chosen, kind));
  // The example is a history, and other files are for the question that was chosen before them.
  forget((chosen) => (chosen.name === "job" ? areExample : isOutdated(chosen)));
  byId("kept").hidden = !allChosen().some((chosen) =>
    replacing.some(([kind]) => isAbout(chosen, kind)),
  );
}

/** @param {import("./choices.js").Choice} chosen @param {string} file */
function isAbout(chosen, file) {
  const { of, group } = controlOf(chosen.name);
  return of === file || chosen.name === `${file}_sheet` || GROUPS_ABOUT[file].includes(group ?? "");
}

function swap() {
  const [shipments, rates] = [files.get("shipments")?.[0], files.get("rates")?.[0]];
  if (shipments && rates) take(Object.entries({ shipments: rates, rates: shipments }), isExample);
}

/**
 * A browser refuses to send a file that was saved again since it was chosen.
 * @param {[string, File]} given
 * @returns {Promise<[string, File]>}
 */
async function copy([kind, file]) {
  if (file.size > catalogue.most_bytes)
    throw new Error(`${file.name} is past the limit of ${catalogue.most_bytes / 2 ** 20} MiB.`);
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) throw new Error(`${file.name} cannot be read. Is it a folder?`);
  return [kind, new File([bytes], file.name)];
}

/** @param {string} kind */
export function removeFile(kind) {
  files = new Map([...files].filter(([other]) => other !== kind));
  show();
  forget((chosen) => isAbout(chosen, kind));
}

function show() {
  for (const zone of document.querySelectorAll(".drop")) {
    const names = files.get(kindOf(zone))?.map((file) => file.name);
    zone.classList.toggle("filled", Boolean(names));
    zone
      .querySelector("em")
      ?.replaceChildren(names?.join(", ") ?? "Drop a file here, or choose one");
  }
}

/** @param {Element} zone */
const kindOf = (zone) => zone.querySelector("input")?.id.replace("file-", "") ?? "";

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
  } else if (zone && (dropped.length === 1 || inputOf(kindOf(zone)).multiple)) {
    take(dropped.map((file) => [kindOf(zone), file]));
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
const fetchExample = async ([kind, name]) => [
  kind,
  new File([await (await request(name)).blob()], name),
];

export function listenForFiles() {
  for (const kind of Object.keys(GROUPS_ABOUT)) {
    const input = inputOf(kind);
    // Emptied, it also tells of the same file chosen again.
    input.onchange = () =>
      take([...(input.files ?? [])].map((file) => [kind, file])).then(() => (input.value = ""));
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
