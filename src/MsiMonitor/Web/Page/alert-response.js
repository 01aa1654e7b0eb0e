// @ts-check
import { post, put, query, remove } from './api.js';
import { ask, badge, button, el, field, input, link, select } from './dom.js';
import { checkName, moment } from './format.js';

/**
 * @typedef {{ by: string | null, comment: string | null }} Signed
 * @typedef {Signed & { id: string, instrument: string | null, check: string | null, run: string | null, endsAt: string }} Silence
 *
 * @typedef {object} Responses
 * @property {string} id
 * @property {string} run
 * @property {string} runName
 * @property {string} instrument
 * @property {(Signed & { at: string }) | null} acknowledgement
 * @property {Silence | null} silence
 *
 * @typedef {import('./api.js').Alert & Responses} ListedAlert
 */

const NAME_KEY = 'msi-monitor.name';

/** @type {[minutes: string, label: string][]} */
const DURATIONS = [['30', '30 minutes'], ['120', '2 hours'], ['480', '8 hours'], ['1440', '1 day'], ['10080', '1 week']];

/** The shell brings the page up to date when it hears this. */
const changed = () => dispatchEvent(new Event('msi-changed'));

/** @param {string} name @param {[string, string][]} options @param {string} chosen */
const choice = (name, options, chosen) => Object.assign(select(options, chosen, () => {}), { name });

/** Who did it and why, as the end of a sentence. @param {Signed} signed */
export const signature = ({ by, comment }) => `${by ? ` by ${by}` : ''}${comment ? `: ${comment}` : ''}`;

/**
 * A form that also asks for a name, which it remembers, and a comment.
 * @param {string} title @param {Node[]} fields @param {string} verb @param {(values: Record<string, any>) => Promise<unknown>} submit
 */
function askSigned(title, fields, verb, submit) {
  ask(title, [
    ...fields,
    field('Your name', input({ name: 'by', maxLength: 100, defaultValue: localStorage.getItem(NAME_KEY) ?? '' })),
    field('Comment', input({ name: 'comment', maxLength: 500 })),
  ], verb, async (values) => {
    await submit(values);
    localStorage.setItem(NAME_KEY, values.by);
    changed();
  });
}

/** @param {string} title @param {[label: string, conditions: object][]} scopes The first is offered. */
export function askSilence(title, scopes) {
  askSigned(title, [
    el('p.muted', 'Alerts are still raised and shown, but not sent. One that outlasts the silence is sent then.'),
    field('Applies to', choice('scope', scopes.map(([label], index) => [`${index}`, label]), '0')),
    field('Lasts', choice('minutes', DURATIONS, '120')),
  ], 'Silence', ({ scope, minutes, by, comment }) => post('silences', { ...scopes[scope][1], minutes: Number(minutes), by, comment }));
}

/** @param {Silence} silence */
export const endSilenceButton = (silence) => button('End silence', () => ask(
  'End this silence?',
  [el('p', 'The alerts that it covers and that are still firing will be sent.')],
  'End silence',
  () => remove(`silences/${silence.id}`).then(changed)), '.small');

/** What an alert has seen and, for a trend, where to see it. @param {ListedAlert} alert */
export const symptom = ({ symptom: text, metric, run }) =>
  el('p.symptom', text, metric && ' ', metric && link(`#/trends${query({ run, metric })}`, 'See the chart'));

/** What has been said to an alert, and the buttons to say more. @param {ListedAlert} alert */
export function responseControl(alert) {
  const { acknowledgement, silence, instrument, check, run } = alert;
  const [route, name] = [`alerts/${encodeURIComponent(alert.id)}/acknowledgement`, checkName(check)];
  const acknowledge = () => askSigned(`Acknowledge: ${name} on ${instrument}`,
    [el('p.muted', 'This shows others that it has been seen, and stops its reminders.')], 'Acknowledge', (values) => put(route, values));
  const takeBack = () => ask('Take the acknowledgement back?', [], 'Take back', () => remove(route).then(changed));
  const mute = () => askSilence(`Silence: ${name} on ${instrument}`, [
    [`${name} in this run`, { instrument, check, run }],
    [`${name} on ${instrument}`, { instrument, check }],
    [`Every alert on ${instrument}`, { instrument }],
  ]);

  return !alert.withdrawn && el('div.response',
    acknowledgement
      ? el('div', badge('ok', 'Acknowledged'), el('span.muted', moment(acknowledgement.at) + signature(acknowledgement)),
        button('Take back', takeBack, '.small'))
      : el('div', button('Acknowledge', acknowledge, '.small')),
    silence
      ? el('div', badge('silenced'), el('span.muted', `until ${moment(silence.endsAt)}${signature(silence)}`), endSilenceButton(silence))
      : alert.state === 'firing' && el('div', button('Silence', mute, '.small')));
}
