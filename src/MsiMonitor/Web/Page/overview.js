// @ts-check
import { get } from './api.js';
import { el, show } from './dom.js';
import { emptyState, runCard } from './run-list.js';

/** @type {import('./pages.js').Page} */
export default ({ root }) => async (status) => {
  const runs = await get('runs?limit=24');
  show(root, [runs.length === 0 ? emptyState(status) : el('div.grid', ...runs.map((run) => runCard(run, false, status)))]);
};
