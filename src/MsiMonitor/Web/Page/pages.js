// @ts-check

/**
 * A page is a module whose default export takes a View and returns the function that brings the page up to date. The shell calls that
 * at once, after each event from the service, and every few seconds; never twice at a time.
 * @typedef {object} View
 * @property {HTMLElement} root The page's own element.
 * @property {Record<string, string>} params The ":name" parts of the path.
 * @property {URLSearchParams} query What follows "?" in the address.
 * @property {AbortSignal} signal Aborted when the page is left.
 * @property {() => void} refresh Asks for an update now.
 * @property {(changes: Record<string, string | null>) => void} setQuery Rewrites the address and updates. Null removes a name.
 *
 * @typedef {(view: View) => (status: import('./api.js').Status, open: import('./api.js').Run[]) => Promise<void>} Page
 */

/** The address is "#/" and the path. A page with a `nav` has a link in the header. */
export const PAGES = [
  { path: '', nav: 'Overview', module: './overview.js' },
  { path: 'runs', nav: 'Runs', module: './runs.js' },
  { path: 'trends', nav: 'Trends', module: './trends.js' },
  { path: 'reports', nav: 'Reports', module: './reports.js' },
  { path: 'runs/:id/report', module: './run-report.js' },
  { path: 'runs/:id', module: './run.js' },
  { path: 'runs/:id/explorer', module: './explorer.js' },
  { path: 'alerts', nav: 'Alerts', module: './alerts.js' },
];
