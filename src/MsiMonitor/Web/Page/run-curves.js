// @ts-check
import { chart } from './chart.js';
import { el } from './dom.js';
import { figure } from './format.js';

/** @import { RunDetail } from './api.js' */

/** `holds` keeps an axis wide enough that noise does not look like a fault. */
const CURVES = [
  { title: 'Signal', lines: { medianTic: 'Median TIC', matrixSignal: 'Matrix ions' }, y: { min: 0 } },
  { title: 'Mass error, ppm', lines: { massErrorPpm: 'Known ions', massDriftPpm: 'Drift since the start' }, y: { holds: [-2, 2] } },
  { title: 'Resolving power', lines: { resolvingPower: 'm/z over peak width' }, y: { min: 0 } },
  { title: 'Image quality', lines: { quality: 'Median of the tissue ions' }, y: { min: 0, holds: [100] }, isSparse: true },
  { title: 'Structure', lines: { moranI: 'Moran’s I', spatialChaos: 'Spatial chaos' }, y: { holds: [0, 1] }, isSparse: true },
  { title: 'madSTD', lines: { madStd11: 'Median of the tissue ions' }, y: { min: 0 }, isSparse: true },
];

/** @param {RunDetail} run */
export function curves(run) {
  const rules = run.alerts.flatMap((alert, index) => {
    const point = alert.withdrawn ? undefined : run.curves.findLast((one) => one.spectrum <= (alert.firstSpectrum ?? -1));
    return point ? [{ x: point.line, label: `Alert ${index + 1}`, tone: /** @type {const} */ ('bad'), dashed: true }] : [];
  });
  const x = { label: 'Raster line', whole: true, holds: [1, run.curves.at(-1)?.line ?? 1] };
  return el('div.curves', gainCurve(run, x, rules), ...CURVES.map(({ title, lines, y, isSparse }) => {
    const series = Object.entries(lines).map(([key, name], index) => {
      const points = run.curves.filter((point) => !isSparse || point[key] !== null);
      return {
        name,
        x: points.map((point) => point.line),
        y: points.map((point) => point[key]),
        tone: /** @type {import('./chart.js').Tone} */ (index === 0 ? 'live' : 'quiet'),
        dashed: index > 0,
        tip: (/** @type {number} */ i) => `Line ${points[i].line}\n${name}: ${figure(points[i][key] ?? 0)}`,
      };
    }).filter((one) => one.y.some((value) => value !== null));
    return el('div', el('h3', title),
      series.length === 0 ? el('p.muted.unmeasured', 'Not measurable') : chart({ label: title, height: 160, x, y, series, rules }));
  }));
}

/**
 * Nothing for a run that was stored before lines had gains.
 * @param {RunDetail} run @param {import('./scale.js').Axis} x @param {NonNullable<import('./chart.js').Chart['rules']>} onsets
 */
function gainCurve({ curves: points, usableShare }, x, onsets) {
  const title = 'Gain of each line';
  if (points.every((point) => point.gain === null)) {
    return usableShare !== null && el('div.gain', el('h3', title), el('p.muted.unmeasured', 'Not measurable'));
  }

  /** @type {([number, number] | null)[]} */
  const range = points.map(({ gain, gainError }) =>
    (gain === null || gainError === null ? null : [gain * Math.exp(-2 * gainError), gain * Math.exp(2 * gainError)]));
  const tip = (/** @type {number} */ i) =>
    `Line ${points[i].line}\nGain: ${figure(points[i].gain ?? 0)}${range[i] ? ` (${range[i].map(figure).join(' to ')})` : ''}`;
  return el('div.gain',
    el('h3', title),
    chart({
      label: title,
      height: 180,
      x,
      y: { min: 0, holds: [1.25] },
      series: [{ x: points.map((point) => point.line), y: points.map((point) => point.gain), range, tip }],
      rules: [{ y: 1 }, ...onsets],
    }),
    el('p.muted', 'The instrument’s sensitivity apart from anatomy; 1 is typical before any loss. The band spans two standard errors.'));
}
