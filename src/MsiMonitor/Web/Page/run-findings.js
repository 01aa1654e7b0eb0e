// @ts-check
import { responseControl, symptom } from './alert-response.js';
import { badge, el } from './dom.js';
import { ago, capitalised, checkName, figure } from './format.js';

/** @import { Alert, Check, RunDetail, Status } from './api.js' */

/** @type {[key: string, label: string, scale?: number, unit?: string][]} */
const MEASURES = [
  ['quality', 'Image quality', 1, ' / 100'],
  ['medianTic', 'Median TIC'],
  ['peaksPerPixel', 'Peaks per pixel'],
  ['emptyShare', 'Empty pixels', 100, '%'],
  ['tissueShare', 'On tissue', 100, '%'],
  ['massDriftPpm', 'Mass drift', 1, ' ppm'],
  ['massErrorPpm', 'Mass error', 1, ' ppm'],
  ['resolvingPower', 'Resolving power'],
  ['matrixSampleRatio', 'Matrix / sample'],
  ['cornerMatrixRatio', 'Matrix in corners'],
  ['madStd11', 'madSTD'],
  ['spatialChaos', 'Spatial chaos'],
  ['moranI', 'Moran’s I'],
];

/** @param {Alert | Check} a @param {Alert | Check} b */
const byFiring = (a, b) => Number(b.state === 'firing') - Number(a.state === 'firing');

/** Numbered as on the images, the firing ones first. @param {RunDetail} run @param {Status} status */
export const alertCards = (run, status) => run.alerts.map((alert, index) => ({ alert, number: index + 1 }))
  .sort((a, b) => byFiring(a.alert, b.alert) || b.number - a.number)
  .map(({ alert, number }) => alertCard(alert, number, run, status));

/** @param {RunDetail} run */
export const checkList = (run) => el('section.card', el('h2', 'Checks'), el('ul.checks', ...run.checks.toSorted(byFiring).map(checkRow)));

/** A run under way is judged by its latest lines, and a finished one as a whole. @param {RunDetail} run */
export function measures(run) {
  const isWhole = run.state === 'complete' && Object.values(run.overall).some((value) => value !== null);
  return el('section.card', el('h2', isWhole ? 'The whole run' : 'The latest lines'),
    el('dl.measures', ...MEASURES.map((measure) => reading(isWhole ? run.overall : run.measures, ...measure))));
}

/** @param {Alert} alert @param {number} number @param {RunDetail} run @param {Status} status */
function alertCard(alert, number, run, status) {
  const listed = /** @type {import('./alert-response.js').ListedAlert} */ (alert);
  const isFiring = alert.state === 'firing';
  const course = isFiring && (run.state === 'complete' && !alert.metric ? 'lasted to the end of the run' : 'still firing');
  return el(`article.card.alert.${isFiring ? alert.severity : 'resolved'}`,
    el('div.title',
      el(`span.marker.${alert.state}`, `${number}`),
      el('h2', checkName(alert.check)),
      badge(alert.severity),
      !isFiring && badge(alert.withdrawn ? 'withdrawn' : 'resolved'),
      el('span.muted', [`Raised ${ago(alert.raisedAt, status.time)}`, course].filter(Boolean).join(', '))),
    symptom(listed),
    alert.withdrawn
      ? el('p.muted', 'The run was read again with a tile added or replaced, and no longer shows this.')
      : el('dl.advice',
        el('div', el('dt', 'Likely causes'), el('dd', capitalised(alert.likelyCauses))),
        el('div', el('dt', 'What to do'), el('dd', capitalised(alert.action)))),
    responseControl(listed));
}

/** @param {Check} check */
const checkRow = (check) => el('li', el('strong', checkName(check.check)), badge(check.state), el('span.muted', check.detail));

/** @param {RunDetail['measures']} values @param {string} key @param {string} label */
function reading(values, key, label, scale = 1, unit = '') {
  const value = values[key];
  return el('div', el('dt', label), value === null ? el('dd.muted', 'not measurable') : el('dd', figure(value * scale) + unit));
}
