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

/**
 * Makes an element's children equal to the given ones, touching only what differs, so that focus, selected text and a click
 * in progress survive each refresh.
 * @param {Node} parent
 * @param {Child[]} children
 */
export function show(parent, children) {
  const wanted = [...el('div', ...children).childNodes];
  wanted.forEach((node, index) => {
    const old = parent.childNodes[index];
    if (!old) {
      parent.appendChild(node);
    } else if (node instanceof HTMLCanvasElement || !old.cloneNode().isEqualNode(node.cloneNode())) {
      old.replaceWith(node);
    } else {
      show(old, [...node.childNodes]);
    }
  });
  [...parent.childNodes].slice(wanted.length).forEach((node) => node.remove());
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
  ok: ['good', '✓', 'OK'],
  firing: ['bad', '!', 'Firing'],
  silenced: ['quiet', '–', 'Silenced'],
  disabled: ['quiet', '○', 'Off'],
  'not-measurable': ['quiet', '?', 'Not measurable'],
};

/** @param {string} state */
export function badge(state) {
  const [tone, sign, word] = STATES[state] ?? ['quiet', '?', state];
  return el(`span.badge.${tone}`, Object.assign(el('span', sign), { ariaHidden: 'true' }), word);
}
