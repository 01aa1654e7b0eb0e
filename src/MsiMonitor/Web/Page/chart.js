// @ts-check
import { el, show, svg } from './dom.js';
import { figure } from './format.js';
import { scale } from './scale.js';

/**
 * @typedef {'live' | 'good' | 'warn' | 'bad' | 'quiet'} Tone
 * @typedef {{ shape?: keyof typeof SHAPES, tone?: Tone, hollow?: boolean }} Mark
 *
 * @typedef {object} Series
 * @property {number[]} x Milliseconds on a time axis, indices on one of categories.
 * @property {(number | null)[]} y Null leaves a gap.
 * @property {([low: number, high: number] | null)[]} [range] Shaded about each point.
 * @property {string} [name] Puts it in the legend.
 * @property {'line' | 'steps' | 'points' | 'sticks' | 'bars'} [kind]
 * @property {Tone} [tone]
 * @property {boolean} [dashed]
 * @property {(index: number) => Mark | null} [mark] Draws a mark on each point.
 * @property {((index: number) => string) | null} [tip] Null keeps the pointer from picking this series.
 *
 * @typedef {object} Chart
 * @property {string} label For screen readers.
 * @property {Series[]} series
 * @property {number} [height]
 * @property {import('./scale.js').Axis} [x]
 * @property {import('./scale.js').Axis} [y]
 * @property {{ x?: number, y?: number, label?: string, tone?: Tone, dashed?: boolean }[]} [rules]
 * @property {{ x0?: number, x1?: number, y0?: number, y1?: number, tone?: Tone }[]} [bands]
 * @property {(place: { x: number, y: number, series?: Series, index: number }) => unknown} [onpick] A click, and the nearest point.
 * @property {(from: number, to: number) => unknown} [onzoom] A drag along x.
 */

const SHAPES = {
  circle: 'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0',
  triangle: 'm0-5.5l5 9h-10z',
  square: 'm-4-4h8v8h-8z',
  diamond: 'm0-6l6 6l-6 6l-6-6z',
  cross: 'm-4-4l8 8m0-8l-8 8',
};

/** A chart that fills its parent's width and takes its colours from the page. @param {Chart} spec */
export const chart = (spec) => Object.assign(document.createElement('msi-chart'), { spec });

const styled = (/** @type {{ tone?: Tone, dashed?: boolean }} */ part, tone = 'live') =>
  `${part.tone ?? tone}${part.dashed ? '.dashed' : ''}`;

customElements.define('msi-chart', class extends HTMLElement {
  /** @type {Chart} */ spec = { label: '', series: [] };
  #picture = el('div');
  #tip = Object.assign(el('div.tip'), { hidden: true });
  #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.#draw()));
  #x = scale({}, [], 0, 1, 1);
  #y = this.#x;
  /** @type {number[] | null} */ #drag = null;

  connectedCallback() {
    this.replaceChildren(this.#picture, this.#tip);
    this.#resizes.observe(this);
    this.#picture.onpointerdown = (event) => (this.#drag = [this.#locate(event).left]);
    this.#picture.onpointermove = (event) => this.#hover(event);
    this.#picture.onpointerup = (event) => this.#release(event);
    this.#picture.onpointerleave = () => {
      [this.#tip.hidden, this.#drag] = [true, null];
      this.#draw();
    };
    this.#draw();
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
  }

  /** @param {{ spec: Chart }} next */
  adopt(next) {
    this.spec = next.spec;
    this.#draw();
  }

  #draw() {
    const { label, series, height = 200, rules = [], bands = [], x: xAxis = {}, y: yAxis = {} } = this.spec;
    const width = this.clientWidth;
    if (width === 0) {
      return;
    }
    const [top, right, bottom] = [yAxis.label ? 22 : 8, width - 10, height - (xAxis.label ? 36 : 22)];
    const standsOnZero = series.some((one) => one.kind === 'bars' || one.kind === 'sticks');
    const heights = [...series.flatMap((one) => one.y), ...rules.map((rule) => rule.y), standsOnZero ? 0 : null];
    const labelRoom = rules.some((rule) => rule.label && rule.x !== undefined) ? 10 : 0;
    const y = (this.#y = scale(yAxis, heights, bottom, top + labelRoom, (bottom - top) / 26));
    const left = Math.max(44, ...y.ticks.map((tick) => 10 + 6.5 * tick.label.length));
    const room = (right - left) / (xAxis.time || xAxis.categories ? 85 : 55);
    const x = (this.#x = scale(xAxis, series.flatMap((one) => one.x), left, right, room));
    const [from, to = from] = this.#drag ?? [0];

    show(this.#picture, [
      svg('svg', { height, role: 'img', 'aria-label': label },
        ...y.ticks.flatMap((tick) => [
          svg('path.gridline', { d: `M${left} ${y.place(tick.value)}H${right}` }),
          svg('text', { x: left - 6, y: y.place(tick.value) + 4, 'text-anchor': 'end' }, tick.label)]),
        ...x.ticks.map((tick) => svg('text',
          { x: Math.min(x.place(tick.value), width - 3.2 * tick.label.length), y: bottom + 15, 'text-anchor': 'middle' }, tick.label)),
        xAxis.label && svg('text', { x: (left + right) / 2, y: height - 4, 'text-anchor': 'middle' }, xAxis.label),
        yAxis.label && svg('text', { x: 0, y: 11 }, yAxis.label),
        // A nested picture clips what lies outside the axes.
        svg('svg',
          { x: left, y: top, width: right - left, height: bottom - top, viewBox: `${left} ${top} ${right - left} ${bottom - top}` },
          ...bands.map(({ x0, x1, y0, y1, tone = 'quiet' }) => svg(`path.band.${tone}`, {
            d: `M${x0 === undefined ? left : x.place(x0)} ${y0 === undefined ? bottom : y.place(y0)}`
              + `H${x1 === undefined ? right : x.place(x1)}V${y1 === undefined ? top : y.place(y1)}`
              + `H${x0 === undefined ? left : x.place(x0)}z`,
          })),
          ...series.map((one) => one.range && this.#shade(one, one.range)),
          ...series.flatMap((one) => this.#trace(one, bottom)),
          ...rules.flatMap((rule) => this.#rule(rule, left, right, top, bottom)),
          svg('path.band.live', { d: `M${from} ${top}H${to}V${bottom}H${from}z` }))),
      series.some((one) => one.name) && el('div.legend', ...series.map((one) => one.name
        && el('span', svg('svg', {}, svg(`path.trace.${styled(one)}`, { d: 'M0 5H24' })), one.name))),
    ]);
  }

  /** One piece between each two neighbours that have a range. @param {Series} series @param {NonNullable<Series['range']>} range */
  #shade(series, range) {
    const at = (/** @type {number} */ index, /** @type {number} */ y) =>
      `${this.#x.place(series.x[index]).toFixed(1)} ${this.#y.place(y).toFixed(1)}`;
    const pieces = range.map((here, i) => {
      const next = range[i + 1];
      return here && next ? `M${at(i, here[0])}L${at(i + 1, next[0])}L${at(i + 1, next[1])}L${at(i, here[1])}z` : '';
    });
    return svg(`path.range.${series.tone ?? 'live'}`, { d: pieces.join('') });
  }

  /** @param {Series} series @param {number} bottom */
  #trace(series, bottom) {
    const { kind = 'line', x, y } = series;
    const half = Math.min(24, 0.35 * Math.abs(this.#x.place(1) - this.#x.place(0)));
    const floor = Math.min(bottom, this.#y.place(0) || bottom);
    const has = (/** @type {number} */ index) => Number.isFinite(y[index]);
    let d = '';
    /** @type {SVGElement[]} */
    const marks = [];
    x.forEach((value, index) => {
      if (!has(index)) {
        return;
      }
      const [across, up] = [+this.#x.place(value).toFixed(1), +this.#y.place(y[index] ?? 0).toFixed(1)];
      const joined = kind === 'steps' ? `H${across}V${up}` : `L${across} ${up}`;
      d += kind === 'sticks' ? `M${across} ${floor}V${up}`
        : kind === 'bars' ? `M${across - half} ${floor}V${up}h${2 * half}V${floor}z`
          : has(index - 1) ? joined : `M${across} ${up}`;
      const isAlone = kind === 'line' && !has(index - 1) && !has(index + 1);
      const mark = series.mark ? series.mark(index) : (kind === 'points' || isAlone) && /** @type {Mark} */ ({});
      if (mark) {
        const classes = `${mark.tone ?? series.tone ?? 'live'}${mark.hollow ? '.hollow' : ''}`;
        marks.push(svg(`path.mark.${classes}`, { d: `M${across} ${up}${SHAPES[mark.shape ?? 'circle']}` }));
      }
    });
    return [kind !== 'points' && svg(`path.${kind === 'bars' ? 'mark' : 'trace'}.${styled(series)}`, { d }), ...marks];
  }

  /** @param {NonNullable<Chart['rules']>[0]} rule @param {number} left @param {number} right @param {number} top @param {number} bottom */
  #rule(rule, left, right, top, bottom) {
    const at = rule.x === undefined ? this.#y.place(rule.y ?? 0) : this.#x.place(rule.x);
    const side = at > (left + right) / 2 ? -4 : 4;

    // Labels of upright rules that lie close together go below each other.
    const rules = this.spec.rules ?? [];
    const row = rules.slice(0, rules.indexOf(rule))
      .filter((other) => other.label && other.x !== undefined && Math.abs(this.#x.place(other.x) - at) < 45).length;
    const label = rule.x === undefined
      ? { x: right - 2, y: Math.max(at - 3, top + 10), 'text-anchor': 'end' }
      : { x: at + side, y: top + 10 + 12 * row, 'text-anchor': side < 0 ? 'end' : 'start' };
    return [
      svg(`path.rule.${styled(rule, 'quiet')}`, { d: rule.x === undefined ? `M${left} ${at}H${right}` : `M${at} ${top}V${bottom}` }),
      rule.label && svg(`text.rule-label.${rule.tone ?? 'quiet'}`, label, rule.label),
    ];
  }

  /** The pointer's place and the point nearest to it. @param {PointerEvent} event */
  #locate(event) {
    const box = this.getBoundingClientRect();
    const [left, top] = [event.clientX - box.left, event.clientY - box.top];
    /** @type {{ series?: Series, index: number, distance: number }} */
    let nearest = { index: -1, distance: Infinity };
    for (const series of this.spec.series.filter((one) => one.tip !== null)) {
      series.y.forEach((value, index) => {
        const distance = value === null ? Infinity : Math.hypot(this.#x.place(series.x[index]) - left, (this.#y.place(value) - top) / 12);
        nearest = distance < nearest.distance ? { series, index, distance } : nearest;
      });
    }
    return { ...nearest, left, top, x: this.#x.value(left), y: this.#y.value(top) };
  }

  /** @param {PointerEvent} event */
  #hover(event) {
    const { series, index, left, top } = this.#locate(event);
    this.#tip.hidden = !series;
    if (series) {
      show(this.#tip, [series.tip?.(index) ?? `${this.#x.format(series.x[index])}: ${figure(series.y[index] ?? 0)}`]);
      const isRight = left > this.clientWidth / 2;
      const sides = isRight ? `${this.clientWidth - left + 8}px auto auto` : `auto auto ${left + 12}px`;
      this.#tip.style.inset = `${top + 12}px ${sides}`;
    }
    if (this.#drag && this.spec.onzoom) {
      this.#drag[1] = left;
      this.#draw();
    }
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const [place, start] = [this.#locate(event), this.#drag?.[0]];
    this.#drag = null;
    if (start !== undefined && Math.abs(place.left - start) > 6) {
      this.spec.onzoom?.(Math.min(this.#x.value(start), place.x), Math.max(this.#x.value(start), place.x));
    } else if (start !== undefined) {
      this.spec.onpick?.(place);
    }
    this.#draw();
  }
});
