// @ts-check
import { chart } from './chart.js';
import { figure, moment } from './format.js';

/** @import { Chart, Mark, Series } from './chart.js' */
/** @import { Metric, Point, Trend } from './trends.js' */

/** @param {Point} point */
const when = (point) => Date.parse(point.at);

/** @param {Point} point @returns {Mark} */
const markOf = (point) => (point.excluded ? { shape: 'cross', tone: 'quiet' }
  : point.violation ? { shape: 'diamond', tone: 'bad' }
    : point.signals.length > 0 ? { shape: 'triangle', tone: 'warn' }
      : { hollow: point.guide, tone: point.earlierMeasures ? 'quiet' : 'live' });

/** @param {Point} point */
export const standing = (point) => (point.excluded ? 'Excluded' : point.guide ? 'Guide run'
  : point.signals.join(', ') || (point.center === null ? 'No limits yet' : 'Within the limits'))
  + (point.earlierMeasures ? ', by the earlier measures' : '');

/** @param {Point[]} points @param {keyof Point} key @param {Partial<Series>} [more] @returns {Series} */
function line(points, key, more = {}, sign = 1) {
  const y = points.map((point) => (point[key] === null ? null : sign * Number(point[key])));
  return { x: points.map(when), y, tip: (index) => `${points[index].runName}: ${figure(y[index] ?? 0)}`, ...more };
}

/** @type {Partial<Series>} */
const LIMIT = { kind: 'steps', tone: 'bad', dashed: true, tip: null };

/** Every chart of a metric has the same time axis, and the notes that fall on it. @param {Trend} trend @param {Metric} metric */
function frame(trend, metric, isLabelled = false) {
  const notes = trend.notes.filter((note) => Date.parse(note.at) >= when(metric.points[0]));
  const label = (/** @type {string} */ text) => (isLabelled ? text.replace(/^(.{24}).{2,}$/su, '$1…') : undefined);
  return {
    x: { time: true, holds: [...metric.points.map(when), ...notes.map((note) => Date.parse(note.at))] },
    /** @type {NonNullable<Chart['rules']>} */
    rules: notes.map((note) => ({ x: Date.parse(note.at), label: label(note.text) })),
  };
}

/** @param {Trend} trend @param {Metric} metric @param {(point: Point) => void} [picked] Given for the large chart only. */
export function leveyJennings(trend, metric, picked) {
  const { points } = metric;
  const counted = points.filter((point) => !point.excluded);
  const change = points.find((point) => point.run === metric.changePoint);
  const { x, rules } = frame(trend, metric, Boolean(picked));
  const upgrade = points[points.findLastIndex((point) => point.earlierMeasures) + 1 || points.length];
  return chart({
    label: `${metric.label}: ${picked ? 'Levey-Jennings chart' : 'overview'}`,
    height: picked ? 320 : 130,
    x,
    rules: upgrade ? [...rules, { x: when(upgrade), dashed: true, label: picked && 'New measures' }] : rules,
    bands: change && [{ x0: when(change), tone: 'bad' }],
    series: [
      line(points, 'center', { kind: 'steps', tone: 'quiet', tip: null }),
      line(points, 'lowerLimit', LIMIT),
      line(points, 'upperLimit', LIMIT),
      line(counted.filter((point) => point.earlierMeasures), 'value', { tone: 'quiet', tip: null }),
      line(counted.filter((point) => !point.earlierMeasures), 'value', { tip: null }),
      line(points, 'value', {
        kind: 'points',
        mark: (index) => (picked || points[index].violation ? markOf(points[index]) : points.length === 1 ? {} : null),
        tip: (index) => [`${points[index].runName}: ${figure(points[index].value)}`, moment(points[index].at), standing(points[index])]
          .join('\n'),
      }),
    ],
    onpick: ({ index }) => index >= 0 && picked?.(points[index]),
  });
}

/** The charts that have a memory, each with its title. @param {Trend} trend @param {Metric} metric */
export function companions(trend, metric) {
  const points = metric.points.filter((point) => !point.excluded);
  const signs = { both: [1, -1], upper: [1], lower: [-1] }[metric.sides];
  const alerting = trend.rules.filter((rule) => rule.alerts).map((rule) => rule.name);
  const { x, rules } = frame(trend, metric);

  /** @param {string} label @param {string} rule @param {[keyof Point, number][]} traces @param {number[]} limits */
  const companion = (label, rule, traces, limits, /** @type {Series[]} */ more = []) => ({
    label,
    chart: chart({
      label,
      height: 150,
      x,
      y: { holds: [0] },
      rules: [...rules, ...limits.map((y) => ({ y, tone: LIMIT.tone, dashed: true }))],
      series: [...more, ...traces.map(([key, sign]) => line(points, key, {
        mark(index) {
          const point = points[index];
          const isBeyond = point.signals.includes(rule) && Math.abs(Number(point[key])) > Math.abs(limits[0] ?? 0);
          return isBeyond ? markOf({ ...point, violation: point.violation && alerting.includes(rule) }) : null;
        },
      }, sign))],
    }),
  });

  return [
    companion('CUSUM of the mean', 'cusum-mean',
      signs.map((sign) => [sign > 0 ? 'cusumUpper' : 'cusumLower', sign]), signs.map((sign) => sign * trend.cusumLimit)),
    companion('Weighted average (EWMA)', 'ewma', [['ewma', 1]], [], signs.map((sign) => line(points, 'ewmaLimit', LIMIT, sign))),
    companion('Moving range', 'moving-range', [['movingRange', 1]], [trend.movingRangeLimit]),
    companion('CUSUM of variability', 'cusum-variability', [['cusumVariability', 1]], [trend.cusumLimit]),
  ];
}
