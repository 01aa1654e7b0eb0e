// @ts-check
import { get, query } from './api.js';
import { badge, button, el, field, link, select, show, table } from './dom.js';
import { checkName, count, moment } from './format.js';
import { worth } from './run-worth.js';

/** @import { Run } from './api.js' */

const RUNS_AT_A_TIME = 50;
const COLUMNS = ['Run', 'Verdict', 'Tissue', 'Instrument', 'Started', 'Spectra', 'Firing'];

/** @param {Run[]} runs */
export const runTable = (runs) => el('div.runs', table(COLUMNS, runs.map((run) => [
  link(`#/runs/${run.id}`, [run.folder, run.name].filter(Boolean).join(' / ')),
  el('span.badges', badge(run.verdict), run.state !== 'complete' && badge(run.state)),
  worth(run, 'usable'),
  run.instrument,
  moment(run.startedAt),
  count(run.spectra),
  run.firing.map(checkName).join(', '),
])));

/** @type {import('./pages.js').Page} */
export default (view) => {
  const instruments = new Set([view.query.get('instrument') ?? '']);
  return async (status) => {
    const [instrument, offset] = [view.query.get('instrument') ?? '', Math.max(Math.trunc(Number(view.query.get('offset'))) || 0, 0)];
    /** @type {Run[]} */
    const runs = (await get(`runs${query({ instrument, limit: offset + RUNS_AT_A_TIME + 1 })}`)).slice(offset);
    [...status.feeds, ...runs].forEach((source) => instruments.add(source.instrument ?? ''));
    const turn = (/** @type {number} */ pages) => () => view.setQuery({ offset: `${Math.max(offset + pages * RUNS_AT_A_TIME, 0)}` });
    show(view.root, [
      el('div.line', el('h1', 'Runs'), field('Instrument', select(
        [...instruments.add('')].sort().map((name) => [name, name || 'All']),
        instrument,
        (name) => view.setQuery({ instrument: name || null, offset: null })))),
      el('section.card', runs.length === 0 ? el('p.muted', 'There are no runs yet.') : runTable(runs.slice(0, RUNS_AT_A_TIME))),
      el('div.toolbar', offset > 0 && button('Newer', turn(-1)), runs.length > RUNS_AT_A_TIME && button('Older', turn(1))),
    ]);
  };
};
