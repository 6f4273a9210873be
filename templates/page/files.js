// Putting files into their boxes, and taking them out.

import { BOXES, isAbout, isMainBox, named, namesIn } from "./boxes.js";
import { edit, forget, inWords } from "./edits.js";
import { filesOf, state } from "./state.js";

/** @typedef {import("./state.js").Given} Given */
/** @typedef {import("./state.js").Action} Action */
/** @typedef {{sentence: string, action?: Action}} Remark */

/**
 * Each takes the place of what its box held. The choices stay.
 * @param {Given[]} added
 * @param {Remark[]} remarks
 */
export function place(added, remarks = []) {
  const own = withoutTheExample(added);
  const replaced = own.files.filter((old) => added.some(({ kind }) => kind === old.kind));
  const gone = replaced.filter((old) => !added.some(({ digest }) => digest === old.digest));
  const others = own.files.filter((old) => !replaced.includes(old));
  // One workbook may stand in several boxes. A new one of its name is an update for them all.
  const updateFor = (/** @type {Given} */ old) =>
    gone.some(({ digest }) => digest === old.digest) && added.find((it) => isNamesake(it, old));
  const updated = others.map((old) => ({ ...(updateFor(old) || old), kind: old.kind }));
  const files = [...updated, ...added];
  /** @type {Remark[]} */
  const all = [
    ...remarks,
    ...own.remarks,
    ...onReplacing([...gone, ...others.filter(updateFor)], files, added),
    ...others
      .filter((old) => !updateFor(old))
      .flatMap((old) => onRelative(old, gone, added, files)),
  ];
  edit(
    { files, choices: own.choices },
    all.map(({ sentence }) => sentence),
    all.flatMap(({ action }) => action ?? []),
  );
}

/** @param {Given} a @param {Given} b */
const isNamesake = (a, b) =>
  a.digest !== b.digest && a.file.name.toLowerCase() === b.file.name.toLowerCase();

/**
 * The example's files and choices must never mix with the user's own shipments and rates.
 * @param {Given[]} added
 */
function withoutTheExample(added) {
  const { files, choices } = state;
  if (!files.some((it) => it.isExample) || !added.some(({ kind }) => isMainBox(kind)))
    return { files, choices, remarks: [] };
  const dropped = choices.filter(({ name }) => name !== "job");
  const sentence = `The example is put away, and so are your choices for it: ${inWords(dropped)}.`;
  return {
    files: files.filter((it) => !it.isExample),
    choices: choices.filter((choice) => !dropped.includes(choice)),
    remarks: dropped.length > 0 ? [{ sentence }] : [],
  };
}

/**
 * @param {Given[]} gone @param {Given[]} files the new state's @param {Given[]} added
 * @returns {Remark[]}
 */
function onReplacing(gone, files, added) {
  const kinds = [...new Set(gone.map(({ kind }) => kind))];
  const remarks = kinds.map((kind) => {
    const [before, now] = [state.files, files].map((all) => namesIn(all, kind));
    const what = before === now ? `the new ${now}` : `${now} in place of ${before}`;
    const earlier = gone.filter((old) => old.kind === kind);
    const couldAdd =
      BOXES[kind].takesSeveral && before !== now && added.some((it) => it.kind === kind);
    const both = {
      label: `Keep ${before} too`,
      run: () => edit({ files: [...earlier, ...state.files] }),
    };
    return {
      sentence: `${BOXES[kind].label} now has ${what}.`,
      action: couldAdd ? both : undefined,
    };
  });
  // A unit or a role that suited one file may misread another.
  const kept = state.choices.filter((choice) => kinds.some((kind) => isAbout(choice, kind)));
  const sentence = `Your choices for the earlier file still apply, so check that they suit this one: ${inWords(kept)}.`;
  const action = { label: "Drop these choices", run: () => forget((it) => kept.includes(it)) };
  return kept.length > 0 ? [...remarks, { sentence, action }] : remarks;
}

/**
 * Asks about an `old` file in another box, if the new one could be meant for that box too.
 * @param {Given} old @param {Given[]} gone @param {Given[]} added @param {Given[]} files the new state's
 * @returns {Remark[]}
 */
function onRelative(old, gone, added, files) {
  const { label } = BOXES[old.kind];
  const namesake = added.find((it) => isNamesake(it, old));
  const newer = namesake ?? added[0];
  const { name } = named(files)[files.indexOf(newer)];
  const others = () => filesOf(old.kind).filter(({ digest }) => digest !== old.digest);
  const action = {
    label: `Use it for ${label} too`,
    run: () => place([...others(), { ...newer, kind: old.kind }]),
  };
  if (namesake)
    return [
      {
        sentence: `${label} has another file of this name, so the new one goes by ${name}.`,
        action,
      },
    ];
  const wasInBoth = gone.some(({ digest }) => digest === old.digest);
  const sentence = `${label} still has the earlier file, ${old.file.name}. Is ${name} meant for both?`;
  return wasInBoth ? [{ sentence, action }] : [];
}

/**
 * Of two files for the main boxes, the history is all but always the larger.
 * @param {Given[]} both
 */
export function placeAsShipmentsAndRates(both) {
  const [shipments, rates] = [...both].sort((a, b) => b.file.size - a.file.size);
  const sentence = `${shipments.file.name} is taken as the shipments, and ${rates.file.name} as the rates.`;
  const asOneHistory = () => {
    const others = state.files.filter(({ kind }) => !isMainBox(kind));
    edit({ files: [...others, ...both.map((it) => ({ ...it, kind: "shipments" }))] });
  };
  place(
    [
      { ...shipments, kind: "shipments" },
      { ...rates, kind: "rates" },
    ],
    [{ sentence, action: { label: "Both are shipments", run: asOneHistory } }],
  );
}

/** @param {Given[]} files */
export function showExample(files) {
  const choices = state.choices.filter(({ name }) => name === "job");
  const hadWork = state.files.some((it) => !it.isExample) || state.choices.length > choices.length;
  edit(
    { files, choices },
    hadWork ? ["The example takes the place of your files and choices."] : [],
  );
}

export function swap() {
  const [[shipments], [rates]] = [filesOf("shipments"), filesOf("rates")];
  const swapped = (/** @type {Given} */ it) =>
    it === shipments ? { ...it, kind: "rates" } : it === rates ? { ...it, kind: "shipments" } : it;
  edit({ files: state.files.map(swapped) }, [
    "The two files are swapped. All else stays as it was.",
  ]);
}

/** @param {string} kind */
export function removeFiles(kind) {
  const dropped = state.choices.filter((choice) => isAbout(choice, kind));
  const withChoices = dropped.length > 0 ? `, with its choices: ${inWords(dropped)}` : "";
  edit(
    {
      files: state.files.filter((it) => it.kind !== kind),
      choices: state.choices.filter((choice) => !dropped.includes(choice)),
    },
    [`${namesIn(state.files, kind)} is taken out${withChoices}.`],
  );
}
