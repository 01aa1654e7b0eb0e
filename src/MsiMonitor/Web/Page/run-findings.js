// @ts-check
import { responseControl, symptom } from './alert-response.js';
import { badge, el } from './dom.js';
import { ago, capitalised, checkName, figure } from './format.js';

/** @import { Alert, Check, RunDetail, Status } from './api.js' */

/** @type {[key: string, label: string, scale?: number, unit?: string][]} */
const MEASURES = [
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
  ['quality', 'Image quality', 1, ' / 100'],
];

/** @param {Alert} a @param {Alert} b */
const byFiring = (a, b) => Number(b.state === 'firing') - Number(a.state === 'firing');

/** Numbered as on the images, the firing ones first. @param {RunDetail} run @param {Status} status */
export const alertCards = (run, status) => run.alerts.map((alert, index) => ({ alert, number: index + 1 }))
  .sort((a, b) => byFiring(a.alert, b.alert) || b.number - a.number)
  .map(({ alert, number }) => alertCard(alert, number, run, status));

/** A finished run's checks give their worst readings, unless it was stored before they did. @param {RunDetail} run */
export function checkList(run) {
  const isOver = run.state === 'complete';
  const title = !isOver ? 'latest reading'
    : run.checks.some((check) => check.worstSpectrum !== null) || run.usableShare !== null ? 'worst reading, and where' : 'last reading';

  // A fault that passed has still spoiled its pixels, so a finished run shows its check by the alert and not as OK.
  const states = run.checks.map((check) => {
    const raised = run.alerts.filter((alert) => isOver && alert.check === check.check && !alert.withdrawn).map((alert) => alert.severity);
    return { ...check, state: raised.includes('critical') ? 'critical' : raised[0] ?? check.state };
  });
  const isAlerting = (/** @type {Check} */ check) => Number(['firing', 'warning', 'critical'].includes(check.state));
  return el('section.card', el('h2', `Checks: ${title}`),
    el('ul.checks', ...states.sort((a, b) => isAlerting(b) - isAlerting(a)).map(checkRow)));
}

/** A run under way is judged by its latest lines, and a finished one as a whole. @param {RunDetail} run */
export function measures(run) {
  const isWhole = run.state === 'complete' && Object.values(run.overall).some((value) => value !== null);

  // The edges that a fault leaves count as structure, so a high score would seem to clear the run.
  const shown = MEASURES.filter(([key]) => key !== 'quality' || run.verdict !== 'fail');
  return el('section.card', el('h2', isWhole ? 'The whole run' : 'The latest lines'),
    el('dl.measures', ...shown.map((measure) => reading(isWhole ? run.overall : run.measures, ...measure))));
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
      ? el('p.muted', 'The run was judged again, with other tiles, settings or software, and no longer shows this.')
      : el('dl.advice',
        el('div', el('dt', 'Likely causes'), el('dd', capitalised(alert.likelyCauses))),
        el('div', el('dt', 'What to do'), el('dd', capitalised(alert.advice)))),
    responseControl(listed));
}

/** @param {Check} check */
const checkRow = (check) => el('li', el('strong', checkName(check.check)), badge(check.state), el('span.muted', check.detail));

/** @param {RunDetail['measures']} values @param {string} key @param {string} label */
function reading(values, key, label, scale = 1, unit = '') {
  const value = values[key];
  return el('div', el('dt', label), value === null ? el('dd.muted', 'not measurable') : el('dd', figure(value * scale) + unit));
}
