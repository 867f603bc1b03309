// Small helpers for the scripts of our pages. Text only ever enters a page as text nodes.

/**
 * @param {string} selector
 * @returns {HTMLElement}
 */
export function find(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
export function findAll(parent, selector) {
  return /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {number[]} colour Red, green and blue from 0 to 255. Any more are ignored.
 * @returns {HTMLElement}
 */
export function swatch(colour) {
  const element = make('span', {className: 'swatch'});
  element.style.background = `rgb(${colour.slice(0, 3)})`;
  return element;
}

/**
 * @param {string | undefined} text Numbers with commas between them, perhaps in braces.
 * @returns {number[]}
 */
export function numbers(text) {
  return (text || '').replace(/[{}]/g, '').split(',').map(Number);
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/**
 * Leaves the browser's own shortcuts alone.
 * @param {KeyboardEvent} event
 * @param {Record<string, (() => void) | undefined>} actions By the name of the key.
 */
export function obeyKey(event, actions) {
  const action = actions[event.key];
  const isAltGraph = event.getModifierState('AltGraph'); // Many keyboards need it for [ and ].
  if (!action || ((event.ctrlKey || event.metaKey || event.altKey) && !isAltGraph)) return;
  event.preventDefault();
  action();
}

/**
 * @param {PointerEvent} start
 * @param {(event: PointerEvent, last: PointerEvent) => void} moved Until the button is let go.
 */
export function followDrag(start, moved) {
  if (start.button !== 0) return;
  let last = start;
  const drag = new AbortController();
  addEventListener('pointermove', (event) => {
    moved(event, last);
    last = event;
  }, {signal: drag.signal});
  for (const end of ['pointerup', 'pointercancel']) {
    addEventListener(end, () => drag.abort(), {signal: drag.signal});
  }
}
