// @ts-check
import { get, query, runCache } from './api.js';
import { button, el, field, input, select, show } from './dom.js';
import { Marks } from './explorer-marks.js';
import { spectrumChart } from './explorer-spectra.js';
import { figure, mass } from './format.js';
import { imageFigure, imageTitle, pin } from './image.js';
import { caveat, reading } from './reading.js';
import { heading, noSuchRun } from './run-heading.js';

/** @import { RunDetail, Status, Tic } from './api.js' */

/** What is shown is in the address, so that it can be bookmarked and sent. @type {import('./pages.js').Page} */
export default (view) => {
  const [readImage, readMean, readPixel] = [reading(view), reading(view, 5000), reading(view, 5000)];
  const about = runCache();
  const marks = new Marks(view.params.id, draw);
  /** @type {{ run: RunDetail, status: Status } | undefined} */
  let latest;
  /** @type {any} */
  let picture, mean, pixel;
  let clickSets = 'mz';

  const number = (/** @type {string} */ name) => [parseFloat(`${view.query.get(name)}`)].find(Number.isFinite);
  const numbers = (/** @type {string[]} */ ...names) => Object.fromEntries(names.map((name) => [name, number(name)]));
  const hasPixel = () => number('x') !== undefined && number('y') !== undefined;

  /** @param {Record<string, string | null>} changes */
  function set(changes) {
    view.setQuery(changes);
    pixel = 'x' in changes || 'y' in changes ? { progress: 0 } : pixel;
    draw();
  }

  /** @param {string} label @param {string} name @param {Partial<HTMLInputElement>} more */
  const numberField = (label, name, more = {}) => field(label, input({
    type: 'number',
    step: 'any',
    defaultValue: view.query.get(name) ?? '',
    onchange: (event) => {
      const box = /** @type {HTMLInputElement} */ (event.target);
      return box.reportValidity() && set({ [name]: box.value || null });
    },
    ...more,
  }));

  function controls() {
    /** @type {number[]} */
    const peaks = mean?.spectrum?.mz ?? [];
    const index = peaks.findIndex((mz) => Math.abs(mz / (number('mz') ?? NaN) - 1) * 1e6 <= Math.min(picture?.ppm ?? 5, 5));
    const goTo = (/** @type {Event} */ event) => {
      const box = /** @type {HTMLInputElement} */ (event.target);
      return box.reportValidity() && set({ mz: box.value ? mass(peaks[box.valueAsNumber - 1]) : null });
    };
    return el('section.card.toolbar.controls',
      numberField('m/z', 'mz', { min: '1', placeholder: 'all (TIC)', className: 'wide' }),
      numberField('± ppm', 'ppm', { min: '0', placeholder: picture?.ppm ? figure(picture.ppm) : 'auto' }),
      numberField(`Index${peaks.length > 0 ? ` of ${peaks.length}` : ''}`, 'index',
        { min: '1', max: `${peaks.length}`, step: '1', defaultValue: index < 0 ? '' : `${index + 1}`, onchange: goTo }),
      numberField('Noise threshold', 'threshold', { min: '0', placeholder: 'none', className: 'wide' }),
      field('Scale',
        select([['', 'Linear'], ['log', 'Logarithmic']], view.query.get('scale') ?? '', (scale) => set({ scale: scale || null }))),
      field('Cap at',
        select([['', 'Quantile'], ['percent', '% of maximum']], view.query.get('cap') ?? '', (cap) => set({ cap: cap || null }))),
      numberField('Level, %', 'level', { min: '0.01', max: '100', placeholder: '99' }),
      field('Zoom', select(['1', '2', '4', '8'].map((n) => [n, `${n}×`]), view.query.get('zoom') ?? '1', (zoom) => set({ zoom }))),
      picture?.image?.labels && field('Overlay',
        select([['', 'None'], ['tissue', 'Tissue']], view.query.get('overlay') ?? '', (overlay) => set({ overlay: overlay || null }))),
      view.query.has('mz') && button('Show TIC', () => set({ mz: null })));
  }

  /** @param {RunDetail} run @param {Tic} image */
  function imageCard(run, image) {
    const { x = 0, y = 0, level, zoom } = numbers('x', 'y', 'level', 'zoom');
    const title = imageTitle(picture);
    const { shapes, pins } = marks.overlay(image);
    return el('section.card.picture', el('h2', title), marks.toolbar(image), imageFigure(image, title, {
      alerts: run.alerts,
      labels: image.labels && view.query.get('overlay') === 'tissue' ? 'over' : undefined,
      scaling: { cap: view.query.get('cap') === 'percent' ? 'percent' : 'quantile', level, log: view.query.get('scale') === 'log' },
      zoom,
      shapes,
      pins: [...pins, ...(hasPixel() ? [pin(el('span.crosshair'), image, { x, y })] : [])],
      onpick: (...at) =>
        (marks.tool === 'Spectrum' ? set({ x: `${Math.floor(at[0])}`, y: `${Math.floor(at[1])}` }) : marks.pick(image, at)),
    }), caveat(picture));
  }

  function spectraCard() {
    // The two spectra share one m/z axis.
    const holds = [mean, pixel].flatMap((answer) => [answer?.spectrum?.mz[0], answer?.spectrum?.mz.at(-1)]);
    const shown = { ...numbers('mz', 'threshold', 'from', 'to'), ppm: picture?.ppm ?? 0, holds };
    const pick = (/** @type {number | undefined} */ mz, /** @type {number} */ height) =>
      set(clickSets === 'mz' ? { mz: mz ? mass(mz) : null } : { threshold: height > 0 ? `${+height.toPrecision(3)}` : null });
    const zoom = (/** @type {number} */ from, /** @type {number} */ to) => set({ from: mass(Math.max(from, 0)), to: mass(to) });
    return el('section.card.spectra',
      el('div.toolbar',
        field('A click on a spectrum sets',
          select([['mz', 'The m/z'], ['threshold', 'The noise threshold']], clickSets, (to) => (clickSets = to))),
        view.query.has('from') ? button('Whole range', () => set({ from: null, to: null })) : el('span.muted', 'Drag across one to zoom.')),
      el('div.mean', el('h2', 'Mean spectrum'),
        mean?.spectrum && spectrumChart('Mean spectrum', mean.spectrum, { ...shown, isIndexed: true }, pick, zoom), caveat(mean)),
      el('div.pixel',
        el('div.line', el('h2', 'Pixel’s spectrum'),
          el('span.pair.position', numberField('x', 'x', { step: '1' }), numberField('y', 'y', { step: '1' }))),
        pixel?.spectrum ? spectrumChart('Pixel’s spectrum', pixel.spectrum, shown, pick, zoom)
          : !pixel?.problem && el('p.muted.unmeasured', !pixel ? 'Click a pixel in the image.'
            : pixel.progress < 1 ? 'Looking for the pixel…' : 'This pixel was not acquired, or is unreadable.'),
        caveat(pixel)));
  }

  function draw() {
    if (latest) {
      const image = picture?.image;
      show(view.root, [heading(latest.run, latest.status, 'Explorer'), controls(), el('div.halves.explorer',
        el('div.column',
          image ? imageCard(latest.run, image)
            : el('section.card.picture', el('h2', picture?.progress < 1 ? 'Reading…' : 'No image'), caveat(picture)),
          image && marks.cornerCard(image)),
        el('div.column', spectraCard(), marks.regionCard()))]);
    }
  }

  addEventListener('keydown', (event) => {
    if (event.key === 'z' && (event.ctrlKey || event.metaKey) && !(event.target instanceof HTMLInputElement)) {
      marks.undo();
    }
  }, { signal: view.signal });

  return async (status) => {
    /** @type {RunDetail | null} */
    const run = await get(`runs/${encodeURIComponent(view.params.id)}`);
    if (!run) {
      return show(view.root, [noSuchRun()]);
    }

    latest = { run, status };
    // The plain TIC is stored, so it shows at once, and regions can be drawn on it after the files have gone.
    picture = number('mz') || number('threshold')
      ? await readImage(run, `image${query(numbers('mz', 'ppm', 'threshold'))}`)
      : { progress: 1, image: run.spectra > 0 ? await about(run, '/tic') : null };
    await marks.sync();
    pixel = hasPixel() ? await readPixel(run, `spectrum${query(numbers('x', 'y', 'from', 'to'))}`) : null;
    mean = await readMean(run, 'mean-spectrum');
    draw();
  };
};
