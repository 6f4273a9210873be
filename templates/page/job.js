// Which of the two questions is asked: the booking, or the next departure's loads.

import { chosen } from "./choices.js";

/** Shows the words and the controls that are marked for this question, and hides the other's. */
export function showJob() {
  const job = chosen("job")?.value ?? "plan";
  for (const part of document.querySelectorAll("[data-job]"))
    part.toggleAttribute("hidden", part.getAttribute("data-job") !== job);
}
