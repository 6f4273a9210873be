// Doubts and errors, with a button for each way to settle them.

import { choose, controlOf, describe } from "./choices.js";
import { button, element, reveal } from "./dom.js";

/** @typedef {import("./server.js").Part} Part */

/** @param {Part} part */
function draw(part) {
  if ("text" in part) return part.text;
  if ("remedy" in part) return button("remedy", describe(part.remedy), () => choose(part.remedy));
  return button("pointer", controlOf(part.control).label, () => {
    const control = document.getElementById(`flag-${part.control}`);
    if (control) reveal(control);
  });
}

/** @param {Part[]} parts */
export const message = (parts) => parts.map(draw);

/** @param {Part[][]} doubts */
export const warnings = (doubts) =>
  doubts.map((parts) =>
    element("p", { className: "warning" }, element("b", {}, "Warning: "), ...message(parts)),
  );
