// @ts-check
import { get, query } from './api.js';
import { badge, el, link, show } from './dom.js';
import { moment } from './format.js';
import { fileOf, nextNight, pageLink, problemOf, reportNow } from './reports.js';
import { heading, noSuchRun } from './run-heading.js';

/** @import { Report } from './reports.js' */

/** @param {Report} report */
const files = (report) => [
  el('div.toolbar', el('strong', pageLink(report, 'Open the report')), link(`api/reports/${report.id}/report.zip`, 'Download all as zip')),
  el('div.toolbar', ...report.files.filter((name) => name !== 'report.html').map((name) => link(fileOf(report, name), name))),
];

/** @type {import('./pages.js').Page} */
export default (view) => async (status) => {
  const { id } = view.params;
  const run = await get(`runs/${id}`);
  if (!run) {
    return show(view.root, [noSuchRun()]);
  }

  /** @type {[Report[], { nextAt: string | null }]} */
  const [reports, nightly] = await Promise.all([get(`reports${query({ run: id })}`), get('nightly')]);
  const own = reports.find((report) => report.id === id);
  const joint = reports.filter((report) => report !== own && report.files.length > 0);
  show(view.root, [
    heading(run, status, 'Report'),
    el('section.card.report',
      el('div.title', el('h2', 'Statistical report'), own && badge(own.state), own && el('span.muted', moment(own.changedAt))),
      own ? problemOf(own) : el('p', `This run has no report yet. ${nextNight(nightly)}`),
      ...(own?.files.length ? files(own) : []),
      run.state === 'complete'
        ? el('div.toolbar', reportNow(id, 'Report now', view.refresh, '.primary'),
          el('span.muted', 'It compares the regions that are saved in the ', link(`#/runs/${id}/explorer`, 'explorer'), '.'))
        : el('p.muted', 'A report can be written once the run is complete.')),
    joint.length > 0
      && el('section.card.report', el('h2', 'Joint models'), ...joint.map((report) => el('p', pageLink(report, report.title)))),
  ]);
};
