// The bar that says what a change did beyond the obvious, and offers to undo it.

import { button, byId, element, whenChanged } from "./dom.js";
import { change } from "./state.js";

/** @typedef {import("./state.js").Notice} Notice */

export const drawNotice = whenChanged((/** @type {Notice | null} */ notice) => {
  byId("notice").replaceChildren(...(notice ? contents(notice) : []));
  byId("notice").classList.toggle("refusal", Boolean(notice?.isRefusal));
});

/** @param {Notice} notice */
function contents({ text, actions, before, isRefusal }) {
  const close = () => change({ notice: isRefusal ? before.notice : null });
  const offered = actions.map(({ label, run }) =>
    button("remedy", label, () => {
      close();
      run();
    }),
  );
  // The earlier state has its own notice, so that one undo can follow another.
  const undo = isRefusal ? [] : [button("remedy", "Undo", () => change(before))];
  const buttons = [...offered, ...undo, button("remedy", "Close", close)];
  return [element("p", {}, text), element("p", { className: "actions" }, ...buttons)];
}
