// @ts-check
import { get, query, runCache } from './api.js';
import { badge, button, el, link, show, table } from './dom.js';
import { figure, mass } from './format.js';
import { imageFigure, imageTitle } from './image.js';
import { caveat, reading } from './reading.js';
import { curves } from './run-curves.js';
import { alertCards, checkList, measures } from './run-findings.js';
import { heading, noSuchRun, progress } from './run-heading.js';

/** @import { Ion, RunDetail } from './api.js' */

/** @type {import('./pages.js').Page} */
export default (view) => {
  const [about, readIon] = [runCache(), reading(view)];
  /** @type {number | undefined} Kept while it is a listed tissue ion, or the picture would change whenever the ranking does. */
  let firstBest;
  /** @type {any} */
  let ion;

  return async (status) => {
    /** @type {RunDetail | null} */
    const run = await get(`runs/${encodeURIComponent(view.params.id)}`);
    if (!run) {
      return show(view.root, [noSuchRun()]);
    }

    const tic = run.spectra > 0 ? await about(run, '/tic') : null;
    const ranked = run.ions.toSorted((a, b) => (b.quality ?? -1) - (a.quality ?? -1));
    const fit = ranked.filter((one) => !one.isMatrix && !one.followsRaster && one.quality !== null);

    // Before the section has shown itself, a matrix ion can pass for the tissue's.
    firstBest = fit.some((one) => Math.abs(one.mz / (firstBest ?? NaN) - 1) < 1e-5) ? firstBest : fit[0]?.mz ?? firstBest;
    const mz = Number(view.query.get('mz')) || firstBest;
    const choose = (/** @type {Ion} */ one) => {
      view.setQuery({ mz: mass(one.mz) });
      view.root.querySelector('.ion')?.scrollIntoView({ block: 'nearest' });
    };
    const draw = () => show(view.root, [
      heading(run, status, 'Quality'),
      el('div.alerts', ...alertCards(run, status)),
      el('div.pictures',
        tic?.labels && el('section.card.tissue', el('div.line', el('h2', 'Usable and spoiled tissue')),
          imageFigure(tic, 'Tissue', { alerts: run.alerts, labels: 'alone' })),
        el('section.card.tic', el('div.line', el('h2', 'Total ion current'), progress(run, tic)),
          tic ? imageFigure(tic, 'Total ion current', { alerts: run.alerts }) : el('p.muted', 'No pixel has been read.')),
        el('section.card.ion',
          el('div.line',
            el('h2', ion?.image ? imageTitle(ion) : 'Ion image'),
            link(`#/runs/${run.id}/explorer${query({ mz: mz && mass(mz) })}`, 'Explore')),
          ion?.image && imageFigure(ion.image, 'Ion image', { alerts: run.alerts }),
          mz ? caveat(ion) : el('p.muted', 'The best tissue ion shows here once ions have been scored.'))),
      el('section.card', el('h2', 'Line by line'), curves(run)),
      el('div.halves',
        el('div.column',
          measures(run),
          el('section.card', el('h2', 'Tracked ions, best first'), ionTable(ranked, mz, choose),
            ranked.length > 0 && el('p.muted.caveat', 'Scored on the last lines of tissue. The report scores whole images.')),
          run.notes.length > 0 && el('section.card', el('h2', 'Notes'), el('ul.notes', ...run.notes.map((note) => el('li', note))))),
        checkList(run)),
    ]);

    // The findings do not wait for the run's files.
    draw();
    ion = mz && (await readIon(run, `image${query({ mz })}`));
    draw();
  };
};

/** @param {Ion[]} ions @param {number | undefined} shown @param {(ion: Ion) => void} choose */
function ionTable(ions, shown, choose) {
  const score = (/** @type {number | null} */ value) => (value === null ? '–' : figure(value));
  return ions.length === 0 ? el('p.muted', 'No ion is tracked.') : el('div.ions', table(
    ['m/z', 'Quality', 'madSTD', 'Chaos', 'Moran’s I', 'Kind'],
    ions.map((ion) => [
      el('span.mz',
        Object.assign(button(mass(ion.mz), () => choose(ion), '.small'), { ariaPressed: `${Math.abs(ion.mz - (shown ?? 0)) < 1e-4}` }),
        ion.followsRaster && badge('warning', 'Follows the raster')),
      ion.quality === null ? '–' : el('span.quality',
        Object.assign(el('progress'), { max: 100, value: ion.quality, ariaHidden: 'true' }), ion.quality.toFixed(0)),
      score(ion.madStd11),
      score(ion.spatialChaos),
      score(ion.moranI),
      ion.isMatrix ? 'matrix' : 'sample',
    ])));
}
