// The requests to stochpack, and the shapes of its answers.

/** @typedef {Record<string, unknown>} Settings */
/**
 * @typedef {{key: string, kind: string, holds: ?string, label: string, group: ?string, of: ?string,
 *   unset: ?string, choices: string[][]}} Control
 */
/**
 * @typedef {{code: string, severity: string, message: string, setting?: string, fixes?: {label:
 *   string, settings: Settings}[]}} Diagnostic
 */
/**
 * @typedef {{name: string, heading: string, role: ?string, cells: string[], values: string[]}} Column
 */
/**
 * @typedef {{kind: string, file: string, sheet: ?string, sheets: string[], rows: number,
 *   row_numbers: number[], roles: string[], columns: Column[]}} Preview
 */
/** @typedef {{summary: string, table: string[][]}} Intake */
/**
 * @typedef {{tables: Preview[], intake: ?Intake, diagnostics: Diagnostic[], saved: Settings}}
 *   Understanding
 */
/**
 * A search that waits for its turn has no `seconds`.
 * @typedef {{id: number, seconds: ?number, lanes: {name: string, cost: ?number, gap: ?number,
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
 * @typedef {{brief: Brief, diagnostics: Diagnostic[], contents: string, report: string, has_loads:
 *   boolean, loads_xlsx:
 *   ?string, loads_csv: ?string, left_behind: ?string, settings: string, command: string}} Answer
 */
/** @typedef {{kind: string, file: File, name: string}} Upload */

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

/** @type {{controls: Control[], role_labels: Record<string, string>, most_bytes: number}} */
export const catalogue = await (await request("controls")).json();

/** @param {Upload[]} files @param {Settings} settings */
function upload(files, settings) {
  const form = new FormData();
  form.append("choices", JSON.stringify(settings));
  files.forEach(({ kind, file, name }) => form.append(kind, file, name));
  return form;
}

/** @param {unknown} error @returns {Diagnostic[]} */
function failure(error) {
  const message = error instanceof Error && !(error instanceof TypeError) ? error.message : GONE;
  return [{ code: "failure", severity: "error", message }];
}

/**
 * @param {Upload[]} files
 * @param {Settings} settings
 * @param {AbortSignal} signal
 * @returns {Promise<Understanding>}
 */
export const read = (files, settings, signal) =>
  request("read", upload(files, settings), signal)
    .then((response) => response.json())
    .catch((error) => ({ tables: [], intake: null, diagnostics: failure(error), saved: {} }));

/**
 * @param {Upload[]} files
 * @param {Settings} settings
 * @param {AbortSignal} signal
 * @param {(progress: Progress) => void} watch
 * @returns {Promise<{answer: Answer} | {errors: Diagnostic[]}>}
 */
export async function solve(files, settings, signal, watch) {
  try {
    for await (const line of lines(await request("solve", upload(files, settings), signal))) {
      const news = JSON.parse(line);
      if (!news.progress) return news;
      watch(news.progress);
    }
    throw new Error(GONE);
  } catch (error) {
    return { errors: failure(error) };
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
