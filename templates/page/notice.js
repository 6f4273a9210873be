// The bar that says what a change did beyond the obvious, and offers to undo it.

import { button, byId, element, whenChanged } from "./dom.js";
import { change, state } from "./state.js";
import { changes } from "./tries.js";

/** @typedef {import("./state.js").Notice} Notice */

export const drawNotice = whenChanged((/** @type {Notice | null} */ notice) => {
  byId("notice").replaceChildren(...(notice ? contents(notice) : []));
  byId("notice").classList.toggle("new", notice !== null && !notice.oldSince);
  byId("notice").classList.toggle("refusal", Boolean(notice?.isRefusal));
});

/** @param {Notice} notice */
function contents(notice) {
  const { text, actions, before, isRefusal } = notice;
  const close = () => change({ notice: isRefusal ? before.notice : null });
  const offered = actions.map(({ label, run }) =>
    button("remedy", label, () => {
      close();
      run();
    }),
  );
  const undoing = isRefusal ? [] : [button("remedy", "Undo", () => undo(notice))];
  const buttons = [...offered, ...undoing, button("remedy", "Close", close)];
  return [element("p", {}, text), element("p", { className: "actions" }, ...buttons)];
}

/**
 * The earlier state has its own notice, so that one undo can follow another.
 * @param {Notice} notice
 */
function undo({ before, oldSince }) {
  const later = changes(oldSince ?? state, state).join("; ");
  const text = `That is undone, and so are your later changes: ${later}.`;
  change(later ? { ...before, notice: { text, actions: [], before: state } } : before);
}
