// @ts-check
import { el } from './dom.js';
import { figure } from './format.js';

/** @import { Alert, Tic } from './api.js' */

/** Viridis at nine even stops: its lightness rises steadily, so it reads the same with any colour vision. */
const VIRIDIS = [
  [68, 1, 84], [71, 45, 123], [59, 82, 139], [44, 114, 142], [33, 145, 140], [40, 174, 128], [94, 201, 98], [173, 220, 48], [253, 231, 37],
];

/** The 99th percentile of the signal, so that a few hot pixels do not turn the rest dark. @param {Tic} tic */
function topOfScale(tic) {
  const signal = Float32Array.from(/** @type {number[]} */ (tic.values.filter((value) => value !== null && value > 0))).sort();
  return signal[Math.floor(signal.length * 0.99)] ?? 1;
}

/** Cells that were not measured stay transparent, and show the hatching behind. @param {Tic} tic */
export function paint(tic, top = topOfScale(tic)) {
  const image = new ImageData(tic.width, tic.height);
  tic.values.forEach((value, cell) => {
    if (value !== null) {
      const place = Math.min(Math.max(value / top, 0), 1) * (VIRIDIS.length - 1);
      const [low, high] = [VIRIDIS[Math.floor(place)], VIRIDIS[Math.ceil(place)]];
      low.forEach((level, channel) => (image.data[cell * 4 + channel] = level + (high[channel] - level) * (place % 1)));
      image.data[cell * 4 + 3] = 255;
    }
  });

  const canvas = Object.assign(document.createElement('canvas'), { width: tic.width, height: tic.height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return Object.assign(canvas, { role: 'img', ariaLabel: 'Total ion current of each pixel' });
}

/** The image with its scale, and a numbered marker where each alert began. @param {Tic} tic @param {Alert[]} alerts */
export function ticFigure(tic, alerts) {
  const top = topOfScale(tic);
  const markers = alerts.map((alert, index) => {
    if (!alert.firstPixel || alert.withdrawn) {
      return null;
    }
    const marker = el(`span.marker.${alert.state}`, `${index + 1}`);
    marker.style.left = `${(100 * (Math.floor((alert.firstPixel.x - tic.x) / tic.step) + 0.5)) / tic.width}%`;
    marker.style.top = `${(100 * (Math.floor((alert.firstPixel.y - tic.y) / tic.step) + 0.5)) / tic.height}%`;
    return marker;
  });

  const frame = el('div.frame', paint(tic, top), ...markers);
  frame.style.setProperty('--aspect', `${tic.width / tic.height}`);
  const ramp = el('span.ramp');
  ramp.style.background = `linear-gradient(to right, ${VIRIDIS.map((colour) => `rgb(${colour})`)})`;
  return el('figure',
    el('div.stage.hatched', frame),
    el('figcaption',
      el('span', '0', ramp, `≥ ${figure(top)}`),
      el('span', el('span.swatch.hatched'), 'Not measured'),
      markers.some(Boolean) && el('span', el('span.marker.firing', '1'), 'Where an alert began')));
}
