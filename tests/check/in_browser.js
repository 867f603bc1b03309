// Uses a report as a reader would, and adds what it sees to the page, for reports_test.cc.

import {find} from '../../cli/page/dom.js';
import {note, noteHealth} from '../support/browser.js';

/**
 * Sends a pointer event to where the browser has laid out the middle of a pixel.
 * @param {string} type
 * @param {number} x
 * @param {number} y
 * @param {number[]} shift In pixels of the screen.
 */
function point(type, x, y, shift = [0, 0]) {
  const image = /** @type {HTMLImageElement} */ (find('.before img'));
  const {left, top, width} = image.getBoundingClientRect();
  const zoom = width / image.naturalWidth;
  find('.before .pane').dispatchEvent(new PointerEvent(type, {
    clientX: left + (x + 0.5) * zoom + shift[0],
    clientY: top + (y + 0.5) * zoom + shift[1],
    bubbles: true,
  }));
}

function zoomAndPan() {
  point('pointermove', 7, 3);
  note('fitted', find('.readout').textContent);
  for (let i = 0; i < 5; ++i) find('[data-action=in]').click();
  point('pointermove', 8, 7);
  note('zoomed', find('.readout').textContent);
  const {width, imageRendering} = getComputedStyle(find('.after img'));
  note('magnified', `${find('.zoom').textContent} ${width} ${imageRendering}`);

  const start = find('.after img').getBoundingClientRect();
  point('pointerdown', 8, 7);
  point('pointermove', 8, 7, [30, -20]);
  point('pointerup', 8, 7);
  const end = find('.after img').getBoundingClientRect();
  note('dragged by', [end.left - start.left, end.top - start.top].map(Math.round));
}

function slide() {
  find('[data-action=slider]').click();
  Object.assign(find('.split'), {value: '25'}).dispatchEvent(new Event('input'));
  const [before, after] = ['.before img', '.after img'].map(
      (selector) => JSON.stringify(find(selector).getBoundingClientRect()));
  const clip = getComputedStyle(find('.after .pane')).clipPath;
  note('slider', `${clip}, ${before === after ? 'stacked' : 'apart'}`);
}

addEventListener('load', () => {
  const texts = {
    heading: 'h2',
    message: 'section > p',
    output: 'pre',
    removed: '.removed code',
    added: '.added code',
  };
  for (const [label, selector] of Object.entries(texts)) {
    document.querySelectorAll(selector).forEach((element) => note(label, element.textContent));
  }
  if (find('.viewer')) {
    zoomAndPan();
    slide();
    find('.cause button').click();
    const lastWord = `${find('.readout').textContent}`.split(' ').pop();
    note('shown pixel', `${find('.zoom').textContent} ${lastWord}`);
  }
  const red = Number(getComputedStyle(document.body).backgroundColor.split(/[(,]/)[1]);
  note('page', red < 128 ? 'dark' : 'light');
  noteHealth();
});
