// The state at the position, and what has changed since the draw before it.

import {find, make, numbers} from '../page/dom.js';
import {callLink, countUpTo, isPressed} from './basics.js';
import {glSwatch, materialFigures, textureFigures} from './figures.js';
import {DEFAULTS_ROW, START_ROW} from './history.js';
import {fitNets, netFigures} from './nets.js';

/** @typedef {import('./history.js').Variable} Variable */
/** @typedef {import('./viewer.js').Frame} Frame */

const COLOUR_NAME = /_(COLOR|COLOR_CLEAR_VALUE|AMBIENT|DIFFUSE|SPECULAR|EMISSION)$/;
const LONGEST_VALUE = 160;

/**
 * @param {string} text
 * @returns {string} With five digits to a fraction, and not too long.
 */
function brief(text) {
  const short = text.replace(/\d+\.\d+(e[-+]\d+)?/g, (number) => `${+(+number).toPrecision(5)}`);
  return short.length > LONGEST_VALUE ? `${short.slice(0, LONGEST_VALUE)}…` : short;
}

/**
 * @param {string} value
 * @param {string} before
 * @returns {HTMLElement} In rows and columns as mathematics has them.
 */
function matrixElement(value, before) {
  const [now, earlier] = [numbers(value), numbers(before)];
  return make('span', {className: 'value matrix', title: value}, ...now.map((_, place) => {
    const i = place % 4 * 4 + (place >> 2);
    const className = now[i] === earlier[i] ? 'same' : '';
    return make('span', {className}, `${Math.abs(now[i]) < 1e-3 && now[i] !== 0 ?
        now[i].toExponential(1) : +now[i].toPrecision(5)}`);
  }));
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string} before Empty for none.
 * @returns {HTMLElement}
 */
function valueElement(name, value, before) {
  if (name.endsWith('_MATRIX')) return matrixElement(value, before);
  const parts = (/** @type {string} */ text) => {
    return [COLOUR_NAME.test(name) && text[0] === '{' ? glSwatch(numbers(text)) : '', brief(text)];
  };
  return make(
      'span', {className: 'values'}, before && make('del', {title: before}, ...parts(before)), ' ',
      make('span', {className: 'value', title: value}, ...parts(value || 'none')));
}

/**
 * @param {Variable[]} variables
 * @param {(variable: Variable) => HTMLElement} describe
 * @returns {HTMLElement[]} With a heading wherever the owner changes.
 */
function underOwners(variables, describe) {
  return variables.flatMap((variable, i) => {
    const isFirst = variable.owner !== (variables[i - 1]?.owner ?? '');
    return [...isFirst ? [make('h3', {}, variable.owner)] : [], describe(variable)];
  });
}

/**
 * @param {Frame} frame
 * @param {number} first The first row of what is selected, which may be a folded block.
 * @param {number} position Its last.
 */
export function showState({calls, history, thumbnails}, first, position) {
  const lastDraw = calls.draws[countUpTo(calls.draws, first - 1) - 1] ?? START_ROW;
  const describe = (/** @type {Variable} */ variable, /** @type {string} */ before) => {
    const row = variable.changedAt(position);
    return make(
        'div', {className: row >= first ? 'variable fresh' : 'variable'},
        row < 0 ? '' : callLink(calls.numbers[row]), `${variable.name} `,
        valueElement(variable.name, variable.at(position), before));
  };

  find('#groups').replaceChildren(
      ...calls.groupsAround(first).flatMap((name) => [' › ', make('bdi', {}, name)]).slice(1));
  const fault = calls.fault(position);
  find('#call').replaceChildren(
      make('b', {className: 'bad'}, fault && `${fault}: `), calls.text(first),
      first === position ? '' : ` … ${calls.text(position)}`);

  const state = history.at(position);
  find('#figures').replaceChildren(
      ...materialFigures(state), ...calls.isDraw(position) ? textureFigures(state, thumbnails) : [],
      ...netFigures(state, calls.text(position)));
  fitNets(find('#figures'));

  const changed = history.variables.filter((each) => each.at(position) !== each.at(lastDraw));
  find('#since').replaceChildren(
      changed.length === 0 ? 'No change since ' : 'Changed since ',
      ...lastDraw < 0 ? ['the list began'] : ['the draw at ', callLink(calls.numbers[lastDraw])]);
  find('#changes').replaceChildren(
      ...underOwners(changed, (each) => describe(each, each.at(lastDraw))));

  const words = /** @type {HTMLInputElement} */ (find('#filter')).value.toLowerCase().split(' ');
  const withDefaults = isPressed('#defaults') || words.some(Boolean);
  const listed = history.variables.filter((each) => {
    const value = each.at(position);
    if (!value || (!withDefaults && value === each.at(DEFAULTS_ROW))) return false;
    const text = `${each.owner} ${each.name}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  find('#variables').replaceChildren(...underOwners(listed, (each) => describe(each, '')));
}
