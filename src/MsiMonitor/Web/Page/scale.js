// @ts-check

/**
 * @typedef {object} Axis
 * @property {string} [label]
 * @property {number} [min]
 * @property {number} [max]
 * @property {number[]} [holds] Values that the axis reaches even if the data do not.
 * @property {boolean} [time] Values are milliseconds since 1970.
 * @property {boolean} [whole] Ticks fall on whole numbers.
 * @property {string[]} [categories] Values are indices into these.
 */

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const TIME_STEPS = [
  ...[1, 5, 15, 60, 180, 360, 720].map((n) => n * MINUTE), ...[1, 2, 7, 14, 21, 30, 91, 182, 365, 1826].map((n) => n * DAY),
];

/**
 * A linear axis from pixel `start` to pixel `end` that holds the values, with at most about `room` round ticks.
 * @param {Axis} axis @param {(number | null | undefined)[]} values @param {number} start @param {number} end @param {number} room
 */
export function scale(axis, values, start, end, room) {
  const finite = /** @type {number[]} */ ([...values, ...(axis.holds ?? []), axis.min].filter(Number.isFinite));
  const [least, most] = finite.length > 0 ? [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))] : [0, 1];
  const margin = ((most - least) * 8) / Math.abs(end - start) || (axis.time ? DAY : Math.abs(most) / 10 || 1);
  const low = axis.categories ? -0.5 : axis.min ?? least - margin;
  const wanted = axis.categories ? axis.categories.length - 0.5 : axis.max ?? most + margin;
  const high = wanted > low ? wanted : low + 1;

  const rough = Math.max((high - low) / Math.max(room, 2), axis.whole || axis.categories ? 1 : 0);
  const steps = axis.time ? TIME_STEPS : [1, 2, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(rough)));
  const step = steps.find((candidate) => candidate >= rough) ?? rough;
  const offset = axis.time ? new Date(low).getTimezoneOffset() * MINUTE : 0;
  const first = Math.ceil((low - offset) / step);
  const largest = Math.max(Math.abs(low), Math.abs(high));

  /** @param {number} value */
  function label(value) {
    if (axis.time) {
      /** @type {Intl.DateTimeFormatOptions} */
      const parts = step < DAY ? { timeStyle: 'short' } : { month: 'short', [step < 91 * DAY ? 'day' : 'year']: 'numeric' };
      return new Date(value).toLocaleString(undefined, parts);
    }
    const digits = Math.min(Math.max(Math.ceil(Math.log10(largest / step)) + 1, 1), 15);
    return axis.categories?.[value] ?? value.toLocaleString('en',
      { maximumSignificantDigits: digits, useGrouping: false, notation: largest >= 1e4 ? 'compact' : 'standard' });
  }

  return {
    ticks: Array.from({ length: Math.floor((high - offset) / step) - first + 1 }, (_, index) => (first + index) * step + offset || 0)
      .map((value) => ({ value, label: label(value) })),
    place: (/** @type {number} */ value) => start + ((value - low) / (high - low)) * (end - start),
    value: (/** @type {number} */ place) => low + ((place - start) / (end - start)) * (high - low),
    format: (/** @type {number} */ value) => (axis.time ? new Date(value).toLocaleString() : axis.categories?.[value] ?? `${value}`),
  };
}
