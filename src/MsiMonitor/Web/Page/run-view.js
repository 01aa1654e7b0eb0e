// @ts-check
import { badge, el } from './dom.js';
import { ago, capitalised, checkName, count, counted, figure, moment } from './format.js';
import { ticFigure } from './tic.js';

/** @import { Alert, Check, RunDetail, Status, Tic } from './api.js' */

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
];

/** @param {Alert | Check} a @param {Alert | Check} b */
const byFiring = (a, b) => Number(b.state === 'firing') - Number(a.state === 'firing');

/** @param {RunDetail} run @param {Tic | null} tic @param {Status} status */
export function runView(run, tic, status) {
  const alerts = run.alerts.map((alert, index) => ({ alert, number: index + 1 }));
  const firingFirst = alerts.sort((a, b) => byFiring(a.alert, b.alert) || b.number - a.number);
  return [
    heading(run, status),
    el('div.alerts', ...firingFirst.map(({ alert, number }) => alertCard(alert, number, run, status))),
    el('div.columns',
      el('div.column',
        el('section.card', el('h2', 'Total ion current'), tic ? ticFigure(tic, run.alerts) : el('p.muted', 'No pixel has been read.')),
        el('section.card', el('h2', 'Latest readings'), el('dl.measures', ...MEASURES.map((measure) => reading(run, ...measure)))),
        run.notes.length > 0 && el('section.card', el('h2', 'Notes'), el('ul.notes', ...run.notes.map((note) => el('li', note))))),
      el('section.card', el('h2', 'Checks'), el('ul.checks', ...run.checks.toSorted(byFiring).map(checkRow)))),
  ];
}

/** @param {RunDetail} run @param {Status} status */
function heading(run, status) {
  const unmeasured = run.checks.filter((check) => check.state === 'not-measurable').length;
  const facts = [
    counted(run.spectra, 'spectrum', 'spectra') + (run.tiles ? ` in ${counted(run.tiles, 'tile', 'tiles')}` : ''),
    run.unreadableSpectra > 0 && `${count(run.unreadableSpectra)} unreadable`,
    unmeasured > run.checks.length / 2 && `${unmeasured} of ${run.checks.length} checks not measurable`,
    run.matrix,
    run.polarity !== 'unknown' && `${run.polarity} ions`,
    run.method && `method ${run.method}`,
    `started ${moment(run.startedAt)}`,
    run.state !== 'complete' && run.tiles && `last tile ${ago(run.lastTileAt, status.time)}`,
  ];
  return el('section.heading',
    el('p.muted', [run.instrument, run.folder].filter(Boolean).join(' / ')),
    el('div.title', el('h1', run.name), badge(run.verdict), badge(run.state)),
    el('p.muted', facts.filter(Boolean).join(' · ')));
}

/** @param {Alert} alert @param {number} number @param {RunDetail} run @param {Status} status */
function alertCard(alert, number, run, status) {
  const isFiring = alert.state === 'firing';
  const course = isFiring && (run.state === 'complete' ? 'lasted to the end of the run' : 'still firing');
  return el(`article.card.alert.${isFiring ? alert.severity : 'resolved'}`,
    el('div.title',
      el(`span.marker.${alert.state}`, `${number}`),
      el('h2', checkName(alert.check)),
      badge(alert.severity),
      !isFiring && badge(alert.withdrawn ? 'withdrawn' : 'resolved'),
      el('span.muted', [`Raised ${ago(alert.raisedAt, status.time)}`, course].filter(Boolean).join(', '))),
    el('p.symptom', alert.symptom),
    alert.withdrawn
      ? el('p.muted', 'The run was read again with a tile added or replaced, and no longer shows this.')
      : el('dl.advice',
        el('div', el('dt', 'Likely causes'), el('dd', capitalised(alert.likelyCauses))),
        el('div', el('dt', 'What to do'), el('dd', capitalised(alert.action)))));
}

/** @param {Check} check */
const checkRow = (check) => el('li', el('strong', checkName(check.check)), badge(check.state), el('span.muted', check.detail));

/** @param {RunDetail} run @param {string} key @param {string} label */
function reading(run, key, label, scale = 1, unit = '') {
  const value = run.measures[key];
  return el('div', el('dt', label), value === null ? el('dd.muted', 'not measurable') : el('dd', figure(value * scale) + unit));
}
