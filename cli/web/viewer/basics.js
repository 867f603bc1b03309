// What the viewer's parts share: unpacking the page's data, searching sorted lists, and wording.

import {find, make} from '../page/dom.js';

/**
 * @param {string} name
 * @param {number} frame
 * @returns {Promise<Uint8Array>}
 */
export async function readBytes(name, frame) {
  const text = atob(`${find(`#${name}-${frame}`).textContent}`);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
  /** @type {TransformStream} */
  const inflater = new (/** @type {any} */ (window).DecompressionStream)('deflate');
  const source = /** @type {ReadableStream} */ (new Response(packed).body);
  return new Uint8Array(await new Response(source.pipeThrough(inflater)).arrayBuffer());
}

/**
 * @param {string} name
 * @param {number} frame
 * @returns {Promise<string[]>}
 */
export async function readLines(name, frame) {
  return new TextDecoder().decode(await readBytes(name, frame)).split('\n').slice(0, -1);
}

/**
 * @param {ArrayLike<number>} sorted
 * @param {number} most
 * @returns {number} How many of them are no greater than `most`.
 */
export function countUpTo(sorted, most) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= most) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const {format: withCommas} = new Intl.NumberFormat('en');

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string} Like "1 call" or "4,211 calls".
 */
export function counted(count, noun) {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * @param {string} verb
 * @param {string} flags
 * @returns {HTMLElement} A command line for this page's tape, safe to paste into a shell.
 */
export function command(verb, flags) {
  const name = `${find('h1').textContent}`;
  const word = /^\w[\w.+-]*$/.test(name) ? name : `'./${name.replace(/'/g, '\'\\\'\'')}'`;
  return make('code', {}, `gltape ${verb} ${word} ${flags}`);
}

/**
 * @param {number} call
 * @returns {HTMLElement}
 */
export function callLink(call) {
  return make('a', {href: `#call=${call}`, title: `Go to call ${call}`}, `${call}`);
}

/**
 * @param {string} selector Of a button that stays pressed.
 * @returns {boolean}
 */
export function isPressed(selector) {
  return find(selector).getAttribute('aria-pressed') === 'true';
}

/**
 * @param {string} selector The same.
 * @param {() => void} changed
 */
export function onToggle(selector, changed) {
  find(selector).onclick = () => {
    find(selector).setAttribute('aria-pressed', `${!isPressed(selector)}`);
    changed();
  };
}
