// Diagnostics, with a button for each fix.

import { controlOf, fromSettings } from "./choices.js";
import { button, element, reveal } from "./dom.js";
import { choose } from "./edits.js";

/** @typedef {import("./server.js").Diagnostic} Diagnostic */

/** @type {Record<string, {className: string, title: string}>} */
const LOOKS = {
  error: { className: "", title: "" },
  warning: { className: "warning", title: "Warning: " },
  note: { className: "hint", title: "Note: " },
};

/** @param {Diagnostic[]} diagnostics @param {string} severity only those that have it are drawn */
export const messages = (diagnostics, severity) =>
  diagnostics.filter((diagnostic) => diagnostic.severity === severity).map(draw);

/** @param {Diagnostic} diagnostic */
function draw({ severity, message, fixes = [], setting }) {
  const { className, title } = LOOKS[severity];
  const buttons = fixes.map(({ label, settings }) =>
    button("remedy", label, () => choose(...fromSettings(settings))),
  );
  if (setting && controlOf(setting) && !["fix", "amendment"].includes(controlOf(setting).kind))
    buttons.push(pointer(setting));
  const spaced = buttons.flatMap((it) => [" ", it]);
  return element("p", { className }, element("b", {}, title), message, ...spaced);
}

/** @param {string} setting */
const pointer = (setting) =>
  button("pointer", controlOf(setting).label, () => {
    const control = document.getElementById(`setting-${setting}`);
    if (control) reveal(control);
  });
