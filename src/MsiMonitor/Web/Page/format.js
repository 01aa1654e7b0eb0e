// @ts-check

/** @param {number} value */
export const count = (value) => value.toLocaleString('en');

/** @param {number} value @param {string} one @param {string} many */
export const counted = (value, one, many) => `${count(value)} ${value === 1 ? one : many}`;

/** @param {number} value */
export const figure = (value) =>
  value.toLocaleString('en', { maximumSignificantDigits: 3, notation: Math.abs(value) >= 1e4 ? 'compact' : 'standard' });

/** @param {string} text */
export const capitalised = (text) => text.replace(/^[a-z](?![A-Z/])/, (letter) => letter.toUpperCase());

/** "signal-loss" becomes "Signal loss". @param {string} check */
export const checkName = (check) => capitalised(check.replaceAll('-', ' '));

/** In the browser's time zone. @param {string} time */
export const moment = (time) => new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** @param {string} time @param {string} now */
export function ago(time, now) {
  const seconds = Math.max(0, (Date.parse(now) - Date.parse(time)) / 1000);
  if (seconds < 5) {
    return 'just now';
  }
  if (seconds < 3600) {
    return seconds < 60 ? `${Math.floor(seconds)} s ago` : `${Math.floor(seconds / 60)} min ago`;
  }
  return moment(time);
}

/** @param {number} mz */
export const mass = (mz) => mz.toFixed(4);
