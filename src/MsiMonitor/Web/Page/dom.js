// @ts-check

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Makes an element. Strings become text nodes, so no name from a file is ever read as markup.
 * @param {string} selector A tag and its classes, such as "span.badge.ok".
 * @param {...Child} children
 */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
  return element;
}

/** An SVG element. @param {string} selector @param {Record<string, string | number>} attributes @param {...Child} children */
export function svg(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  element.classList.add(...classes);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, `${value}`));
  element.append(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
  return element;
}

/** @param {string} href @param {...Child} children */
export const link = (href, ...children) => Object.assign(el('a.link', ...children), { href });

/** @param {Child} label @param {(event: MouseEvent) => unknown} onclick @param {string} [classes] Such as ".primary" or ".small". */
export const button = (label, onclick, classes = '') => Object.assign(el(`button${classes}`, label), { type: 'button', onclick });

/** @param {Partial<HTMLInputElement>} properties Give `defaultValue`, not `value`, if `show` is to keep what the user types. */
export const input = (properties) => Object.assign(document.createElement('input'), properties);

/** @param {[value: string, label: string][]} options @param {string} chosen @param {(value: string) => unknown} changed */
export function select(options, chosen, changed) {
  const element = document.createElement('select');
  element.append(...options.map(([value, label]) => new Option(label, value, value === chosen, value === chosen)));
  element.onchange = (event) => changed(/** @type {HTMLSelectElement} */ (event.target).value);
  return element;
}

/** A control under its label. @param {string} label @param {...Child} controls */
export const field = (label, ...controls) => el('label.field', el('span', label), ...controls);

/** Scrolls sideways on a phone. @param {Child[]} headings @param {Child[][]} rows */
export const table = (headings, rows) => el('div.scroll', el('table',
  el('thead', el('tr', ...headings.map((heading) => el('th', heading)))),
  el('tbody', ...rows.map((row) => el('tr', ...row.map((cell) => el('td', cell)))))));

/** @param {string} severity @param {string} headline @param {string} detail */
export const banner = (severity, headline, detail) =>
  el(`p.banner.${severity}`, badge(severity), el('strong', headline), el('span', detail));

/**
 * A modal form, which stays open and shows the error if `submit` throws.
 * @param {string} title @param {Child[]} fields @param {string} verb @param {(values: Record<string, any>) => Promise<unknown>} submit
 */
export function ask(title, fields, verb, submit) {
  const problem = Object.assign(el('p.problem'), { role: 'alert' });
  const form = /** @type {HTMLFormElement} */ (el('form', el('h2', title), ...fields, problem,
    el('div.toolbar', el('button.primary', verb), button('Cancel', () => dialog.close()))));
  const dialog = /** @type {HTMLDialogElement} */ (el('dialog.card', form));
  dialog.onclose = () => dialog.remove();
  form.onsubmit = (event) => {
    event.preventDefault();
    submit(Object.fromEntries(new FormData(form))).then(() => dialog.close(), (error) => show(problem, [error.message]));
  };
  document.body.append(dialog);
  dialog.showModal();
}

const HANDLERS = ['onclick', 'onchange', 'oninput', 'onsubmit', 'onkeydown'];

/**
 * Makes an element's children equal to the given ones, touching only what differs, so that focus, typed and selected text and a
 * click in progress survive each update. The old elements stay and take over the new ones' handlers, so a handler finds its element
 * through its event. An element with an `adopt` method takes over the new one's content itself.
 * @param {Node} parent
 * @param {Child[]} children
 */
export function show(parent, children) {
  const wanted = children.filter(Boolean).map((child) => (child instanceof Node ? child : new Text(`${child}`)));
  wanted.forEach((node, index) => {
    const old = parent.childNodes[index];
    if (!old) {
      parent.appendChild(node);
    } else if (old.nodeName !== node.nodeName || node instanceof HTMLCanvasElement) {
      old.replaceWith(node);
    } else if (old !== node) {
      become(old, node);
    }
  });
  [...parent.childNodes].slice(wanted.length).forEach((node) => node.remove());
}

/** @param {any} old @param {any} node */
function become(old, node) {
  if (!(old instanceof Element)) {
    if (old.data !== node.data) {
      old.data = node.data;
    }
    return;
  }

  const kept = /** @type {any} */ (old);
  const isTypedIn = document.activeElement === old;
  if (old instanceof HTMLInputElement && old.defaultValue !== node.defaultValue && !isTypedIn) {
    old.value = node.defaultValue;
  }
  old.getAttributeNames().filter((name) => !node.hasAttribute(name) && name !== 'open').forEach((name) => old.removeAttribute(name));
  for (const { name, value } of [...node.attributes].filter((next) => old.getAttribute(next.name) !== next.value)) {
    // The content security policy allows styles only through the object model.
    name === 'style' ? (kept.style.cssText = value) : old.setAttribute(name, value);
  }
  HANDLERS.forEach((name) => (kept[name] = node[name]));
  const chosen = node instanceof HTMLSelectElement ? node.value : null;
  kept.adopt ? kept.adopt(node) : show(old, [...node.childNodes]);
  if (chosen !== null && !isTypedIn) {
    kept.value = chosen;
  }
}

/** Each state has a sign and a word as well as a colour. @type {Record<string, [tone: string, sign: string, word: string]>} */
const STATES = {
  pass: ['good', '✓', 'Pass'],
  warn: ['warn', '▲', 'Warn'],
  fail: ['bad', '✕', 'Fail'],
  acquiring: ['live', '●', 'Acquiring'],
  stalled: ['warn', '‖', 'Stalled'],
  complete: ['quiet', '■', 'Complete'],
  warning: ['warn', '▲', 'Warning'],
  critical: ['bad', '✕', 'Critical'],
  resolved: ['quiet', '✓', 'Resolved'],
  withdrawn: ['quiet', '↩', 'Withdrawn'],
  queued: ['quiet', '…', 'Queued'],
  running: ['live', '●', 'Being written'],
  done: ['good', '✓', 'Written'],
  failed: ['bad', '✕', 'Failed'],
  ok: ['good', '✓', 'OK'],
  firing: ['bad', '!', 'Firing'],
  silenced: ['quiet', '–', 'Silenced'],
  disabled: ['quiet', '○', 'Off'],
  'not-measurable': ['quiet', '?', 'Not measurable'],
};

/** A state's sign alone, for where something else names it. @param {string} state */
export const sign = (state) => el(`span.sign.${STATES[state][0]}`, STATES[state][1]);

/** @param {string} state @param {string} [label] In place of the state's own word. */
export function badge(state, label) {
  const [tone, sign, word] = STATES[state] ?? ['quiet', '?', state];
  return el(`span.badge.${tone}`, Object.assign(el('span', sign), { ariaHidden: 'true' }), label ?? word);
}
