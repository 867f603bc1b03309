// A frame's state, from the streams that replay/inspect/view/state_log.h describes.

import {countUpTo} from './basics.js';

export const DEFAULTS_ROW = -2; // The state of a new context.
export const START_ROW = -1; // The state before the frame's first call.

export class Variable {
  /** @param {string} line */
  constructor(line) {
    const [owner, name] = line.split('\t');
    this.owner = owner;
    this.name = name;
    /** @type {number[]} Those that changed it. */
    this.rows = [];
    /** @type {string[]} */
    this.values = [];
  }

  /**
   * @param {number} row
   * @returns {string} Its value after the row. Empty if it does not exist there.
   */
  at(row) {
    return this.values[countUpTo(this.rows, row) - 1] || '';
  }

  /**
   * @param {number} row
   * @returns {number} The last row up to that one which changed it. Below 0 if none did.
   */
  changedAt(row) {
    return this.rows[countUpTo(this.rows, row) - 1] ?? DEFAULTS_ROW;
  }
}

/** @typedef {(owner: string, name: string) => string} State Gives values at one row. */

export class StateHistory {
  /**
   * @param {string[]} variables
   * @param {string[]} changes
   */
  constructor(variables, changes) {
    const numbered = variables.map((line) => new Variable(line));
    this.byName = new Map(variables.map((line, i) => [line, numbered[i]]));
    let row = DEFAULTS_ROW;
    for (const line of changes) {
      const [step, number, value] = line.split('\t');
      row += Number(step);
      numbered[Number(number)].rows.push(row);
      numbered[Number(number)].values.push(value);
    }
    const {compare} = new Intl.Collator('en', {numeric: true});
    this.variables = numbered.sort((a, b) => compare(a.owner, b.owner));
  }

  /**
   * @param {number} row
   * @returns {State}
   */
  at(row) {
    return (owner, name) => this.byName.get(`${owner}\t${name}`)?.at(row) ?? '';
  }
}
