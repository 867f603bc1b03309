// Uses a report as a reader would, and adds what it sees to the page, for reports_test.cc.

import {find, findAll} from '../../cli/web/page/dom.js';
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

/** @param {string} key */
function pressOnPane(key) {
  find('.before .pane').dispatchEvent(new KeyboardEvent('keydown', {key}));
}

function pin() {
  pressOnPane('0');
  pressOnPane('ArrowRight');
  note('first key', find('.readout').textContent);
  for (const type of ['pointerdown', 'pointerup', 'click']) point(type, 9, 5);
  point('pointermove', 1, 1);
  note('pinned', find('.readout').textContent);
  for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowDown']) pressOnPane(key);
  note('moved', find('.readout').textContent);
  pressOnPane('Escape');
  point('pointermove', 1, 1);
  note('let go', find('.readout').textContent);
}

/**
 * @param {number[]} turns
 * @returns {string} By how much they magnify.
 */
function turnWheel(turns) {
  const width = () => find('.before img').getBoundingClientRect().width;
  pressOnPane('0');
  const start = width();
  for (const deltaY of turns) {
    find('.before .pane').dispatchEvent(new WheelEvent('wheel', {deltaY, ctrlKey: true}));
  }
  return (width() / start).toFixed(1);
}

/**
 * @param {string} selector
 * @returns {string} Where the browser has laid out these boxes, in pixels of the picture.
 */
function boxesOf(selector) {
  const image = /** @type {HTMLImageElement} */ (find('.after img'));
  const {left, top, width} = image.getBoundingClientRect();
  return findAll(find('.after'), selector).map((box) => {
    const {x, y, width: across, height: down} = box.getBoundingClientRect();
    return [x - left, y - top, across, down].map((n) => Math.round(n * image.naturalWidth / width));
  }).join(' ');
}

/** @returns {string[]} The words that a line's end parts. */
function brokenWords() {
  const broken = [];
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let text; (text = texts.nextNode());) {
    for (const {0: word, index = 0} of `${text.textContent}`.matchAll(/\w+/g)) {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      if (range.getClientRects().length > 1) broken.push(word);
    }
  }
  return broken;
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
    marked: 'mark',
    call: '.call code',
    state: '.state code',
    labelled: '.labelled',
    other: 'details > p:has(.badge)',
    picture: '.frame > summary',
    button: '.cause button',
  };
  for (const [label, selector] of Object.entries(texts)) {
    document.querySelectorAll(selector).forEach((element) => note(label, element.textContent));
  }
  const {clientWidth, scrollWidth} = document.documentElement;
  note('layout', `${scrollWidth > clientWidth ? 'overflows' : 'fits'}, breaks [${brokenWords()}]`);
  if (find('.viewer')) {
    note('boxes', `${boxesOf('.change')} | ${boxesOf('.ignored')}`);
    zoomAndPan();
    pin();
    note('wheel', `${turnWheel([-120])} ${turnWheel(Array(20).fill(-2))}`);
    slide();
    find('.cause button')?.click();
    const lastWord = `${find('.readout').textContent}`.split(' ').pop();
    note('shown pixel', `${find('.zoom').textContent} ${lastWord}`);
  }
  const red = Number(getComputedStyle(document.body).backgroundColor.split(/[(,]/)[1]);
  note('page', red < 128 ? 'dark' : 'light');
  noteHealth();
});
