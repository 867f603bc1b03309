// A frame's calls, from the stream that replay/inspect/view/call_log.h describes. A row is a call,
// a note or an output, and rows count from 0 in each frame.

import {countUpTo} from './basics.js';

export class Calls {
  /**
   * @param {string[]} lines
   * @param {number} first The number of the first call.
   */
  constructor(lines, first) {
    this.lines = lines;
    this.length = lines.length;
    /** What is no call has the number of the call after it. */
    this.numbers = new Float64Array(lines.length);
    /** For a row that opens a block, such as glBegin, the row that closes it. Otherwise 0. */
    this.ends = new Int32Array(lines.length);
    /** The row that opens the innermost block around each row, or -1. */
    this.parents = new Int32Array(lines.length).fill(-1);
    /** @type {number[]} */
    this.draws = [];
    /** @type {number[]} */
    this.faults = [];
    let number = first;
    lines.forEach((line, row) => {
      this.numbers[row] = this.isCall(row) ? number++ : number;
      if (this.isDraw(row)) this.draws.push(row);
      if (line.includes('\t')) this.faults.push(row);
    });
    this.findBlocks('glBegin(', 'glEnd(');
    this.findBlocks('glNewList(', 'glEndList(');
    /** The row that pushes the innermost debug group around each row, or -1. */
    this.groups = new Int32Array(lines.length);
    this.findGroups();
  }

  /** A debug group is a block too, unless it reaches out of the frame or of another block. */
  findGroups() {
    let open = -1;
    this.lines.forEach((line, row) => {
      this.groups[row] = open;
      if (line[0] === '(') open = row;
      if (line[0] !== ')' || open < 0) return;
      if (this.parents[open] < 0 && this.parents[row] < 0) this.addBlock(open, row);
      open = this.groups[open];
    });
  }

  /**
   * @param {number} start
   * @param {number} end
   */
  addBlock(start, end) {
    for (let inner = start + 1; inner <= end; inner = (this.ends[inner] || inner) + 1) {
      this.parents[inner] = start;
    }
    this.ends[start] = end;
  }

  /**
   * Blocks found later go around those found earlier, and never across one's edge.
   * @param {string} opener
   * @param {string} closer
   */
  findBlocks(opener, closer) {
    let start = -1;
    for (let row = 0; row < this.length; ++row) {
      if (this.parents[row] >= 0) continue;
      if (this.lines[row].startsWith(opener, 1) && (start < 0 || !this.fault(row))) {
        start = row;
      } else if (start >= 0 && this.lines[row].startsWith(closer, 1)) {
        this.addBlock(start, row);
        start = -1;
      }
    }
  }

  /** @param {number} row */
  text(row) {
    return this.lines[row].slice(1).split(/[\v\t]/)[0];
  }

  /**
   * @param {number} row
   * @returns {string} The program's own, for a debug group, a marker or a label.
   */
  words(row) {
    return this.lines[row].split('\t')[0].split('\v')[1] || '';
  }

  /**
   * @param {number} row
   * @returns {string[]} The words of the debug groups around it, from the outside in.
   */
  groupsAround(row) {
    const names = [];
    for (let at = this.groups[row]; at >= 0; at = this.groups[at]) names.push(this.words(at));
    return names.reverse();
  }

  /**
   * @param {number} row
   * @returns {string} Such as the GL error that it raises, or nothing.
   */
  fault(row) {
    return this.lines[row].split('\t')[1] || '';
  }

  /** @param {number} row */
  isNote(row) {
    return this.lines[row][0] === '/';
  }

  /** @param {number} row */
  isOutput(row) {
    return this.lines[row][0] === '>';
  }

  /** @param {number} row */
  isCall(row) {
    return !this.isNote(row) && !this.isOutput(row);
  }

  /** @param {number} row */
  isGroup(row) {
    return this.lines[row][0] === '(';
  }

  /** @param {number} row */
  isDraw(row) {
    return this.lines[row][0] === '*' || this.lacksPicture(row);
  }

  /** @param {number} row */
  lacksPicture(row) {
    return this.lines[row][0] === '-';
  }

  /**
   * @param {number} row
   * @returns {number} The row that opens the block which this one closes, or else itself.
   */
  startOf(row) {
    const parent = this.parents[row];
    return parent >= 0 && this.ends[parent] === row ? parent : row;
  }

  /**
   * @param {number} call
   * @returns {number} Its row, or the nearest.
   */
  rowOf(call) {
    return Math.max(0, countUpTo(this.numbers, call) - 1);
  }

  /**
   * @param {string} query Text in any case, or a regular expression between slashes.
   * @returns {number[]} The rows that match. It throws for a bad expression.
   */
  search(query) {
    const isPattern = /^\/.+\/$/.test(query);
    const pattern = new RegExp(
        isPattern ? query.slice(1, -1) : query.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'i');
    const rows = [];
    for (let row = 0; row < this.length; ++row) {
      if (pattern.test(this.lines[row].slice(1))) rows.push(row);
    }
    return rows;
  }
}
