// @ts-check
import { el } from './dom.js';
import { counted } from './format.js';

/** @import { Run } from './api.js' */

/**
 * Rounded down, so that only a run without a spoiled pixel reads 100%. The addend makes up for products such as 0.29 * 100.
 * @param {number} share
 */
export const usablePercent = (share) => `${share >= 1 ? 100 : Math.min(99, Math.floor(share * 100 + 1e-9))}%`;

/** @param {number} ions */
export const structure = (ions) => `${ions === 0 ? 'no ion shows' : counted(ions, 'ion shows', 'ions show')} structure`;

/** What a run is worth. Nothing for one that has no such figures. @param {Run} run @param {string} words After the percentage. */
export const worth = (run, words) => run.usableShare !== null && el('span.worth',
  el('span', el('strong', usablePercent(run.usableShare)), ` ${words}`),
  run.structuredIons !== null && el('span.muted', structure(run.structuredIons)));
