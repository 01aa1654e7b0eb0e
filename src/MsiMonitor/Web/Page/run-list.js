// @ts-check
import { badge, el } from './dom.js';
import { ago, checkName, counted } from './format.js';
import { paint } from './tic.js';

/** @import { Run, Status, Tic } from './api.js' */

/** @param {Run} run @param {boolean} isSelected @param {Status} status @param {Tic | null} [thumbnail] */
export function runCard(run, isSelected, status, thumbnail) {
  const isOpen = run.state !== 'complete';
  const card = el('a.card.run-card',
    isOpen && el('span.thumbnail.hatched', thumbnail && paint(thumbnail)),
    el('span.summary',
      el('span.line', el('strong.name', run.name), badge(run.verdict)),
      el('span.muted', [run.instrument, run.folder].filter(Boolean).join(' / ')),
      el('span.muted', `${counted(run.spectra, 'spectrum', 'spectra')} · ${ago(run.lastTileAt, status.time)}`),
      isOpen && run.firing.length > 0 && el(`span.firing-list.${run.verdict}`, run.firing.map(checkName).join(', '))));
  return Object.assign(card, { href: `#/runs/${run.id}`, ariaCurrent: `${isSelected}` });
}

/** @param {Status} status */
export const emptyState = (status) => el('section.card.empty',
  el('h1', 'Waiting for the first run'),
  el('p', 'Runs appear here by themselves, from these feeds. A folder is searched at any depth.'),
  el('dl', ...status.feeds.flatMap((feed) => [el('dt', feed.instrument ?? 'MQTT'), el('dd', el('code', feed.source))])),
  el('p', 'An imzML file with its .ibd is checked as one run. Tiles such as ', el('code', 'brain.tile1.imzML'), ', ',
    el('code', 'brain.tile2.imzML'), ' are followed as they arrive. To play a run that you already have as if it were live:'),
  el('pre', `msi-monitor replay RUN.imzML --to "${status.feeds[0]?.source ?? 'FOLDER'}"`));
