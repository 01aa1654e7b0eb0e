// @ts-check
import { get } from './api.js';
import { el, show } from './dom.js';
import { runView } from './run-view.js';

/** @type {import('./pages.js').Page} */
export default ({ root, params }) => async (status) => {
  const run = await get(`runs/${encodeURIComponent(params.id)}`);
  show(root, run ? runView(run, run.spectra > 0 ? await get(`runs/${run.id}/tic`) : null, status) : [el('h1', 'There is no such run')]);
};
