// For scripts that use a page as a reader would, and tell browser.h what they see.

import {find, findAll} from '../../cli/web/page/dom.js';

let errors = 0;
for (const type of ['error', 'unhandledrejection', 'securitypolicyviolation']) {
  addEventListener(type, () => ++errors);
}

/**
 * @param {string} label
 * @param {unknown} value
 */
export function note(label, value) {
  // Within <xmp>, text is serialised as it is.
  const line = document.createElement('xmp');
  line.textContent = `\nseen ${label}: ${`${value}`.replace(/\s+/g, ' ')}\n`;
  document.head.append(line);
}

/** What would show that markup got in, or that the page is not whole in itself. */
export function noteHealth() {
  note('images', document.images.length);
  note('scripts', document.querySelectorAll('script:not([type="application/zlib"])').length);
  note('requests', performance.getEntriesByType('resource').length);
  note('errors', errors);
}

/** @param {string} selector */
export function textOf(selector) {
  return findAll(document, selector).map((element) => element.innerText).join(' | ');
}

/** @param {() => unknown} condition */
export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 1));
}

/** @param {string[]} keys Each may start with "Shift+". */
export async function press(...keys) {
  for (const name of keys) {
    const key = name.replace('Shift+', '');
    document.activeElement?.dispatchEvent(
        new KeyboardEvent('keydown', {key, shiftKey: key !== name, bubbles: true}));
    await until(() => !document.body.hasAttribute('aria-busy'));
  }
}

/**
 * @param {string} selector Of a canvas.
 * @param {number} x
 * @param {number} y
 */
export function colourOf(selector, x, y) {
  const canvas = /** @type {HTMLCanvasElement} */ (find(selector));
  return canvas.getContext('2d')?.getImageData(x, y, 1, 1).data.slice(0, 3);
}
