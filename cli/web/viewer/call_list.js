// The list of calls, with folding and search. Only the rows in sight are in the document.

import {clamp, find, make, numbers} from '../page/dom.js';
import {countUpTo, counted, isPressed, onToggle, withCommas} from './basics.js';
import {glSwatch} from './figures.js';

/** @typedef {import('./viewer.js').Frame} Frame */

const ROW_HEIGHT = 20;
const COLOUR_CALLS = [
  /^gl(?:Clear)?Color(?:[34][fd]v?)?\((.*)\)$/,
  /^gl(?:Material|Light|LightModel)fv\(.*_(?:AMBIENT|DIFFUSE|SPECULAR|EMISSION), (\{.*\})\)$/,
];

/**
 * @param {string} text
 * @returns {(Node | string)[]} With its name set apart, and a swatch of any colour that it sets.
 */
function callParts(text) {
  const name = text.split('(')[0];
  const colour = COLOUR_CALLS.map((pattern) => pattern.exec(text)).find(Boolean);
  return [colour ? glSwatch(numbers(colour[1])) : '', make('b', {}, name), text.slice(name.length)];
}

export class CallList {
  /**
   * A position is the last row that has been played. A folded block stands for its last row.
   * @param {Frame} frame
   * @param {(position: number) => void} go
   */
  constructor(frame, go) {
    this.frame = frame;
    this.calls = frame.calls;
    this.go = go;
    this.position = 0;
    this.unfolded = Uint8Array.from(this.calls.lines, (line, row) => +this.calls.isGroup(row));
    /** @type {number[]} The rows that the list has. */
    this.listed = [];
    this.isSearching = false;
    this.scroller = find('#list');
    this.search = /** @type {HTMLInputElement} */ (find('#search'));
    this.scroller.style.setProperty('--digits', `${`${this.calls.numbers.slice(-1)}`.length}`);
    this.scroller.onscroll = () => this.draw();
    this.search.oninput = () => this.refilter();
    this.search.onkeydown = (event) => this.onSearchKey(event);
    onToggle('#only-draws', () => this.refilter());
    this.relist();
  }

  /** @param {number} row */
  isFolded(row) {
    return this.calls.ends[row] !== 0 && !this.unfolded[row] && !this.isSearching;
  }

  /** @param {number} row */
  positionOf(row) {
    return this.isFolded(row) ? this.calls.ends[row] : row;
  }

  /** @returns {number} The row that stands for the position. */
  selected() {
    const start = this.calls.startOf(this.position);
    return this.isFolded(start) ? start : this.position;
  }

  relist() {
    const {calls} = this;
    const query = this.search.value.trim();
    const onlyDraws = isPressed('#only-draws');
    this.isSearching = !/^\d*$/.test(query);
    this.listed = [];
    let status = `${counted(this.frame.callCount, 'call')}, ${counted(calls.draws.length, 'draw')}`;
    if (this.isSearching) {
      try {
        this.listed = calls.search(query).filter((row) => !onlyDraws || calls.isDraw(row));
        status = `${counted(this.listed.length, 'result')} in ${status}`;
      } catch (error) {
        status = `${error}`;
      }
    } else {
      for (let row = 0; row < calls.length; row = this.positionOf(row) + 1) {
        if (!onlyDraws || this.hasDraw(row)) this.listed.push(row);
      }
    }
    find('#count').textContent = status;
    find('#extent').style.height = `${this.listed.length * ROW_HEIGHT}px`;
  }

  /** @param {number} row */
  hasDraw(row) {
    const {draws} = this.calls;
    const last = this.calls.isGroup(row) ? this.calls.ends[row] : this.positionOf(row);
    return countUpTo(draws, last) > countUpTo(draws, row - 1);
  }

  refilter() {
    this.relist();
    this.select(this.position);
  }

  /** @param {KeyboardEvent} event */
  onSearchKey(event) {
    const query = this.search.value.trim();
    if (event.key === 'Escape') {
      this.search.value = '';
      this.refilter();
    } else if (event.key === 'Enter' && /^\d+$/.test(query)) {
      location.hash = `call=${query}`;
    } else if (event.key === 'Enter') {
      this.step(event.shiftKey ? -1 : 1, true);
    }
  }

  /**
   * @param {number} rows How many to move by in the list.
   * @param {boolean} wraps
   */
  step(rows, wraps = false) {
    const {length} = this.listed;
    if (length === 0) return;
    const index = countUpTo(this.listed, this.selected() - (rows < 0 ? 1 : 0)) + rows -
        (rows < 0 ? 0 : 1);
    const chosen = wraps ? (index + length) % length : clamp(index, 0, length - 1);
    this.go(this.positionOf(this.listed[chosen]));
  }

  /** @param {number} row Any of the block's own. */
  toggleFold(row = this.selected()) {
    const start = this.calls.ends[row] !== 0 ? row : this.calls.parents[row];
    if (start < 0 || this.isSearching) return;
    this.unfolded[start] ^= 1;
    this.relist();
    this.go(this.positionOf(start));
  }

  /**
   * Unfolds and scrolls as far as it takes to show a position.
   * @param {number} position
   */
  select(position) {
    this.position = position;
    const start = this.calls.startOf(position);
    const outer = this.calls.ends[position] !== 0 ? position : this.calls.parents[start];
    for (let row = outer; row >= 0; row = this.calls.parents[row]) {
      if (!this.isFolded(row)) continue;
      this.unfolded[row] = 1;
      this.relist();
    }
    const top = Math.max(0, countUpTo(this.listed, this.selected()) - 1) * ROW_HEIGHT;
    const {scrollTop, clientHeight} = this.scroller;
    const near = clamp(scrollTop, top + 2 * ROW_HEIGHT - clientHeight, top - ROW_HEIGHT);
    const isFar = Math.abs(near - scrollTop) > clientHeight;
    this.scroller.scrollTop = isFar ? top - clientHeight / 2 : near;
    this.draw();
  }

  draw() {
    const first = Math.floor(this.scroller.scrollTop / ROW_HEIGHT);
    const rows = this.listed.slice(first, first + this.scroller.clientHeight / ROW_HEIGHT + 2);
    find('#rows').style.top = `${first * ROW_HEIGHT}px`;
    find('#rows').replaceChildren(...rows.map((row) => this.rowElement(row)));
  }

  /**
   * @param {number} row
   * @returns {HTMLElement}
   */
  rowElement(row) {
    const {calls} = this;
    const last = this.positionOf(row);
    const faulty = calls.faults[countUpTo(calls.faults, row - 1)];
    const fault = faulty <= last ? calls.fault(faulty) : '';
    const inside = last === row ? '' : ` … ${counted(last - row - 1, 'call')}`;
    const isBlock = calls.ends[row] !== 0 && !this.isSearching;
    const fold = make('span', {className: 'fold'}, isBlock ? (last === row ? '▾' : '▸') : '');
    const words = calls.words(row);
    const element = make(
        'div', {className: 'row', title: calls.text(row)},
        make('span', {className: 'number'}, calls.isCall(row) ? `${calls.numbers[row]}` : ''), fold,
        make('code', {}, ...words ? [make('q', {}, words), ' '] : [], ...callParts(calls.text(row)),
            make('span', {className: 'quiet'}, inside)),
        make('span', {className: fault ? 'bad' : 'quiet'}, fault || this.effectOf(last)));
    element.onmousedown = (event) => {
      const folds = isBlock && (event.target === fold || event.detail === 2);
      folds ? this.toggleFold(row) : this.go(last);
    };
    element.classList.toggle('selected', row === this.selected());
    element.classList.toggle('draw', calls.isDraw(last));
    element.classList.toggle('note', calls.isNote(row));
    element.classList.toggle('output', calls.isOutput(row) || this.frame.outputs.has(row));
    element.classList.toggle('faulty', fault !== '');
    element.style.setProperty('--depth', `${this.depthOf(row)}`);
    return element;
  }

  /** @param {number} row */
  depthOf(row) {
    let depth = 0;
    for (let at = this.calls.startOf(row); (at = this.calls.parents[at]) >= 0;) ++depth;
    return this.isSearching ? 0 : depth;
  }

  /** @param {number} row */
  effectOf(row) {
    if (this.calls.lacksPicture(row)) return 'no picture';
    const output = this.frame.outputs.get(row);
    if (output && !this.calls.isOutput(row)) return `output ${output}`;
    const patch = this.frame.film.patchOf(row);
    return patch ? `${withCommas(patch.pixelCount)} px` : '';
  }
}
