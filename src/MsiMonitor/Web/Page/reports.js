// @ts-check
import { get, post, query } from './api.js';
import { badge, button, el, field, link, select, show, table } from './dom.js';
import { counted, moment } from './format.js';

/**
 * @typedef {object} Report
 * @property {string} id
 * @property {string} title
 * @property {string} instrument
 * @property {string[]} runs
 * @property {'pass' | 'warn' | 'fail' | null} verdict
 * @property {string} lastTileAt
 * @property {'queued' | 'running' | 'done' | 'failed'} state
 * @property {string} changedAt
 * @property {number} attempts
 * @property {string | null} problem
 * @property {string[]} files
 */

const REPORTS_AT_A_TIME = 50;

/** @type {[string, string][]} */
const STATES = [['', 'All'], ['done', 'Written'], ['running', 'Being written'], ['queued', 'Queued'], ['failed', 'Failed']];

/** @param {Report} report @param {string} name */
export const fileOf = (report, name) => `api/reports/${report.id}/files/${encodeURIComponent(name)}`;

/** @param {Report} report @param {string} label */
export const pageLink = (report, label) => Object.assign(link(fileOf(report, 'report.html'), label), { target: '_blank' });

/** @param {Report} report */
export const problemOf = (report) => report.problem && report.state !== 'done'
  && el('p.muted',
    report.state === 'failed' ? `Given up after ${counted(report.attempts, 'attempt', 'attempts')}. ` : 'The last attempt failed. ',
    report.problem);

/** @param {string} run @param {string} label @param {() => void} refresh @param {string} [classes] */
export const reportNow = (run, label, refresh, classes) => button(label, (event) => {
  const pressed = /** @type {HTMLElement} */ (event.currentTarget);
  post(`runs/${run}/report`).then(refresh, (error) => pressed.after(el('p.problem', error.message)));
}, classes);

/** @param {{ nextAt: string | null }} nightly */
export const nextNight = ({ nextAt }) =>
  (nextAt ? `The next night's reports begin ${moment(nextAt)}.` : 'Nightly reports are switched off.');

/** @type {import('./pages.js').Page} */
export default (view) => async () => {
  const [state, offset] = [view.query.get('state') ?? '', Math.max(Math.trunc(Number(view.query.get('offset'))) || 0, 0)];
  /** @type {[Report[], { nextAt: string | null }]} */
  const [reports, nightly] = await Promise.all([get(`reports${query({ state, offset, limit: REPORTS_AT_A_TIME + 1 })}`), get('nightly')]);
  const turn = (/** @type {number} */ pages) => () => view.setQuery({ offset: `${Math.max(offset + pages * REPORTS_AT_A_TIME, 0)}` });
  const rows = reports.slice(0, REPORTS_AT_A_TIME).map((report) => {
    const [isWritten, isJoint] = [report.files.length > 0, report.runs.length > 1];
    return [
      isWritten ? pageLink(report, report.title) : report.title,
      report.verdict ? badge(report.verdict) : 'Joint model',
      report.instrument,
      moment(report.lastTileAt),
      el('div', badge(report.state), problemOf(report)),
      el('span.actions',
        !isJoint && link(`#/runs/${report.id}/report`, 'Run'),
        isWritten && link(`api/reports/${report.id}/report.zip`, 'Zip'),
        !isJoint && report.state === 'failed' && reportNow(report.id, 'Try again', view.refresh, '.small')),
    ];
  });
  show(view.root, [
    el('div.line', el('h1', 'Reports'),
      field('State', select(STATES, state, (chosen) => view.setQuery({ state: chosen || null, offset: null })))),
    el('p.muted', `${nextNight(nightly)} For one sooner, open a completed run's Report tab.`),
    el('section.card', rows.length === 0
      ? el('p.muted', state ? 'There are none.' : 'There are no reports yet.')
      : table(['Report', 'Verdict', 'Instrument', 'Last data', 'State', ''], rows)),
    el('div.toolbar', offset > 0 && button('Newer', turn(-1)), reports.length > REPORTS_AT_A_TIME && button('Older', turn(1))),
  ]);
};
