// @ts-check
import { badge, el, link } from './dom.js';
import { ago, count, counted, moment } from './format.js';
import { worth } from './run-worth.js';

/** @import { RunDetail, Status, Tic } from './api.js' */

/** @param {RunDetail} run @param {Status} status @param {'Quality' | 'Explorer' | 'Report'} tab */
export function heading(run, status, tab) {
  const unmeasured = run.checks.filter((check) => check.state === 'not-measurable').length;
  const facts = [
    counted(run.spectra, 'spectrum', 'spectra') + (run.tiles ? ` in ${counted(run.tiles, 'tile', 'tiles')}` : ''),
    run.unreadableSpectra > 0 && `${count(run.unreadableSpectra)} unreadable`,
    unmeasured > run.checks.length / 2 && `${unmeasured} of ${run.checks.length} checks not measurable`,
    run.matrix,
    run.polarity !== 'unknown' && `${run.polarity} ions`,
    run.method && `method ${run.method}`,
    `started ${moment(run.startedAt)}`,
    run.state !== 'complete' && run.tiles && `last tile ${ago(run.lastTileAt, status.time)}`,
  ];
  return el('section.heading',
    el('div',
      el('p.muted', [run.instrument, run.folder].filter(Boolean).join(' / ')),
      el('div.title', el('h1', run.name), badge(run.verdict), badge(run.state)),
      worth(run, `of the tissue is usable${run.state === 'complete' ? '' : ' so far'}`),
      el('p.muted', facts.filter(Boolean).join(' · '))),
    el('nav.tabs', ...[['Quality', ''], ['Explorer', '/explorer'], ['Report', '/report']].map(([name, path]) =>
      Object.assign(link(`#/runs/${run.id}${path}`, name), { ariaCurrent: name === tab ? 'page' : null }))));
}

/**
 * Counted in raster lines, since an outline drawn round the tissue leaves out most of the declared pixels. A tile that declares no more
 * lines than have been acquired says nothing of its run, and then there is no bar.
 * @param {RunDetail} run @param {Tic | null} tic
 */
export function progress(run, tic) {
  const spectra = counted(run.spectra, 'spectrum', 'spectra');
  const [lines, planned] = tic ? [tic.height * tic.step, (run.declaredRaster?.y ?? -Infinity) - tic.y + 1] : [0, 0];
  if (run.state === 'complete' || lines >= planned) {
    return el('span.muted', spectra);
  }
  return el('span.progress',
    Object.assign(el('progress'), { max: planned, value: lines, ariaLabel: 'Raster lines acquired' }),
    el('span.muted', `${Math.floor((100 * lines) / planned)}% of ${counted(planned, 'line', 'lines')} · ${spectra}`));
}

export const noSuchRun = () => el('section.card.empty', el('h1', 'There is no such run'), el('p', link('#/runs', 'See all runs')));
