// @ts-check

/**
 * @typedef {{ instrument: string | null, source: string, problem: string | null }} Feed
 * @typedef {{ name: string, kind: string, waiting: number, deliveredAt: string | null, problem: string | null }} Receiver
 * @typedef {{ version: string, simulated: boolean, needsToken: boolean, time: string, storeProblem: string | null, feeds: Feed[],
 *   receivers: Receiver[] }} Status
 * @typedef {{ x: number, y: number, step: number, width: number, height: number, values: (number | null)[],
 *   labels: number[] | null }} Tic
 * @typedef {{ check: string, state: string, detail: string, worstSpectrum: number | null }} Check
 *
 * @typedef {object} Run
 * @property {string} id
 * @property {string} instrument
 * @property {string} name
 * @property {string} folder
 * @property {'acquiring' | 'stalled' | 'complete'} state
 * @property {'pass' | 'warn' | 'fail'} verdict
 * @property {number | null} usableShare
 * @property {number | null} structuredIons
 * @property {string[]} firing
 * @property {number} spectra
 * @property {number} unreadableSpectra
 * @property {number | null} tiles
 * @property {string | null} method
 * @property {string | null} matrix
 * @property {string} polarity
 * @property {string} startedAt
 * @property {string} lastTileAt
 * @property {string} updatedAt
 *
 * @typedef {object} Alert
 * @property {string} check
 * @property {string | null} metric
 * @property {'warning' | 'critical'} severity
 * @property {'firing' | 'resolved'} state
 * @property {boolean} withdrawn
 * @property {string} symptom
 * @property {string} likelyCauses
 * @property {string} advice
 * @property {number} firstSpectrum
 * @property {{ x: number, y: number } | null} firstPixel
 * @property {string} raisedAt
 *
 * @typedef {Record<'madStd11' | 'spatialChaos' | 'moranI' | 'quality', number | null>
 *   & { mz: number, isMatrix: boolean, followsRaster: boolean }} Ion
 * @typedef {Record<string, number | null>} Figures
 *
 * @typedef {object} Findings
 * @property {Alert[]} alerts
 * @property {Check[]} checks
 * @property {Figures} measures
 * @property {Figures} overall
 * @property {(Figures & { line: number, spectrum: number })[]} curves
 * @property {{ x: number, y: number } | null} declaredRaster
 * @property {Ion[]} ions
 * @property {string[]} notes
 *
 * @typedef {Run & Findings} RunDetail
 */

const TIMEOUT_MS = 15000;

/** A refusal, with the sentence from its problem details. Status 0 means that the service did not answer. */
export class ApiError extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} method
 * @param {string} route After "api/".
 * @param {unknown} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
async function send(method, route, body, signal) {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  let response, text;
  try {
    response = await fetch(`api/${route}`, {
      method,
      signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
      ...(body !== undefined && { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } }),
    });
    text = await response.text();
  } catch {
    throw new ApiError(0, 'The service cannot be reached.');
  }

  const answer = text && response.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : null;
  if (response.status === 401) {
    location.assign(`sign-in.html${location.hash}`);
    return new Promise(() => {});
  }
  if (response.ok || (response.status === 404 && method === 'GET')) {
    return response.ok ? answer : null;
  }
  throw new ApiError(response.status, answer?.detail ?? answer?.title ?? `The service answered ${response.status}.`);
}

/** Null if there is no such thing. @param {string} route @param {AbortSignal} [signal] */
export const get = (route, signal) => send('GET', route, undefined, signal);

/** @param {string} route @param {unknown} [body] */
export const post = (route, body = {}) => send('POST', route, body);

/** @param {string} route @param {unknown} body */
export const put = (route, body) => send('PUT', route, body);

/** @param {string} route */
export const remove = (route) => send('DELETE', route);

/** A query string, with its "?", of the values that are set. @param {Record<string, string | number | null | undefined>} values */
export const query = (values) =>
  `?${new URLSearchParams(Object.entries(values).flatMap(([k, v]) => ((v ?? '') === '' ? [] : [[k, `${v}`]])))}`;

/** Returns a getter that asks about a run only when the run has changed. It remembers the latest few dozen answers. */
export function runCache() {
  /** @type {Map<string, { version: string, answer: any }>} */
  const kept = new Map();
  return async (/** @type {Run} */ run, suffix = '') => {
    const route = `runs/${run.id}${suffix}`;
    const old = kept.get(route);
    const entry = old?.version === run.updatedAt ? old : { version: run.updatedAt, answer: await get(route) };
    kept.delete(route);
    kept.set(route, entry);
    [...kept.keys()].slice(0, -64).forEach((key) => kept.delete(key));
    return entry.answer;
  };
}
