// @ts-check
import { get, remove } from './api.js';
import { banner, el, link, show } from './dom.js';
import { followEvents } from './events.js';
import { PAGES } from './pages.js';

/** @import { Run, Status } from './api.js' */
/** @import { View } from './pages.js' */

/** Events come for every tile. Updates follow them no faster than this. */
const PAUSE_MS = 400;

/** Some changes have no event: a feed's problem, a run's age, another person's note. */
const POLL_MS = 5000;

const part = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const sleep = (/** @type {number} */ ms) => new Promise((resolve) => setTimeout(resolve, ms));

let leaving = new AbortController();
/** @type {Date | undefined} */
let lastContact;
let refresh = () => {};

/** @param {string} text */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** @param {string} pattern @param {string[]} parts */
function match(pattern, parts) {
  const names = pattern.split('/');
  return names.length === parts.length && names.every((name, index) => name.startsWith(':') || name === parts[index])
    ? Object.fromEntries(names.map((name, index) => [name.slice(1), parts[index]]).filter((_, index) => names[index].startsWith(':')))
    : null;
}

/** Opens the page that the address names, and keeps it up to date until another is opened. */
async function navigate() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [, path, search] = /** @type {string[]} */ (/^#?\/?([^?]*)\??(.*)$/.exec(location.hash));
  const parts = path.split('/').map(decode);
  const page = PAGES.find((candidate) => match(candidate.path, parts));
  const root = el('div.page');
  part('page').replaceChildren(root);
  document.querySelector('dialog')?.close();
  show(part('nav'), PAGES.map((entry) => entry.nav
    && Object.assign(link(`#/${entry.path}`, entry.nav), { ariaCurrent: entry.path === parts[0] ? 'page' : null })));

  const query = new URLSearchParams(search);
  /** @type {View} */
  const view = {
    root,
    params: (page && match(page.path, parts)) ?? {},
    query,
    signal,
    refresh: () => refresh(),
    setQuery(changes) {
      Object.entries(changes).forEach(([name, value]) => (value === null ? query.delete(name) : query.set(name, value)));
      history.replaceState(null, '', `#/${path}${query.size > 0 ? `?${query}` : ''}`);
      refresh();
    },
  };

  let update;
  while (!signal.aborted) {
    const asked = new Promise((resolve) => (refresh = () => resolve(null)));
    const changed = new Promise((resolve) => (onEvent = resolve));
    try {
      const [status, acquiring, stalled] = await Promise.all(['status', 'runs?state=acquiring', 'runs?state=stalled'].map((r) => get(r)));
      const open = [...new Map([...acquiring, ...stalled].map((run) => [run.id, run])).values()];
      showStatus(status, open);
      update ??= page ? (await import(page.module)).default(view) : async () => show(root, [noSuchPage()]);
      await update(status, open);
    } catch (problem) {
      if (!signal.aborted) {
        showProblem(/** @type {Error} */ (problem));
      }
    }
    await Promise.race([asked, Promise.all([changed, sleep(PAUSE_MS)]), sleep(POLL_MS)]);
  }
}

const noSuchPage = () => el('section.card.empty', el('h1', 'There is no such page'), el('p', link('#/', 'Go to the overview')));

/** @param {Status} status @param {Run[]} open */
function showStatus(status, open) {
  const firing = open.flatMap((run) => run.firing).length;
  lastContact = new Date();
  document.title = `${firing > 0 ? `(${firing}) ` : ''}MsiMonitor${status.simulated ? ' demo' : ''}`;
  document.body.classList.remove('offline');
  part('simulated').hidden = !status.simulated;
  part('sign-out').hidden = !status.needsToken;
  show(part('connection'), ['Connected']);
  show(part('banners'), [
    status.storeProblem && banner('critical', 'Results cannot be stored, so this page is out of date.', status.storeProblem),
    ...status.feeds.map((feed) => feed.problem
      && banner('warning', feed.instrument ? `${feed.instrument} is not being watched.` : 'No tiles arrive over MQTT.', feed.problem)),
    ...status.receivers.map(({ name, problem }) => problem && banner('warning', `Alerts do not reach ${name},`, `since ${problem}.`)),
  ]);
}

/** @param {Error & { status?: number }} problem */
function showProblem(problem) {
  if (problem.status !== 0) {
    console.error(problem);
    show(part('banners'), [banner('warning', 'This page could not be updated.', problem.message)]);
    return;
  }
  document.title = 'Unreachable: MsiMonitor';
  document.body.classList.add('offline');
  show(part('connection'), ['Not connected']);
  const since = lastContact ? `What you see is from ${lastContact.toLocaleTimeString()}. ` : '';
  show(part('banners'), [banner('critical', 'The service cannot be reached.', `${since}This page keeps trying.`)]);
}

/** @type {(value?: unknown) => void} */
let onEvent = () => {};
followEvents(() => onEvent());
part('sign-out').onclick = () => remove('session').then(() => location.assign('sign-in.html'));
addEventListener('msi-changed', () => refresh());
addEventListener('hashchange', navigate);
navigate();
