// @ts-check
import { get, put } from './api.js';
import { button, el, field, input, svg } from './dom.js';
import { counted, figure } from './format.js';
import { pin } from './image.js';
import { area, assign, cellAt, corners, encloses, measuredCells, outline, pixelsOf, positionOf } from './regions.js';

/** @import { Tic } from './api.js' */
/** @import { Point, Region, Span } from './regions.js' */
/** @typedef {{ regions: Region[], cornerLegs: number[] | null }} Marked */

const TOOLS = {
  Spectrum: 'Click a pixel to see its spectrum.',
  Pixels: 'Click pixels to add them to the region.',
  Polygon: 'Click the polygon’s corners, then close it. It takes the measured pixels inside.',
  Erase: 'Click pixels to take them out of their region.',
};
const CORNERS = ['Top left', 'Top right', 'Bottom left', 'Bottom right'];

/** The service's limit. On a run with far-flung positions, one cell alone spans more pixels than a browser can list. */
const MAX_PIXELS = 4_000_000;

/** A run's regions and matrix corners: the tools that change them, their drawing, and saving each change. */
export class Marks {
  /** @type {keyof typeof TOOLS} */ tool = 'Spectrum';
  #name = 'region 1';
  #showsCorners = true;
  /** @type {Marked} */ #now = { regions: [], cornerLegs: null };
  /** @type {Marked | undefined} */ #saved;
  /** @type {Marked[]} */ #past = [];
  /** @type {Point[]} */ #polygon = [];
  /** @type {number[]} */ #configuredLegs = [];
  #revision = -1;
  #isBusy = false;
  #problem = '';
  #refusal = '';
  #route;
  #draw;

  /** @param {string} runId @param {() => void} draw */
  constructor(runId, draw) {
    this.#route = `runs/${encodeURIComponent(runId)}/regions`;
    this.#draw = draw;
  }

  /** Saves what is unsaved, one request at a time, or else takes in what others have saved. */
  async sync() {
    if (this.#isBusy) {
      return;
    }
    this.#isBusy = true;
    try {
      if (!this.#isUnsaved) {
        await this.#load();
      }
      while (this.#isUnsaved) {
        const sent = this.#now;
        this.#revision = (await put(this.#route, { ...sent, revision: this.#revision })).revision;
        [this.#saved, this.#refusal] = [sent, ''];
      }
      this.#problem = '';
    } catch (/** @type {any} */ problem) {
      // A refused change is dropped. One that did not get through is tried again at the next update.
      if (this.#saved && this.#isUnsaved && (problem.status === 400 || problem.status === 409)) {
        [this.#now, this.#refusal] = [this.#saved, `${problem.message} Your last change was not saved.`];
      } else {
        this.#problem = problem.message;
      }
    }
    this.#isBusy = false;
    this.#draw();
  }

  get #isUnsaved() {
    return this.#saved !== undefined && this.#saved !== this.#now;
  }

  async #load() {
    const { revision, regions, cornerLegs, configuredCornerLegs } = await get(this.#route);
    this.#configuredLegs = configuredCornerLegs;
    if (revision !== this.#revision && !this.#isUnsaved) {
      [this.#revision, this.#past] = [revision, []];
      this.#saved = this.#now = { regions, cornerLegs };
    }
  }

  /** @param {Partial<Marked>} change */
  #change(change) {
    this.#past = [...this.#past.slice(-199), this.#now];
    this.#now = { ...this.#now, ...change };
    this.#draw();
    this.sync();
  }

  /** @param {Tic} image @param {string | null} name @param {Span[]} cells */
  #mark(image, name, cells) {
    if (area(cells) * image.step <= MAX_PIXELS) {
      this.#change({ regions: assign(this.#now.regions, name, pixelsOf(image, cells)) });
    } else {
      this.#refusal = `That exceeds the limit of ${counted(MAX_PIXELS, 'pixel', 'pixels')} in a run’s regions.`;
      this.#draw();
    }
  }

  undo() {
    if (!this.#polygon.pop()) {
      this.#now = this.#past.pop() ?? this.#now;
      this.sync();
    }
    this.#draw();
  }

  /** @param {Tic} image @param {Point} point */
  pick(image, point) {
    if (this.tool === 'Polygon') {
      this.#polygon.push(point);
      this.#draw();
    } else {
      this.#mark(image, this.tool === 'Erase' ? null : this.#name, cellAt(image, point));
    }
  }

  /** @param {Tic} image */
  #legs(image) {
    const set = this.#configuredLegs;
    return this.#now.cornerLegs ?? Array.from({ length: 8 }, (_, leg) => set[(leg >> 1) % set.length] ?? (image.width * image.step) / 6);
  }

  /** Regions differ by their numbers, not by colour. @param {Tic} image */
  overlay(image) {
    const edged = (/** @type {string} */ kind, /** @type {string} */ d) => [svg('path.halo', { d }), svg(`path.edge.${kind}`, { d })];
    return {
      shapes: [
        ...edged('corner', this.#showsCorners ? corners(image, this.#legs(image)).path : ''),
        ...this.#now.regions.flatMap(({ name, spans }) => [
          svg('path.region', { d: spans.map(([y, first, last]) => `M${first} ${y}H${last + 1}v1H${first}z`).join('') }),
          ...edged(name === this.#name ? 'current' : 'other', outline(spans))]),
        ...edged('draft', this.#polygon.map(([x, y], index) => `${index === 0 ? 'M' : 'L'}${x} ${y}h0`).join('')),
      ],
      pins: this.#now.regions.map(({ spans: [[y, x]] }, index) => pin(el('span.region-number', `${index + 1}`), image, { x, y })),
    };
  }

  /** @param {Tic} image */
  toolbar(image) {
    const close = () => {
      const polygon = this.#polygon.splice(0);
      this.#mark(image, this.#name, measuredCells(image, (x, y) => encloses(polygon, x, y)));
    };
    const use = (/** @type {any} */ tool) => () => {
      [this.tool, this.#polygon] = [tool, []];
      this.#draw();
    };
    return el('div.tools',
      el('div.toolbar',
        el('span.segments', ...Object.keys(TOOLS).map((tool) => Object.assign(button(tool, use(tool)),
          { ariaPressed: `${tool === this.tool}`, disabled: tool !== 'Spectrum' && !this.#saved }))),
        Object.assign(button('Undo', () => this.undo()), { disabled: this.#past.length + this.#polygon.length === 0 }),
        this.tool === 'Polygon' && Object.assign(button('Close polygon', close, '.primary'), { disabled: this.#polygon.length < 3 })),
      el('p.muted', TOOLS[this.tool]));
  }

  regionCard() {
    const { regions } = this.#now;
    const rename = (/** @type {string} */ name) => {
      this.#name = name.trim() || this.#name;
      this.#draw();
    };
    return el('section.card.regions',
      el('div.line', el('h2', 'Regions'), el('span.muted', this.#isUnsaved ? 'Not saved yet' : regions.length > 0 && 'Saved with the run')),
      el('div.toolbar',
        field('Region to add to',
          input({ defaultValue: this.#name, maxLength: 80, onchange: (e) => rename(/** @type {any} */ (e.target).value) })),
        regions.length > 0 && Object.assign(el('a.button', 'Download CSV'), { href: `api/${this.#route}.csv` })),
      el('p.problem', this.#problem || this.#refusal),
      el('ul', ...regions.map((region, index) => el('li',
        el('span.region-number', `${index + 1}`),
        Object.assign(button(region.name, () => rename(region.name), '.small.name'), { ariaPressed: `${region.name === this.#name}` }),
        el('span.muted', counted(area(region.spans), 'pixel', 'pixels')),
        button('Delete', () => this.#change({ regions: regions.filter((other) => other !== region) }), '.small')))),
      regions.length === 0 && el('p.muted', 'Name a region, then choose Pixels or Polygon above the image.'));
  }

  /** @param {Tic} image */
  cornerCard(image) {
    const legs = this.#legs(image);
    const { holds } = corners(image, legs);
    const [inside, outside] = [{ sum: 0, count: 0 }, { sum: 0, count: 0 }];
    image.values.forEach((value, cell) => {
      const part = holds(...positionOf(image, cell)) ? inside : outside;
      [part.sum, part.count] = [part.sum + (value ?? 0), part.count + Number(value !== null)];
    });
    const ratio = inside.sum / inside.count / (outside.sum / outside.count);
    const leg = (/** @type {number} */ index) => input({
      type: 'number',
      min: '0',
      step: 'any',
      defaultValue: `${+legs[index].toFixed(1)}`,
      ariaLabel: `${CORNERS[index >> 1]}, along ${'xy'[index % 2]}`,
      disabled: !this.#saved,
      onchange: (event) => this.#change({ cornerLegs: legs.with(index, Math.max(Number(/** @type {any} */ (event.target).value), 0)) }),
    });
    const toggle = () => {
      this.#showsCorners = !this.#showsCorners;
      this.#draw();
    };
    return el('section.card.corners',
      el('div.line', el('h2', 'Matrix corners'), button(this.#showsCorners ? 'Hide' : 'Show', toggle, '.small')),
      el('p', 'This image’s mean in the corners over the rest: ',
        el('strong', Number.isNaN(ratio) ? 'not measurable' : figure(ratio)), '. ', el('span.muted', 'A matrix ion is above 1.')),
      el('div.legs', ...CORNERS.map((name, index) =>
        el('div.field', el('span', `${name}: x, y`), el('span.pair', leg(2 * index), leg(2 * index + 1))))),
      el('div.toolbar',
        button('Make a “matrix” region', () => this.#mark(image, 'matrix', measuredCells(image, holds)), '.small'),
        this.#now.cornerLegs && button('Reset', () => this.#change({ cornerLegs: null }), '.small')));
  }
}
