// @ts-check
import { findRun, getDetail, getOverview, getTic } from './api.js';
import { badge, el, show } from './dom.js';
import { emptyState, runCard } from './run-list.js';
import { runView } from './run-view.js';

/** @import { Run, Status } from './api.js' */

const REFRESH_MS = 1000;
const FINISHED_PER_PAGE = 12;

const part = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

let finishedShown = FINISHED_PER_PAGE;
/** @type {Date | undefined} */
let lastContact;
let refreshNow = () => {};

/** Without a choice in the address: the open run that most needs a look, else the newest. @param {Run[]} open @param {Run[]} all */
async function selectRun(open, all) {
  const id = location.hash.slice(1);
  const urgency = (/** @type {Run} */ run) => (run.firing.length > 0 ? ['pass', 'warn', 'fail'].indexOf(run.verdict) : 0);
  const chosen = all.find((run) => run.id === id) ?? (id ? await findRun(id) : null);
  if (id && !chosen) {
    history.replaceState(null, '', location.pathname);
  }
  return chosen ?? [...open].sort((a, b) => urgency(b) - urgency(a))[0] ?? all[0];
}

async function refresh() {
  const { status, runs } = await getOverview(finishedShown + 1);
  const open = runs.filter((run) => run.state !== 'complete').sort((a, b) => a.instrument.localeCompare(b.instrument));
  const finished = runs.filter((run) => run.state === 'complete');
  const selected = await selectRun(open, runs);
  const [detail, tic, thumbnails] = await Promise.all([
    selected && getDetail(selected),
    selected && getTic(selected, 512),
    Promise.all(open.map((run) => getTic(run, 96))),
  ]);

  const more = Object.assign(el('button', 'Show older runs'), { onclick: showOlder });
  show(part('runs'), runs.length === 0 ? [] : [
    el('h2', 'Live'),
    el('div.cards', ...open.map((run, index) => runCard(run, run.id === selected.id, status, thumbnails[index])),
      open.length === 0 && el('p.muted', 'No run is being acquired.')),
    finished.length > 0 && el('h2', 'Finished'),
    el('div.cards.finished', ...finished.slice(0, finishedShown).map((run) => runCard(run, run.id === selected.id, status)),
      finished.length > finishedShown && more),
  ]);
  show(part('run'), detail ? runView(detail, tic, status) : [emptyState(status)]);
  showStatus(status, open.flatMap((run) => run.firing).length);
}

function showOlder() {
  finishedShown += FINISHED_PER_PAGE;
  refreshNow();
}

/** @param {Status} status @param {number} firing */
function showStatus(status, firing) {
  lastContact = new Date();
  document.title = `${firing > 0 ? `(${firing}) ` : ''}MsiMonitor${status.simulated ? ' demo' : ''}`;
  document.body.classList.remove('offline');
  part('simulated').hidden = !status.simulated;
  show(part('connection'), ['Connected']);
  show(part('banners'), [
    status.storeProblem && banner('critical', 'Results cannot be stored, so this page is out of date.', status.storeProblem),
    ...status.feeds.map((feed) => feed.problem
      && banner('warning', feed.instrument ? `${feed.instrument} is not being watched.` : 'No tiles arrive over MQTT.', feed.problem)),
  ]);
}

function showUnreachable() {
  document.title = 'Unreachable: MsiMonitor';
  document.body.classList.add('offline');
  show(part('connection'), ['Not connected']);
  const since = lastContact ? `What you see is from ${lastContact.toLocaleTimeString()}. ` : '';
  show(part('banners'), [banner('critical', 'The service cannot be reached.', `${since}This page keeps trying.`)]);
}

/** @param {string} severity @param {string} headline @param {string} detail */
const banner = (severity, headline, detail) => el(`p.banner.${severity}`, badge(severity), el('strong', headline), el('span', detail));

addEventListener('hashchange', () => refreshNow());
for (;;) {
  const woken = new Promise((resolve) => (refreshNow = () => resolve(null)));
  await refresh().catch((problem) => {
    console.warn(problem);
    showUnreachable();
  });
  await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, REFRESH_MS))]);
}
