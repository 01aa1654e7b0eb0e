// @ts-check
import { get, query, runCache } from './api.js';
import { badge, el, link, show, sign } from './dom.js';
import { ago, checkName, moment } from './format.js';
import { paint } from './image.js';
import { progress } from './run-heading.js';
import { usablePercent, worth } from './run-worth.js';
import { runTable } from './runs.js';

/** @import { Run, RunDetail, Status, Tic } from './api.js' */

const VERDICTS_SHOWN = 12;

/** @type {import('./pages.js').Page} */
export default ({ root }) => {
  const about = runCache();
  return async (status, open) => {
    /** @type {Run[]} */
    const recent = await get('runs?limit=200');
    /** @type {import('./trends.js').Listed[]} */
    const drifting = (await get('trends')).filter((/** @type {{ state: string }} */ series) => series.state === 'violation');
    const names = [...new Set([...status.feeds, ...open, ...recent].flatMap((source) => source.instrument ?? []))].sort();
    const cards = await Promise.all(names.map(async (name) => {
      const isOwn = (/** @type {Run} */ run) => run.instrument === name;
      /** @type {Run[]} */
      const history = recent.some(isOwn) ? recent.filter(isOwn) : await get(`runs${query({ instrument: name, limit: VERDICTS_SHOWN })}`);
      const current = await Promise.all((open.some(isOwn) ? open.filter(isOwn) : history.slice(0, 1))
        .map((run) => Promise.all([about(run), run.spectra > 0 ? about(run, '/tic?maxSide=256') : null])));
      const finished = history.filter((run) => run.state === 'complete');
      return instrumentCard(name, current.filter(([run]) => run), finished, drifting.filter((one) => one.instrument === name), status);
    }));

    show(root, recent.length === 0 ? [emptyState(status)] : [
      el('h1.unseen', 'Overview'),
      el('div.instruments', ...cards),
      el('section.card', el('div.line', el('h2', 'Latest runs'), link('#/runs', 'All runs')), runTable(recent.slice(0, 8))),
    ]);
  };
};

/**
 * What most needs saying about an instrument.
 * @param {RunDetail[]} open @param {boolean} isCutOff @param {boolean} isDrifting @returns {[string, string]}
 */
function headline(open, isCutOff, isDrifting) {
  const firing = open.flatMap((run) => run.alerts).filter((alert) => alert.state === 'firing');
  const unmeasured = (/** @type {RunDetail} */ run) => run.checks.filter((check) => check.state === 'not-measurable').length;
  return firing.some((alert) => alert.severity === 'critical') ? ['critical', 'Needs attention']
    : isCutOff ? ['warning', 'Not watched']
      : open.some((run) => run.state === 'stalled') ? ['stalled', 'Stalled']
        : firing.length > 0 ? ['warning', 'Worth a look']
          : open.length === 0 ? (isDrifting ? ['warning', 'Idle, but drifting'] : ['complete', 'Idle'])
            : open.some((run) => run.verdict !== 'pass') ? ['warning', 'Recovered from a fault']
              : open.some((run) => unmeasured(run) > run.checks.length / 2) ? ['acquiring', 'Too little to judge']
                : ['pass', 'Running well'];
}

/**
 * @param {string} name @param {[RunDetail, Tic | null][]} current @param {Run[]} finished
 * @param {import('./trends.js').Listed[]} drifting @param {Status} status
 */
function instrumentCard(name, current, finished, drifting, status) {
  const isCutOff = status.feeds.some((feed) => feed.instrument === name && feed.problem);
  const [state, words] = headline(current.map(([run]) => run).filter((run) => run.state !== 'complete'), isCutOff, drifting.length > 0);
  return el(`section.card.instrument.is-${state}`,
    el('div.line', el('h2', name), badge(state, words)),
    ...current.map(([run, tic]) => runCard(run, tic, status)),
    current.length === 0 && el('p.muted', 'No run yet.'),
    ...drifting.map(({ id, method, violated }) => el('p', badge('warning', 'Trend'), ' ',
      link(`#/trends${query({ series: id })}`, violated.map(({ label }) => label).join(', ')), el('span.muted', ` in ${method}`))),
    finished.length > 0 && el('div.verdicts',
      link(`#/runs${query({ instrument: name })}`, 'Finished runs'),
      ...finished.slice(0, VERDICTS_SHOWN).reverse().map((run) => {
        const usable = run.usableShare === null ? '' : `, ${usablePercent(run.usableShare)} usable`;
        const title = `${run.name}, ${moment(run.startedAt)}: ${run.verdict}${usable}`;
        return Object.assign(el('a', sign(run.verdict)), { href: `#/runs/${run.id}`, title, ariaLabel: title });
      })));
}

/** @param {RunDetail} run @param {Tic | null} tic @param {Status} status */
function runCard(run, tic, status) {
  const card = el('a.run-card',
    el('span.thumbnail.hatched', tic && paint(tic, 'Total ion current')),
    el('span.summary',
      el('span.line', el('strong.name', run.name), badge(run.verdict)),
      worth(run, 'usable'),
      progress(run, tic),
      el('span.muted', `${run.state === 'complete' ? 'Ended' : 'Last data'} ${ago(run.lastTileAt, status.time)}`)),
    ...run.alerts.filter((alert) => alert.state === 'firing' && !alert.metric)
      .map((alert) => el('span.open-alert', badge(alert.severity, checkName(alert.check)), ' ', alert.symptom)));
  return Object.assign(card, { href: `#/runs/${run.id}` });
}

/** @param {Status} status */
const emptyState = (status) => el('section.card.empty',
  el('h1', 'Waiting for the first run'),
  el('p', 'Runs appear here by themselves, from these feeds. A folder is searched at any depth.'),
  el('dl', ...status.feeds.flatMap((feed) => [el('dt', feed.instrument ?? 'MQTT'), el('dd', el('code', feed.source))])),
  el('p', 'An imzML file with its .ibd is checked as one run. Tiles such as ', el('code', 'brain.tile1.imzML'), ', ',
    el('code', 'brain.tile2.imzML'), ' are followed as they arrive. To play a run that you already have as if it were live:'),
  el('pre', `msi-monitor replay RUN.imzML --to "${status.feeds[0]?.source ?? 'FOLDER'}"`));
