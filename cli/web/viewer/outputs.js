// The list of a frame's outputs: the pictures that leave OpenGL. Those that come after the last
// frame are in its list, though their rows are among the calls at the end.

import {findAll} from '../page/dom.js';

/**
 * @param {number} frame Of the strip.
 * @returns {HTMLElement[]} The buttons of the outputs that have their rows in it.
 */
function buttonsIn(frame) {
  return findAll(document, `.outputs [data-frame="${frame}"]`);
}

/**
 * @param {number} frame Of the strip.
 * @returns {Map<number, number>} The number of the output at each row, where 0 is the frame's own.
 */
export function outputsIn(frame) {
  return new Map(
      buttonsIn(frame).map(({dataset}) => [Number(dataset.row), Number(dataset.output)]));
}

/**
 * @param {number} frame Of the strip.
 * @param {number} row
 * @returns {string} The flags of `gltape explain` for the output there, or else for the frame.
 */
export function outputFlags(frame, row) {
  const button = buttonsIn(frame).find(({dataset}) => dataset.row === `${row}`);
  if (!button || button.dataset.output === '0') return `--frame ${frame}`;
  return `--frame ${button.parentElement?.dataset.of} --output ${button.dataset.output}`;
}

export class OutputList {
  /** @param {(frame: number, row: number) => void} open */
  constructor(open) {
    /** @type {HTMLElement | null} */
    this.shown = null;
    this.place = {frame: 0, row: 0};
    for (const button of findAll(document, '.outputs button')) {
      button.onclick = () => open(Number(button.dataset.frame), Number(button.dataset.row));
    }
  }

  buttons() {
    return this.shown ? findAll(this.shown, 'button') : [];
  }

  /**
   * @param {number} frame
   * @param {number} row
   */
  select(frame, row) {
    this.place = {frame, row};
    if (this.shown) this.shown.hidden = true;
    this.shown = buttonsIn(frame)[0]?.parentElement ??
        document.querySelector(`.outputs[data-of="${frame}"]`);
    if (this.shown) this.shown.hidden = false;
    for (const button of this.buttons()) {
      const isChosen = this.compare(button) === 0;
      button.setAttribute('aria-current', `${isChosen}`);
      if (isChosen) button.scrollIntoView({block: 'nearest', inline: 'nearest'});
    }
  }

  /**
   * @param {HTMLElement} button
   * @returns {number} Above 0 if its output comes after the selected row.
   */
  compare({dataset}) {
    return Number(dataset.frame) - this.place.frame || Number(dataset.row) - this.place.row;
  }

  goToNext() {
    const buttons = this.buttons();
    (buttons.find((button) => this.compare(button) > 0) ?? buttons[0])?.click();
  }
}
