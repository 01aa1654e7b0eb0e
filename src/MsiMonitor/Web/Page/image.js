// @ts-check
import { el, svg } from './dom.js';
import { figure, mass } from './format.js';

/** @import { Alert, Tic } from './api.js' */
/** @typedef {{ cap?: 'quantile' | 'percent', level?: number, log?: boolean }} Scaling `level` is 0 to 100. */

/** Viridis at nine even stops: its lightness rises steadily, so it reads the same with any colour vision. */
const VIRIDIS = [
  [68, 1, 84], [71, 45, 123], [59, 82, 139], [44, 114, 142], [33, 145, 140], [40, 174, 128], [94, 201, 98], [173, 220, 48], [253, 231, 37],
];

/**
 * From the label 1. Dark grey, and Okabe and Ito's sky blue and vermilion, which differ in lightness as well as in hue.
 * @type {[name: string, colour: number[]][]}
 */
const LABELS = [['Background', [59, 63, 72]], ['Usable tissue', [86, 180, 233]], ['Spoiled', [213, 94, 0]]];

/**
 * By default the 99th percentile of the signal, so that a few hot pixels do not turn the rest dark.
 * @param {Tic} image
 * @param {Scaling} scaling
 */
function topOfScale(image, { cap = 'quantile', level = 99 }) {
  const signal = Float32Array.from(/** @type {number[]} */ (image.values.filter((value) => value !== null && value > 0))).sort();
  return cap === 'percent' ? ((signal.at(-1) ?? 0) * level) / 100 : signal[Math.max(Math.ceil((signal.length * level) / 100) - 1, 0)] ?? 0;
}

/** Cells that were not measured stay transparent, and show the hatching behind. @param {Tic} image @param {string} label */
export function paint(image, label, top = topOfScale(image, {}), log = false) {
  const { data } = new ImageData(image.width, image.height);
  const stretch = log ? Math.log1p : (/** @type {number} */ value) => value;
  image.values.forEach((value, cell) => {
    if (value !== null) {
      const place = value > 0 ? Math.min(stretch(value) / stretch(top), 1) * (VIRIDIS.length - 1) : 0;
      const [low, high] = [VIRIDIS[Math.floor(place)], VIRIDIS[Math.ceil(place)]];
      low.forEach((level, channel) => (data[cell * 4 + channel] = level + (high[channel] - level) * (place % 1)));
      data[cell * 4 + 3] = 255;
    }
  });
  return canvasOf(image, data, label);
}

/** @param {Tic} image */
function paintLabels(image) {
  const { data } = new ImageData(image.width, image.height);
  image.labels?.forEach((label, cell) => label > 0 && data.set([...LABELS[label - 1][1], 255], cell * 4));
  return Object.assign(canvasOf(image, data, 'Background, usable tissue and spoiled tissue'), { className: 'labels' });
}

function labelLegend() {
  return LABELS.map(([name, colour]) => {
    const swatch = el('span.swatch');
    swatch.style.background = `rgb(${colour})`;
    return el('span', swatch, name);
  });
}

/** @param {Tic} image @param {ImageData['data']} data @param {string} label */
function canvasOf(image, data, label) {
  const canvas = Object.assign(document.createElement('canvas'), { width: image.width, height: image.height });
  canvas.getContext('2d')?.putImageData(new ImageData(data, image.width), 0, 0);
  return Object.assign(canvas, { role: 'img', ariaLabel: label });
}

/** Taken from the answer, which may still be that to an earlier question. @param {{ mz?: number, ppm?: number }} answer */
export const imageTitle = ({ mz, ppm }) => (mz ? `m/z ${mass(mz)} ± ${figure(ppm ?? 0)} ppm` : 'Total ion current');

/** Puts an element's centre on a raster position. @param {HTMLElement} element @param {Tic} image @param {{ x: number, y: number }} at */
export function pin(element, image, at) {
  element.style.left = `${(100 * (Math.floor((at.x - image.x) / image.step) + 0.5)) / image.width}%`;
  element.style.top = `${(100 * (Math.floor((at.y - image.y) / image.step) + 0.5)) / image.height}%`;
  return element;
}

/**
 * An image with its scale, and a numbered marker where each alert began.
 * @param {Tic} image
 * @param {string} label
 * @param {object} options
 * @param {Alert[]} [options.alerts]
 * @param {'alone' | 'over'} [options.labels] Shows what lies in each cell, in place of the intensities or as a tint over them in grey.
 * @param {Scaling} [options.scaling]
 * @param {number} [options.zoom]
 * @param {SVGElement[]} [options.shapes] In raster positions: the pixel x, y covers x to x + 1 and y to y + 1.
 * @param {HTMLElement[]} [options.pins]
 * @param {(x: number, y: number) => unknown} [options.onpick] A click, in the same units.
 */
export function imageFigure(image, label, { alerts = [], labels, scaling = {}, zoom = 1, shapes = [], pins = [], onpick }) {
  const top = topOfScale(image, scaling);
  const markers = alerts.map((alert, index) =>
    alert.firstPixel && !alert.withdrawn && pin(el(`span.marker.${alert.state}`, `${index + 1}`), image, alert.firstPixel));

  const [width, height] = [image.width * image.step, image.height * image.step];
  const overlay = svg(`svg.overlay${onpick ? '.pickable' : ''}`, { viewBox: `${image.x} ${image.y} ${width} ${height}` }, ...shapes);
  overlay.onclick = (event) => {
    const box = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
    onpick?.(image.x + (width * (event.clientX - box.left)) / box.width, image.y + (height * (event.clientY - box.top)) / box.height);
  };

  const frame = el('div.frame',
    labels !== 'alone' && paint(image, label, top, scaling.log), labels && paintLabels(image), overlay, ...markers, ...pins);
  frame.style.setProperty('--aspect', `${image.width / image.height}`);
  frame.style.setProperty('--zoom', `${zoom}`);
  const ramp = el('span.ramp');
  ramp.style.background = `linear-gradient(to right, ${VIRIDIS.map((colour) => `rgb(${colour})`)})`;
  return el(labels === 'over' ? 'figure.tinted' : 'figure',
    el(`div.stage.hatched${zoom > 1 ? '.zoomed' : ''}`, frame),
    el('figcaption',
      labels !== 'alone' && (top > 0
        ? el('span', '0', ramp, `≥ ${figure(top)}${scaling.log ? ', logarithmic' : ''}`)
        : el('span', 'No signal in any pixel')),
      ...(labels ? labelLegend() : []),
      el('span', el('span.swatch.hatched'), 'Not measured'),
      markers.some(Boolean) && el('span', el('span.marker.firing', '1'), 'Where an alert began')));
}
