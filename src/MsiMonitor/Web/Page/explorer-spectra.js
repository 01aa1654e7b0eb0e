// @ts-check
import { chart } from './chart.js';
import { el } from './dom.js';
import { figure, mass } from './format.js';

/** @typedef {{ mz: number[], intensity: number[], isProfile: boolean }} Trace */

/**
 * @param {string} label
 * @param {Trace} trace
 * @param {{ mz?: number, ppm?: number, threshold?: number, from?: number, to?: number, holds: number[], isIndexed?: boolean }} shown
 * @param {(mz: number | undefined, intensity: number) => void} onpick The peak that was meant, and the height of the click.
 * @param {(from: number, to: number) => void} onzoom
 */
export function spectrumChart(label, trace, { mz, ppm = 0, threshold, from, to, holds, isIndexed }, onpick, onzoom) {
  const points = [...trace.mz.keys()].filter((i) => trace.mz[i] >= (from ?? 0) && trace.mz[i] <= (to ?? Infinity));
  if (points.length === 0) {
    return el('p.muted.unmeasured', trace.mz.length === 0 && !from ? 'This spectrum is empty.' : 'There is no peak in this range.');
  }

  const [x, y] = [points.map((i) => trace.mz[i]), points.map((i) => trace.intensity[i])];
  return chart({
    label,
    height: 190,
    x: { label: 'm/z', min: from, max: to, holds },
    y: { min: 0 },
    series: [{
      kind: trace.isProfile ? 'line' : 'sticks',
      x,
      y,
      tip: (i) => `m/z ${mass(x[i])}${isIndexed ? `, index ${points[i] + 1}` : ''}\n${figure(y[i])}`,
    }],
    bands: [
      ...(mz ? [{ x0: mz * (1 - ppm / 1e6), x1: mz * (1 + ppm / 1e6), tone: /** @type {const} */ ('warn') }] : []),
      ...(threshold ? [{ y1: threshold }] : []),
    ],
    rules: [
      ...(mz ? [{ x: mz, label: mass(mz), tone: /** @type {const} */ ('warn'), dashed: true }] : []),
      ...(threshold && y.some((height) => height >= threshold) ? [{ y: threshold, label: 'Noise', dashed: true }] : []),
    ],
    onpick: (place) => onpick(x[place.index], place.y),
    onzoom,
  });
}
