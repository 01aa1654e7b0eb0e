// @ts-check
import { get, query } from './api.js';
import { badge, el, field, link, select, show } from './dom.js';
import { capitalised, counted, figure, moment } from './format.js';
import { companions, leveyJennings } from './trend-charts.js';
import { logbook } from './trend-logbook.js';

/**
 * @typedef {'no-limits-yet' | 'dormant' | 'in-control' | 'violation'} State
 * @typedef {{ id: string, instrument: string, method: string, state: State, runs: number, revision: string,
 *   violated: { name: string, label: string }[] }} Listed
 * @typedef {Record<'center' | 'lowerLimit' | 'upperLimit' | 'score' | 'movingRange' | 'cusumUpper' | 'cusumLower' | 'cusumVariability'
 *   | 'ewma' | 'ewmaLimit', number | null> & Record<'guide' | 'excluded' | 'violation' | 'earlierMeasures', boolean>
 *   & { run: string, runName: string, at: string, value: number, measuresVersion: number | null, signals: string[] }} Point
 * @typedef {{ name: string, label: string, sides: 'both' | 'lower' | 'upper', state: State, changePoint: string | null,
 *   note: string | null, points: Point[] }} Metric
 *
 * @typedef {object} Detail
 * @property {number} guideRuns
 * @property {number} cusumLimit
 * @property {number} movingRangeLimit
 * @property {{ name: string, meaning: string, alerts: boolean }[]} rules
 * @property {{ id: string, from: string, to: string | null }[]} guideSets
 * @property {{ id: string, at: string, text: string }[]} notes
 * @property {{ id: string, run: string, runName: string, metric: string | null, reason: string }[]} exclusions
 * @property {Metric[]} metrics
 *
 * @typedef {Listed & Detail} Trend
 */

const BADGES = {
  'no-limits-yet': ['not-measurable', 'No limits yet'],
  dormant: ['complete', 'No recent run'],
  'in-control': ['ok', 'In control'],
  violation: ['firing', 'Violation'],
};
const byRuns = (/** @type {Listed} */ a, /** @type {Listed} */ b) => b.runs - a.runs;
const stateBadge = (/** @type {State} */ state) => badge(BADGES[state][0], BADGES[state][1]);

/** @type {import('./pages.js').Page} */
export default (view) => {
  /** @type {{ key: string, trend: Trend | null } | undefined} */
  let kept;
  return async () => {
    /** @type {Listed[]} */
    const all = (await get('trends')).sort(byRuns);
    const { query: asked } = view;
    const wanted = asked.get('series') ?? (await get(`trends${query({ run: asked.get('run'), instrument: asked.get('instrument') })}`))
      .sort(byRuns)[0]?.id;
    const chosen = all.find(({ id }) => id === wanted) ?? all[0];
    const limit = ['30', '1000'].find((known) => known === asked.get('runs')) ?? '200';
    const key = `${chosen?.revision} ${limit}`;
    if (kept?.key === key && kept.trend) {
      return render(view, all, kept.trend, limit);
    }

    kept = { key, trend: chosen ? await get(`trends/${chosen.id}${query({ limit })}`) : null };
    return kept.trend ? render(view, all, kept.trend, limit) : show(view.root, [el('section.card.empty', el('h1', 'No trends yet'),
      el('p', 'Each completed run adds a point to the charts of its instrument and method.'))]);
  };
};

/** @param {import('./pages.js').View} view @param {Listed[]} all @param {Trend} trend @param {string} limit */
function render(view, all, trend, limit) {
  const metric = trend.metrics.find(({ name }) => name === view.query.get('metric'))
    ?? trend.metrics.find(({ state }) => state === 'violation') ?? trend.metrics[0];
  const book = logbook(trend, view.refresh);
  const csv = Object.assign(el('a.button', 'Download CSV'), { href: `api/trends/${trend.id}/points.csv`, download: '' });
  const name = (/** @type {Listed} */ one) =>
    `${one.instrument}: ${one.method} (${counted(one.runs, 'run', 'runs')}${one.state === 'violation' ? ', violation' : ''})`;
  const heading = el('div.heading', el('div.title', el('h1', 'Trends'), stateBadge(trend.state)), el('div.toolbar',
    field('Instrument and method', select(all.map((one) => [one.id, name(one)]), trend.id, (series) => view.setQuery({ series }))),
    field('Show', select(['30', '200', '1000'].map((n) => [n, `Last ${n} runs`]), limit, (runs) => view.setQuery({ runs }))),
    csv));
  if (!metric) {
    return show(view.root, [heading, el('section.card', el('p.muted', 'Nothing could be measured in these runs.'))]);
  }

  const tile = (/** @type {Metric} */ one) => Object.assign(
    el('a.trend-tile', el('div.line', el('h3', one.label), stateBadge(one.state)), leveyJennings(trend, one)),
    { href: `#/trends${query({ series: trend.id, metric: one.name, runs: limit })}`, ariaCurrent: one === metric ? 'true' : null });
  const counts = trend.metrics.map((one) => ({ label: one.label, count: one.points.filter((point) => point.violation).length }));
  const hasEarlier = metric.points.some((point) => point.earlierMeasures);
  const points = trend.metrics.flatMap((one) => one.points);
  const signals = trend.rules.map((rule) => ({
    label: `${rule.name}${rule.alerts ? ' (alerts)' : ''}`,
    hint: capitalised(rule.meaning),
    count: points.filter((point) => point.signals.includes(rule.name)).length,
  }));

  return show(view.root, [
    heading,
    el('section.card.trend',
      el('div.line', el('div.title', el('h2', metric.label), stateBadge(metric.state)), Object.assign(select(
        trend.metrics.map((one) => [one.name, one.label]), metric.name, (next) => view.setQuery({ metric: next })),
      { ariaLabel: 'Metric' })),
      el('p', summary(trend, metric)),
      hasEarlier && el('p.muted', metric.note),
      leveyJennings(trend, metric, (point) => book.exclude(metric, point)),
      el('div.trend-key.muted', ...[...KEY, ...hasEarlier ? [['quiet', '●', 'Earlier measures']] : []]
        .map(([tone, sign, word]) => el('span', el(`b.${tone}`, sign), word))),
      metric.points.some((point) => point.ewma !== null) && el('div.curves',
        ...companions(trend, metric).map(({ label, chart }) => el('div', el('h3', label, el('span.muted', ' in SD')), chart)))),
    el('section.card', el('h2', 'All metrics'), el('div.trend-tiles', ...trend.metrics.map(tile))),
    el('div.halves',
      el('div.column', pareto('Violations by metric', counts), pareto('Signals by rule', signals)),
      el('div.column', ...book.cards(metric))),
  ]);
}

const KEY = [
  ['live', '○', 'Guide run'], ['live', '●', 'Run'], ['warn', '▲', 'Signal'], ['bad', '◆', 'Violation'], ['quiet', '✕', 'Excluded'],
  ['quiet', '―', 'Centre'], ['bad', '- -', '3 SD'], ['bad.shade', '\u2003', 'Since the likely change'],
];

/** @param {Trend} trend @param {Metric} metric */
function summary(trend, metric) {
  const latest = metric.points.findLast((point) => !point.excluded);
  if (!latest || latest.center === null || latest.score === null) {
    const begun = Date.parse(trend.guideSets.findLast((set) => Date.parse(set.from) <= Date.parse(latest?.at ?? ''))?.from ?? '') || 0;
    const gathered = metric.points
      .filter((point) => point.guide && Date.parse(point.at) >= begun && point.measuresVersion === latest?.measuresVersion).length;
    if (latest && !latest.earlierMeasures && metric.points.some((point) => point.earlierMeasures && Date.parse(point.at) >= begun)) {
      return `There are no limits until ${trend.guideRuns} runs with the new measures have not failed. There are ${gathered} so far.`;
    }
    return `There are no limits until the guide set is complete: ${trend.guideRuns} runs that did not fail, or 5 if it has an end date. `
      + `It has ${gathered} so far.`;
  }
  const change = metric.points.find((point) => point.run === metric.changePoint);
  return el('span', link(`#/runs/${latest.run}`, latest.runName),
    ` has ${figure(latest.value)}, ${Math.abs(latest.score).toFixed(1)} SD ${latest.score < 0 ? 'below' : 'above'} the usual `
    + `${figure(latest.center)}.${change ? ` The change most likely began with ${change.runName} (${moment(change.at)}).` : ''}`);
}

/** The most frequent first. @param {string} title @param {{ label: string, hint?: string, count: number }[]} rows */
function pareto(title, rows) {
  const ranked = rows.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
  const upTo = (/** @type {number} */ end) => ranked.slice(0, end).reduce((sum, { count }) => sum + count, 0);
  return el('section.card', el('div.line', el('h2', title), ranked.length > 0 && el('span.muted', 'Count, running share')),
    ranked.length === 0 && el('p.muted', 'None in the runs shown.'),
    ranked.length > 0 && el('div.pareto', ...ranked.flatMap(({ label, hint, count }, index) => [
      el('span', label, hint && el('span.muted', hint)),
      Object.assign(el('progress'), { max: ranked[0].count, value: count, ariaLabel: label }),
      el('strong', `${count}`),
      el('span.muted', `${Math.round((100 * upTo(index + 1)) / upTo(ranked.length))}%`),
    ])));
}
