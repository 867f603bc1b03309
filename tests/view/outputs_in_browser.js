// Steps through the outputs and debug groups of view_test.cc, and notes what the page shows.

import {find, findAll} from '../../cli/web/page/dom.js';
import {colourOf, note, noteHealth, press, textOf, until} from '../support/browser.js';

/** @param {string} label Notes the chosen output and call, and the picture's two upper corners. */
function noteOutput(label) {
  const {width} = /** @type {HTMLCanvasElement} */ (find('#picture canvas'));
  const corners = [0, width - 1].map((x) => colourOf('#picture canvas', x, 0)).join(' ');
  const chosen = ['.outputs [aria-current=true]', '.selected .number'].map(textOf);
  note(label, [...chosen, corners].join(' | '));
}

addEventListener('load', async () => {
  await until(() => find('#rows .selected'));
  noteOutput('opens at');
  for (let i = findAll(document, '.outputs button').length; i > 1; --i) {
    await press('o');
    noteOutput('next');
    if (textOf('nav [aria-current]') !== 'end') continue;
    await press('ArrowUp');
    note('open group', textOf('#groups'));
    await press('ArrowDown');
  }
  await press('Home', 'ArrowRight');
  note('words', textOf('#rows q'));
  note('groups', textOf('#groups'));
  await press('ArrowUp', 'ArrowUp', 'ArrowUp', 'Enter');
  note('folded', textOf('#rows q'));
  location.hash = 'frame=0&output=3';
  await until(() => textOf('nav [aria-current]') === 'end' && !find('[aria-busy]'));
  noteOutput('by address');
  noteHealth();
});
