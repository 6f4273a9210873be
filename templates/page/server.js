// The requests to stochpack, and the shapes of its answers.

/** @typedef {{name: string, value: string | null}} Flag */
/**
 * @typedef {{flag: string, kind: string, label: string, group: ?string, of: ?string, unset:
 *   ?string, choices: string[][]}} Control
 */
/** @typedef {{text: string} | {remedy: Flag} | {control: string}} Part */
/** @typedef {{heading: string, role: ?string, cells: string[], values: string[]}} Column */
/**
 * @typedef {{kind: string, file: string, sheet: ?string, sheets: string[], rows: number,
 *   row_numbers: number[], roles: string[], columns: Column[]}} Glance
 */
/** @typedef {{summary: string, table: string[][]}} Intake */
/**
 * @typedef {{tables: Glance[], error: ?Part[], intake: ?Intake, notices: Part[][], doubts:
 *   Part[][]}} Understanding
 */
/**
 * @typedef {{id: number, seconds: number, lanes: {name: string, cost: ?number, gap: ?number,
 *   is_done: boolean}[]}} Progress
 */
/**
 * @typedef {{name: string, key: string, contract_price: ?number, spot_price: ?number, booked:
 *   ?number}} Terms
 */
/**
 * @typedef {{booking: ?string, is_cut_short: boolean, period: string, currency: ?string, cost:
 *   ?number, cost_a_year: ?number, lanes: {name: string, types: Terms[]}[]}} Brief
 */
/**
 * @typedef {{brief: Brief, doubts: Part[][], contents: string, report: string, loads_xlsx:
 *   ?string, loads_csv: ?string, command: string}} Answer
 */

const GONE =
  "stochpack does not answer. If it was closed, start it again, and use the new address that it prints.";

/**
 * This script's own address has the token.
 * @param {string} path
 */
export const address = (path) => new URL(path, import.meta.url).href;

/** @param {string} path @param {FormData} [body] @param {AbortSignal} [signal] */
export async function request(path, body, signal) {
  const response = await fetch(address(path), body && { method: "POST", body, signal }).catch(
    () => null,
  );
  if (!response?.ok) throw new Error((await response?.text()) || GONE);
  return response;
}

/** @type {{flags: Control[], role_labels: Record<string, string>, most_bytes: number}} */
export const catalogue = await (await request("controls")).json();

/** @param {Map<string, File>} files by flag @param {Flag[]} flags */
function upload(files, flags) {
  const form = new FormData();
  const names = [...files].map(([name, file]) => ({ name, value: file.name }));
  form.append("flags", JSON.stringify([...names, ...flags]));
  files.forEach((file, name) => form.append(name, file, name));
  return form;
}

/** @param {unknown} error @returns {Part[]} */
const message = (error) => [
  { text: error instanceof Error && !(error instanceof TypeError) ? error.message : GONE },
];

/** @param {Map<string, File>} files @param {Flag[]} flags @returns {Promise<Understanding>} */
export const read = (files, flags) =>
  request("read", upload(files, flags))
    .then((response) => response.json())
    .catch((error) => ({
      tables: [],
      error: message(error),
      intake: null,
      notices: [],
      doubts: [],
    }));

/**
 * @param {Map<string, File>} files
 * @param {Flag[]} flags
 * @param {AbortSignal} signal
 * @param {(progress: Progress) => void} watch
 * @returns {Promise<{answer: Answer} | {error: Part[]}>}
 */
export async function solve(files, flags, signal, watch) {
  try {
    for await (const line of lines(await request("solve", upload(files, flags), signal))) {
      const news = JSON.parse(line);
      if (!news.progress) return news;
      watch(news.progress);
    }
    throw new Error(GONE);
  } catch (error) {
    return { error: message(error) };
  }
}

/**
 * If it fails, so does the solve, which says why.
 * @param {number} id
 */
export const stop = (id) => request(`stop/${id}`, new FormData()).catch(() => null);

/** @param {Response} response */
async function* lines(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let begun = "";
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const pieces = chunk.value.split("\n");
    pieces[0] = begun + pieces[0];
    begun = pieces.pop() ?? "";
    yield* pieces;
  }
}
