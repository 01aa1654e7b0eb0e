// @ts-check
import { askSilence, endSilenceButton, responseControl, signature, symptom } from './alert-response.js';
import { get, query } from './api.js';
import { badge, button, el, field, link, select, show } from './dom.js';
import { ago, capitalised, checkName, counted, moment } from './format.js';

/** @import { ListedAlert, Silence } from './alert-response.js' */
/** @import { Receiver, Status } from './api.js' */

const ALERTS_AT_A_TIME = 25;

/** @type {Record<string, string>} */
const KINDS = { email: 'E-mail' };

/** @type {import('./pages.js').Page} */
export default (view) => {
  const chosen = (/** @type {string} */ name) => view.query.get(name) ?? '';
  const [instruments, checks] = [new Set([chosen('instrument')]), new Set([chosen('check')])];
  const named = (/** @type {Set<string>} */ names) => [...names].filter(Boolean).sort();

  /** @param {string} label @param {string} name @param {[string, string][]} options */
  const filter = (label, name, options) =>
    field(label, select([['', 'All'], ...options], chosen(name), (value) => view.setQuery({ [name]: value || null, offset: null })));

  return async (status, open) => {
    const offset = Math.max(Math.trunc(Number(chosen('offset'))) || 0, 0);
    const filters = Object.fromEntries(['instrument', 'check', 'severity', 'state', 'acknowledged'].map((name) => [name, chosen(name)]));
    /** @type {[ListedAlert[], Silence[]]} */
    const [alerts, silences] = await Promise.all(
      [get(`alerts${query({ ...filters, offset, limit: ALERTS_AT_A_TIME + 1 })}`), get('silences')]);
    [...status.feeds, ...open, ...alerts].forEach((source) => instruments.add(source.instrument ?? ''));
    alerts.forEach((alert) => checks.add(alert.check));

    const turn = (/** @type {number} */ pages) => () => view.setQuery({ offset: `${Math.max(offset + pages * ALERTS_AT_A_TIME, 0)}` });
    const mute = () => askSilence('New silence', named(instruments).map((instrument) => [`Every alert on ${instrument}`, { instrument }])
      .concat([['Every alert on every instrument', {}]]));
    const isLive = (/** @type {ListedAlert} */ alert) => alert.check === 'trend' || open.some((run) => run.id === alert.run);
    const nothing = offset > 0 || Object.values(filters).some(Boolean) ? 'No alert matches.' : 'No alert has been raised.';
    show(view.root, [
      el('div.heading', el('h1', 'Alerts'), el('div.toolbar',
        filter('Instrument', 'instrument', named(instruments).map((name) => [name, name])),
        filter('Check', 'check', named(checks).map((name) => [name, checkName(name)])),
        filter('Severity', 'severity', [['critical', 'Critical'], ['warning', 'Warning']]),
        filter('State', 'state', [['firing', 'Not resolved'], ['resolved', 'Resolved']]),
        filter('Acknowledged', 'acknowledged', [['false', 'No'], ['true', 'Yes']]))),
      el('div.alert-history',
        el('div.column',
          ...alerts.slice(0, ALERTS_AT_A_TIME).map((alert) => entry(alert, isLive(alert), status)),
          alerts.length === 0 && el('section.card', el('p.muted', nothing)),
          el('div.toolbar', offset > 0 && button('Newer', turn(-1)), alerts.length > ALERTS_AT_A_TIME && button('Older', turn(1)))),
        el('div.column',
          el('section.card.silences', el('div.line', el('h2', 'Silences'), button('New silence', mute, '.small')),
            silences.length === 0 ? el('p.muted', 'Nothing is silenced.') : el('ul.entries', ...silences.map(silenceEntry))),
          el('section.card.receivers', el('h2', 'Receivers'), status.receivers.length === 0
            ? el('p.muted', 'Alerts go to no mailbox or chat. List some under [[receivers]] in the configuration file.')
            : el('ul.entries', ...status.receivers.map((receiver) => receiverEntry(receiver, status)))))),
    ]);
  };
};

/**
 * Only trends and what fires in a run under way are tinted, since only they can still be helped.
 * @param {ListedAlert} alert @param {boolean} isOpen @param {Status} status
 */
function entry(alert, isOpen, status) {
  const isFiring = alert.state === 'firing';
  return el(`article.card.alert.${isFiring && isOpen ? alert.severity : 'resolved'}`,
    el('div.title',
      el('h2', checkName(alert.check)),
      badge(alert.severity),
      isFiring ? badge(isOpen ? 'firing' : 'complete', isOpen ? 'Firing' : 'Run ended') : badge(alert.withdrawn ? 'withdrawn' : 'resolved'),
      el('span.muted', ago(alert.raisedAt, status.time))),
    el('p', `${alert.instrument} · `, link(`#/runs/${alert.run}`, alert.runName)),
    symptom(alert),
    responseControl(alert));
}

/** @param {Silence} silence */
function silenceEntry(silence) {
  const scope = `${silence.check ? checkName(silence.check) : 'Every alert'} on ${silence.instrument ?? 'every instrument'}`;
  return el('li',
    el('strong', scope, silence.run && ', in ', silence.run && link(`#/runs/${encodeURIComponent(silence.run)}`, 'one run')),
    endSilenceButton(silence),
    el('span.muted', `Until ${moment(silence.endsAt)}${signature(silence)}`));
}

/** @param {Receiver} receiver @param {Status} status */
const receiverEntry = ({ name, kind, waiting, deliveredAt, problem }, status) => el('li',
  el('strong', name),
  problem ? badge('fail', 'Failing') : deliveredAt ? badge('ok') : badge('not-measurable', 'Not tried yet'),
  el('span.muted', [
    KINDS[kind] ?? capitalised(kind),
    problem && capitalised(problem),
    waiting > 0 && counted(waiting, 'message waits', 'messages wait'),
    deliveredAt && `Last delivery ${ago(deliveredAt, status.time)}`,
  ].filter(Boolean).join(' · ')));
