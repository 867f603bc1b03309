// Steps through the tape of view_test.cc by keys and pointer, and notes what the page shows.

import {find, findAll} from '../../cli/web/page/dom.js';
import {colourOf, note, noteHealth, press, textOf, until} from '../support/browser.js';

/** @param {string} text */
function type(text) {
  Object.assign(find(':focus'), {value: text}).dispatchEvent(new Event('input'));
}

/** @param {string} label Notes the colours of three of the picture's quarters with it. */
function noteDraw(label) {
  const quarters = [[8, 8], [24, 8], [8, 24]].map(([x, y]) => colourOf('#picture canvas', x, y));
  note(label, `${textOf('#call')} | ${quarters.join(' ')} | ${textOf('#place')}`);
}

async function stepThroughDraws() {
  await press('Home', 'h', 'ArrowRight');
  noteDraw('clear');
  await press('ArrowRight');
  noteDraw('quad');
  note('quad changes', textOf('#changes'));
  note('sphere', colourOf('.sphere', 35, 35));
  note('swatch', findAll(document, '.material .swatch')[3].style.background);
  await press('ArrowRight');
  noteDraw('mesh');
  note('mesh changes', textOf('#changes'));
  note('net', textOf('#figures svg + figcaption'));
  await press('h');
  note('control points', find('#overlay .points').getAttribute('d'));
  await press('h', 'ArrowUp', 'ArrowUp', 'ArrowUp');
  const points = find('#figures .points').getAttribute('d');
  note('net of a call', `${textOf('#figures svg + figcaption')} ${points}`);
  await press('ArrowLeft', 'ArrowLeft');
  noteDraw('back');
}

async function followAPixel() {
  await press('End');
  const {left, top, width} = find('#picture canvas').getBoundingClientRect();
  const where = {clientX: left + 16.5 * width / 32, clientY: top + 3.5 * width / 32};
  find('.pane').dispatchEvent(new MouseEvent('click', where));
  note('clicked', `${textOf('.selected .number')} | ${textOf('#readout')}`);
  await press('Shift+ArrowLeft');
  note('neighbour', textOf('#pixel .row'));
  await press('Escape', 'Enter', 'ArrowDown');
  note('unfolded', textOf('#call'));
}

async function findFaultsAndState() {
  await press('e');
  note('first fault', textOf('#call'));
  await press('e');
  note('second fault', textOf('#call'));
  await press('ArrowDown');
  note('answer', textOf('.selected code'));
  await press('f');
  type('back emis');
  note('filtered', textOf('#variables'));
  type('');
  await press('Escape');
}

async function searchTheLargeFrame() {
  await press(']', 'End', 'ArrowLeft');
  note('large', `${textOf('#count')} | ${textOf('#place')}`);
  let elements = document.querySelectorAll('*').length;
  await press('/');
  type('vertex');
  note('many', textOf('#count'));
  elements = Math.max(elements, document.querySelectorAll('*').length);
  type('/width\\(777\\d\\)/');
  await press('Enter', 'Enter');
  note('few', `${textOf('#count')} | ${textOf('.selected .number, #call')}`);
  await press('Escape', 'ArrowRight');
  note('point', `${textOf('#changes')} | ${colourOf('#picture canvas', 26, 13)}`);
  Object.assign(find('#list'), {scrollTop: 20 * 15000}).dispatchEvent(new Event('scroll'));
  note('scrolled', textOf('#rows > :first-child :is(.number, code)'));
  note('elements', elements < 2000 ? 'few' : elements);
}

async function followTheAddress() {
  location.hash = 'call=100029';
  await until(() => find('.texture'));
  note('texture', `${textOf('.texture + figcaption')} ${colourOf('.texture', 1, 0)}`);
}

addEventListener('load', async () => {
  await until(() => find('#rows .selected'));
  note('header', textOf('h1, header p'));
  note('notice', textOf('#notices'));
  await stepThroughDraws();
  await followAPixel();
  await findFaultsAndState();
  await searchTheLargeFrame();
  await followTheAddress();
  noteHealth();
});
