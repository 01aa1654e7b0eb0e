// @ts-check
import { get } from './api.js';
import { el } from './dom.js';

/** @typedef {{ progress: number, problem: string | null, note?: string | null }} Answer */

/**
 * Follows one of the routes that read a run's files a slice at a time, and keeps its latest answer.
 * @param {import('./pages.js').View} view
 * @param {number} restMs How long a whole answer serves although the run has grown.
 */
export function reading(view, restMs = 0) {
  let last = { route: '', version: '', at: 0, answer: /** @type {any} */ (null) };
  return async (/** @type {import('./api.js').Run} */ run, /** @type {string} */ suffix) => {
    const route = `runs/${run.id}/${suffix}`;
    const age = performance.now() - last.at;
    const serves = last.answer?.problem ? age < 4000 : last.version === run.updatedAt || age < restMs;
    if (last.route !== route || last.answer?.progress !== 1 || !serves) {
      const answer = await get(route, view.signal).catch((problem) => ({ progress: 1, problem: problem.message }));
      last = { route, version: run.updatedAt, at: performance.now(), answer };
      if (answer?.progress < 1) {
        view.refresh();
      }
    }
    return last.answer;
  };
}

/** Says so if an answer is not whole. @param {Answer | null | undefined} answer */
export const caveat = (answer) => Object.assign(el('p.caveat',
  answer?.problem && el('span.problem', answer.problem),
  answer?.note && el('span.muted', ` ${answer.note}`),
  answer && answer.progress < 1 && el('span.muted', ` Reading the run’s files: ${Math.floor(100 * answer.progress)}%`)),
    { role: 'status' });
