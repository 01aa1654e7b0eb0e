// @ts-check

/**
 * The geometry of regions. A span is a stretch of one raster line, with both its ends.
 * @typedef {[y: number, first: number, last: number]} Span
 * @typedef {{ name: string, spans: Span[] }} Region
 * @typedef {[x: number, y: number]} Point The pixel x, y covers x to x + 1 and y to y + 1.
 */
/** @import { Tic } from './api.js' */

/** @param {Span[]} spans */
export const area = (spans) => spans.reduce((sum, [, first, last]) => sum + last - first + 1, 0);

/** @param {Span[]} spans @param {Span[]} cuts */
function without(spans, cuts) {
  const cutsOf = Map.groupBy(cuts, ([y]) => y);
  return spans.flatMap((span) => (cutsOf.get(span[0]) ?? []).reduce(
    (parts, [, from, to]) => parts
      .flatMap(([y, first, last]) => /** @type {Span[]} */ ([[y, first, Math.min(last, from - 1)], [y, Math.max(first, to + 1), last]]))
      .filter(([, first, last]) => first <= last),
    [span]));
}

/**
 * Gives pixels to one region, which is made if it is new, and takes them from any other.
 * @param {Region[]} regions
 * @param {string | null} name Null for none.
 * @param {Span[]} spans
 */
export function assign(regions, name, spans) {
  const all = name === null || regions.some((region) => region.name === name) ? regions : [...regions, { name, spans: [] }];
  return all
    .map((region) => ({ name: region.name, spans: [...without(region.spans, spans), ...(region.name === name ? spans : [])] }))
    .filter((region) => region.spans.length > 0);
}

/** Cells are given by the spans of their first raster line. This adds their other lines. @param {Tic} image @param {Span[]} cells */
export const pixelsOf = (image, cells) =>
  cells.flatMap(([y, first, last]) => Array.from({ length: image.step }, (_, row) => /** @type {Span} */ ([y + row, first, last])));

/** The cell under a point. @param {Tic} image @param {Point} point @returns {Span[]} */
export function cellAt(image, [x, y]) {
  const [left, top] = [x - ((x - image.x) % image.step), y - ((y - image.y) % image.step)].map(Math.round);
  return [[top, left, left + image.step - 1]];
}

/**
 * The measured cells that pass a test.
 * @param {Tic} image
 * @param {(x: number, y: number) => boolean} holds Gets a cell's first pixel.
 */
export function measuredCells(image, holds) {
  /** @type {Span[]} */
  const spans = [];
  image.values.forEach((value, cell) => {
    const [x, y] = positionOf(image, cell);
    if (value !== null && holds(x, y)) {
      const before = spans.at(-1);
      before?.[0] === y && before[2] === x - 1 ? (before[2] += image.step) : spans.push([y, x, x + image.step - 1]);
    }
  });
  return spans;
}

/** @param {Tic} image @param {number} cell @returns {Point} */
export const positionOf = (image, cell) =>
  [image.x + (cell % image.width) * image.step, image.y + Math.floor(cell / image.width) * image.step];

/** Whether a polygon holds a pixel's centre, by the even-odd rule. @param {Point[]} polygon @param {number} x @param {number} y */
export const encloses = (polygon, x, y) => polygon.filter(([ax, ay], index) => {
  const [bx, by] = polygon[(index + 1) % polygon.length];
  return ay > y + 0.5 !== by > y + 0.5 && x + 0.5 < ax + ((y + 0.5 - ay) / (by - ay)) * (bx - ax);
}).length % 2 === 1;

/** An SVG path along the edges that spans do not share with each other. @param {Span[]} spans */
export function outline(spans) {
  const moved = (/** @type {number} */ dx, /** @type {number} */ dy) =>
    without(spans, spans.map(([y, first, last]) => [y + dy, first + dx, last + dx]));
  return [
    ...moved(0, 1).map(([y, first, last]) => `M${first} ${y}H${last + 1}`),
    ...moved(0, -1).map(([y, first, last]) => `M${first} ${y + 1}H${last + 1}`),
    ...moved(1, 0).map(([y, first]) => `M${first} ${y}v1`),
    ...moved(-1, 0).map(([y, , last]) => `M${last + 1} ${y}v1`),
  ].join('');
}

/**
 * The four corner triangles, by the rule of the checks: a leg of n covers n pixels.
 * @param {Tic} image @param {number[]} legs Along x and y, for top left, top right, bottom left and bottom right.
 */
export function corners(image, legs) {
  const [right, bottom] = [image.x + image.width * image.step, image.y + image.height * image.step];
  const all = [[image.x, image.y, 1, 1], [right, image.y, -1, 1], [image.x, bottom, 1, -1], [right, bottom, -1, -1]]
    .map(([x, y, dx, dy], index) => ({ x, y, dx, dy, across: legs[2 * index], down: legs[2 * index + 1] }));
  return {
    path: all.map(({ x, y, dx, dy, across, down }) =>
      (across * down > 0 ? `M${x} ${y}h${dx * across}L${x} ${y + dy * down}z` : '')).join(''),
    holds: (/** @type {number} */ px, /** @type {number} */ py) => all.some(({ x, y, across, down }) =>
      (Math.abs(px + 0.5 - x) - 0.5) * down + (Math.abs(py + 0.5 - y) - 0.5) * across < across * down),
  };
}
