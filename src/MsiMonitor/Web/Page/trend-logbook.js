// @ts-check
import { post, remove } from './api.js';
import { ask, button, el, field, input, link, select } from './dom.js';
import { figure, moment } from './format.js';
import { standing } from './trend-charts.js';

/** @import { Child } from './dom.js' */
/** @import { Metric, Point, Trend } from './trends.js' */

/** @param {string} name @param {Partial<HTMLInputElement>} [more] */
const timeInput = (name, more) => input({ name, type: 'datetime-local', ...more });
const localNow = () => new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
const utc = (/** @type {string} */ local, later = 0) => (local ? new Date(Date.parse(local) + later).toISOString() : null);

/** A series' guide sets, notes and exclusions, and the forms that change them. @param {Trend} trend @param {() => void} changed */
export function logbook(trend, changed) {
  const add = (/** @type {string} */ kind, /** @type {object} */ entry) => post(`trends/${trend.id}/${kind}`, entry).then(changed);

  const addGuideSet = () => ask('New guide set', [
    el('p.muted', 'Its runs set the limits until the next guide set begins. '
      + `Without an end, it takes the next ${trend.guideRuns} runs that do not fail.`),
    field('From', timeInput('from', { required: true, defaultValue: localNow() })),
    field('To (optional)', timeInput('to')),
  ], 'Add', ({ from, to }) => add('guide-sets', { from: utc(from), to: utc(to, 59_999) }));

  const addNote = () => ask(`Note on ${trend.instrument}`, [
    el('p.muted', 'A chart that is in violation starts afresh at the note.'),
    field('What was done', input({ name: 'text', required: true, maxLength: 500 })),
    field('When', timeInput('at', { required: true, defaultValue: localNow() })),
  ], 'Add', ({ text, at }) => add('notes', { text, at: utc(at) }));

  /** @param {Metric} metric @param {Point} [point] Without one, the form offers the runs. */
  const exclude = (metric, point) => ask(point ? `Exclude ${point.runName}?` : 'Exclude a run', [
    point
      ? el('p', `${metric.label}: ${figure(point.value)} (${standing(point)}). `, link(`#/runs/${point.run}`, 'Open the run'))
      : field('Run', choice('run', metric.points.toReversed().map((one) => [one.run, `${one.runName}, ${moment(one.at)}`]))),
    field('Leave it out of', choice('metric', [['', 'Every metric'], [metric.name, `${metric.label} only`]])),
    field('Reason', input({ name: 'reason', required: true, maxLength: 500 })),
  ], 'Exclude', (values) => add('exclusions', { run: point?.run, ...values, metric: values.metric || null }));

  /** @param {string} kind @param {string} id @param {Child} title @param {string} detail */
  const entry = (kind, id, title, detail) => el('li.line', el('div', el('div', title), el('div.muted', detail)), button('Remove',
    () => ask(`Remove “${title instanceof Node ? title.textContent : title}”?`, [el('p', detail)], 'Remove',
      () => remove(`trends/${trend.id}/${kind}/${id}`).then(changed)), '.small'));

  /** @param {Metric} metric */
  const cards = (metric) => [
    card('Guide sets', button('New guide set', addGuideSet, '.small'), [
      el('li.muted', `${trend.guideSets.length > 0 ? 'Before these, the' : 'The'} first ${trend.guideRuns} runs that did not fail.`),
      ...trend.guideSets.map((set) => entry('guide-sets', set.id, `From ${moment(set.from)}`,
        set.to ? `The runs until ${moment(set.to)}` : `The next ${trend.guideRuns} runs that did not fail`))]),
    card('Maintenance notes', button('Add a note', addNote, '.small'),
      trend.notes.toReversed().map((note) => entry('notes', note.id, note.text, moment(note.at)))),
    card('Excluded runs', button('Exclude a run', () => exclude(metric), '.small'), trend.exclusions.toReversed().map((one) => entry(
      'exclusions', one.id, link(`#/runs/${one.run}`, one.runName),
      one.metric ? `${trend.metrics.find(({ name }) => name === one.metric)?.label ?? one.metric} only: ${one.reason}` : one.reason))),
  ];

  return { cards, exclude };
}

/** @param {string} name @param {[string, string][]} options */
const choice = (name, options) => Object.assign(select(options, options[0][0], () => {}), { name });

/** @param {string} title @param {Child} action @param {Child[]} entries */
const card = (title, action, entries) => el('section.card', el('div.line', el('h2', title), action),
  el('ul.entries', ...(entries.length > 0 ? entries : [el('li.muted', 'None.')])));
