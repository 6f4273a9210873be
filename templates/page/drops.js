// Step 1: taking files in, by dropping or choosing them, and showing where they are.

import { BOXES, isMainBox, namesIn } from "./boxes.js";
import { byId } from "./dom.js";
import { place, placeAsShipmentsAndRates, showExample, swap } from "./files.js";
import { jobOf } from "./jobs.js";
import { catalogue, request } from "./server.js";
import { filesOf, refuse, state } from "./state.js";

/** @typedef {import("./state.js").Given} Given */

const EXAMPLES = {
  plan: { shipments: "synthetic-export.csv", rates: "synthetic-tariff.csv" },
  load: { shipments: "open-orders.csv", rates: "synthetic-rates.csv" },
};

/** Files are placed in the order in which they came, however long each takes to copy. */
let arrivals = Promise.resolve();

/** @param {() => Promise<void>} take */
const inTurn = (take) => (arrivals = arrivals.then(take).catch((error) => refuse(error.message)));

/**
 * A browser refuses to send a file that was saved again since it was chosen.
 * @param {string} kind @param {File} file
 * @returns {Promise<Given>}
 */
async function copy(kind, file, isExample = false) {
  if (file.size > catalogue.most_bytes)
    throw new Error(`${file.name} is past the limit of ${catalogue.most_bytes / 2 ** 20} MiB.`);
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) throw new Error(`${file.name} cannot be read. Is it a folder?`);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).join();
  return { kind, file: new File([bytes], file.name), digest, isExample };
}

/** @param {string} kind @param {File[]} files */
const copies = (kind, files) => Promise.all(files.map((file) => copy(kind, file)));

/** @param {string} kind empty if they fell beside the boxes @param {File[]} files */
async function takeDropped(kind, files) {
  const lacksRates = filesOf("rates").every((it) => it.isExample);
  const isPair = files.length === 2 && (!kind || (isMainBox(kind) && lacksRates));
  if (isPair) placeAsShipmentsAndRates(await copies(kind, files));
  else if (!kind) refuse("Drop each file on its own box.");
  else if (files.length === 1 || BOXES[kind].takesSeveral) place(await copies(kind, files));
  else refuse(`${BOXES[kind].label} takes one file. Drop each file on its own box.`);
}

async function takeExample() {
  /** @param {[string, string]} named */
  const fetched = async ([kind, name]) =>
    copy(kind, new File([await (await request(name)).blob()], name), true);
  showExample(await Promise.all(Object.entries(EXAMPLES[jobOf(state)]).map(fetched)));
}

/** @param {Element | null} box */
const kindOf = (box) => box?.querySelector("input")?.id.replace("file-", "") ?? "";

/** @param {DragEvent} event */
const boxUnder = ({ target }) => (target instanceof Element ? target.closest(".drop") : null);

/** @param {Element | null} under */
const mark = (under) =>
  document.querySelectorAll(".drop").forEach((box) => box.classList.toggle("over", box === under));

export function listenForFiles() {
  for (const [kind, { takesSeveral }] of Object.entries(BOXES)) {
    const input = /** @type {HTMLInputElement} */ (byId(`file-${kind}`));
    input.multiple = Boolean(takesSeveral);
    input.onchange = () => {
      const files = [...(input.files ?? [])];
      // Emptied, it also tells of the same file chosen again.
      const empty = () => (input.value = "");
      if (files.length > 0) inTurn(async () => place(await copies(kind, files))).then(empty);
    };
  }
  document.ondragover = (event) => {
    event.preventDefault();
    mark(boxUnder(event));
  };
  document.ondragleave = () => mark(null);
  document.ondrop = (event) => {
    event.preventDefault();
    mark(null);
    const [kind, files] = [kindOf(boxUnder(event)), [...(event.dataTransfer?.files ?? [])]];
    if (files.length > 0) inTurn(() => takeDropped(kind, files));
  };
  byId("swap").onclick = swap;
  byId("example").onclick = () => inTurn(takeExample);
}

export function drawBoxes() {
  for (const box of document.querySelectorAll(".drop")) {
    const names = namesIn(state.files, kindOf(box));
    box.classList.toggle("filled", names !== "");
    box.querySelector("em")?.replaceChildren(names || "Drop a file here, or choose one");
  }
}
