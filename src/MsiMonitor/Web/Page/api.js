// @ts-check

/**
 * @typedef {{ instrument: string | null, source: string, problem: string | null }} Feed
 * @typedef {{ version: string, simulated: boolean, time: string, storeProblem: string | null, feeds: Feed[] }} Status
 * @typedef {{ x: number, y: number, step: number, width: number, height: number, values: (number | null)[] }} Tic
 * @typedef {{ check: string, state: string, detail: string }} Check
 *
 * @typedef {object} Run
 * @property {string} id
 * @property {string} instrument
 * @property {string} name
 * @property {string} folder
 * @property {'acquiring' | 'stalled' | 'complete'} state
 * @property {'pass' | 'warn' | 'fail'} verdict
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
 * @property {'warning' | 'critical'} severity
 * @property {'firing' | 'resolved'} state
 * @property {boolean} withdrawn
 * @property {string} symptom
 * @property {string} likelyCauses
 * @property {string} action
 * @property {{ x: number, y: number } | null} firstPixel
 * @property {string} raisedAt
 *
 * @typedef {Run & { alerts: Alert[], checks: Check[], measures: Record<string, number | null>, notes: string[] }} RunDetail
 */

const TIMEOUT_MS = 8000;

/** Answers about runs, kept until the run changes or goes unused for one refresh. @type {Map<string, any>} */
let cache = new Map();
let used = new Map();

/** @param {string} route @returns {Promise<any>} Null if there is no such thing. */
async function get(route) {
  const response = await fetch(`api/${route}`, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok && response.status !== 404) {
    throw new Error(`api/${route} answered ${response.status}`);
  }
  return response.ok ? response.json() : null;
}

/** @param {Run} run @param {string} suffix */
async function getAbout(run, suffix) {
  const key = `${run.id}${suffix} ${run.updatedAt}`;
  used.set(key, cache.has(key) ? cache.get(key) : await get(`runs/${run.id}${suffix}`));
  return used.get(key);
}

/** Begins a refresh. @param {number} limit How many finished runs. @returns {Promise<{ status: Status, runs: Run[] }>} */
export async function getOverview(limit) {
  [cache, used] = [used, new Map()];
  const status = await get('status');

  // In the order of a run's life, so that one that moves on meanwhile is seen twice and not missed.
  const runs = new Map();
  for (const query of ['acquiring', 'stalled', `complete&limit=${limit}`]) {
    (await get(`runs?state=${query}`)).forEach((/** @type {Run} */ run) => runs.set(run.id, run));
  }
  return { status, runs: [...runs.values()] };
}

/** @param {string} id @returns {Promise<RunDetail | null>} */
export const findRun = (id) => get(`runs/${encodeURIComponent(id)}`);

/** @param {Run} run @returns {Promise<RunDetail | null>} */
export const getDetail = (run) => getAbout(run, '');

/** @param {Run} run @param {number} maxSide @returns {Promise<Tic | null>} */
export const getTic = async (run, maxSide) => (run.spectra > 0 ? getAbout(run, `/tic?maxSide=${maxSide}`) : null);
