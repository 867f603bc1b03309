// Evaluator maps as their control nets: beside the state, and over the picture.

import {make, numbers} from '../page/dom.js';

/** @typedef {import('./history.js').State} State */

/**
 * @typedef {object} EvaluatorMap
 * @property {string} name
 * @property {string} remark Empty for one of the state that is enabled.
 * @property {number[][][]} net Its points, by u and then by v, each with the map's own components.
 */

const MAP_NAMES = ['GL_MAP1_', 'GL_MAP2_'].flatMap((prefix) => [
  'VERTEX_3', 'VERTEX_4', 'NORMAL', 'COLOR_4', 'INDEX',
  'TEXTURE_COORD_1', 'TEXTURE_COORD_2', 'TEXTURE_COORD_3', 'TEXTURE_COORD_4',
].map((kind) => prefix + kind));

const MAX_ORDER = 30;
const CURVE_STEPS = 16;
const CURVES_EACH_WAY = 5;

/**
 * @param {string} className
 * @param {number[][][]} lines Each is a list of points. One of a single point is a dot.
 * @returns {SVGElement}
 */
export function svgPath(className, lines) {
  const path = document.createElementNS('http://www.w3.org/2000/svg', 'path');
  const drawable = lines.filter((line) => line.every(([x, y]) => isFinite(x + y)));
  path.setAttribute('class', className);
  path.setAttribute('d', drawable.map((line) => `M${line.join('L')}h0`).join(''));
  return path;
}

/**
 * @param {number[]} values
 * @param {number[]} layout The size of a point, then the stride and order of u, and those of v.
 * @returns {number[][][]}
 */
function netOf(values, ...layout) {
  const [size, uStride, uOrder, vStride, vOrder] = layout;
  return Array.from({length: uOrder}, (_, u) => Array.from({length: vOrder}, (__, v) => {
    const start = u * uStride + v * vStride;
    return values.slice(start, start + size);
  }));
}

/**
 * @param {State} state
 * @returns {EvaluatorMap[]} Those that are enabled, or have more than one point.
 */
function mapsInUse(state) {
  return MAP_NAMES.flatMap((name) => {
    const [uOrder, vOrder = 1] = numbers(state(name, 'GL_ORDER'));
    const isEnabled = state('', name) === 'GL_TRUE';
    if (uOrder * vOrder <= 1 && !isEnabled) return [];
    const values = numbers(state(name, 'GL_COEFF'));
    const size = values.length / (uOrder * vOrder);
    const net = netOf(values, size, vOrder * size, uOrder, size, vOrder);
    return {name, remark: isEnabled ? '' : 'off', net};
  });
}

/**
 * @param {string} call Its text.
 * @returns {EvaluatorMap | null} The map that it gives, if it is a glMap with all its points.
 */
function mapOfCall(call) {
  const [, name, given, points] = /^glMap[12][fd]\((GL_MAP\w+), (.*), (\{.*\})\)$/.exec(call) || [];
  if (!MAP_NAMES.includes(name)) return null;
  const [, , uStride, uOrder, , , vStride = 0, vOrder = 1] = numbers(given);
  const size = Number(name.slice(-1)) || (name.endsWith('NORMAL') ? 3 : 1);
  const values = numbers(points);
  const isSound = [uOrder, vOrder].every((order) => order >= 1 && order <= MAX_ORDER) &&
      values.length === (uOrder - 1) * uStride + (vOrder - 1) * vStride + size;
  if (!isSound) return null;
  return {name, remark: 'of this call', net: netOf(values, size, uStride, uOrder, vStride, vOrder)};
}

/**
 * @param {number[]} matrix Column by column.
 * @param {number[]} point
 * @returns {number[]}
 */
function transformed(matrix, [x, y = 0, z = 0, w = 1]) {
  return [0, 1, 2, 3].map((i) => {
    return matrix[i] * x + matrix[4 + i] * y + matrix[8 + i] * z + matrix[12 + i] * w;
  });
}

/**
 * De Casteljau's construction.
 * @param {number[][]} points
 * @param {number} t
 * @returns {number[]}
 */
function bezier(points, t) {
  const work = points.map((point) => [...point]);
  for (let count = work.length - 1; count > 0; --count) {
    for (let i = 0; i < count; ++i) {
      for (let k = 0; k < work[i].length; ++k) work[i][k] += t * (work[i + 1][k] - work[i][k]);
    }
  }
  return work[0];
}

/**
 * @param {number[][][]} net
 * @returns {number[][][]} The same, by v and then by u.
 */
function transposed(net) {
  return net[0].map((_, v) => net.map((row) => row[v]));
}

/**
 * @param {number[][][]} net
 * @returns {number[][][]} Curves along u, on the surface that the net defines.
 */
function curvesAlongU(net) {
  return Array.from({length: net[0].length > 1 ? CURVES_EACH_WAY : 1}, (_, curve) => {
    const points = net.map((row) => bezier(row, curve / (CURVES_EACH_WAY - 1)));
    return [...Array(CURVE_STEPS + 1).keys()].map((step) => bezier(points, step / CURVE_STEPS));
  });
}

/**
 * @param {number[][][]} net
 * @param {(point: number[]) => number[]} project
 * @returns {SVGElement[]}
 */
function netPaths(net, project) {
  const flat = net.map((row) => row.map(project));
  return [
    svgPath('net', [...flat, ...transposed(flat)]),
    svgPath('points', flat.flat().map((point) => [point])),
  ];
}

/**
 * A map of vertices is turned as the modelview matrix turns it. Others show their first two values.
 * @param {EvaluatorMap} map
 * @param {number[]} modelview
 * @returns {SVGElement[]}
 */
function shapePaths({name, net}, modelview) {
  const project = (/** @type {number[]} */ point) => {
    const [x, y = 0, , w = 1] = name.includes('VERTEX') ? transformed(modelview, point) : point;
    return [x / w, -y / w];
  };
  const curves = [...curvesAlongU(net), ...curvesAlongU(transposed(net))];
  return [svgPath('shape', curves.map((curve) => curve.map(project))), ...netPaths(net, project)];
}

/**
 * @param {EvaluatorMap} map
 * @returns {SVGElement[]} A plain grid, with a dot of each colour.
 */
function colourPaths({net}) {
  const grid = net.map((row, u) => row.map((_, v) => [u, -v]));
  return [netPaths(grid, (point) => point)[0], ...grid.flat().map(([u, y]) => {
    const dot = svgPath('points', [[[u, y]]]);
    dot.style.stroke = `rgb(${net[u][-y].slice(0, 3).map((channel) => channel * 255)})`;
    dot.style.strokeWidth = '14px';
    return dot;
  })];
}

/**
 * @param {State} state
 * @param {string} call A glMap shows its own net, since one in a display list changes no state.
 * @returns {HTMLElement[]} Call fitNets once they are in the page.
 */
export function netFigures(state, call) {
  const given = mapOfCall(call);
  const maps = mapsInUse(state).filter((map) => map.name !== given?.name);
  const modelview = numbers(state('', 'GL_MODELVIEW_MATRIX'));
  return [...given ? [given] : [], ...maps].map((map) => {
    const svg = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
    svg.append(...map.name.endsWith('COLOR_4') ? colourPaths(map) : shapePaths(map, modelview));
    const order = `${map.net.length}${map.name.includes('MAP2') ? `×${map.net[0].length}` : ''}`;
    const caption = [map.name.slice(3), order, map.remark].filter(Boolean).join(', ');
    return make('figure', {}, svg, make('figcaption', {}, caption));
  });
}

/** @param {HTMLElement} parent */
export function fitNets(parent) {
  for (const svg of parent.querySelectorAll('svg')) {
    const {x, y, width, height} = svg.getBBox();
    const margin = Math.max(width, height) / 8 || 1;
    const box = [x - margin, y - margin, width + 2 * margin, height + 2 * margin];
    svg.setAttribute('viewBox', box.join(' '));
  }
}

/**
 * @param {State} state
 * @param {number} height Of the picture.
 * @returns {SVGElement[]} The nets of the enabled maps of vertices, in pixels from the top left.
 */
export function netOverlay(state, height) {
  const [modelview, projection, viewport] =
      ['GL_MODELVIEW_MATRIX', 'GL_PROJECTION_MATRIX', 'GL_VIEWPORT'].map((name) => {
        return numbers(state('', name));
      });
  const project = (/** @type {number[]} */ point) => {
    const [x, y, , w] = transformed(projection, transformed(modelview, point));
    if (w <= 0) return [NaN, NaN]; // Behind the eye.
    return [
      viewport[0] + viewport[2] * (x / w + 1) / 2,
      height - viewport[1] - viewport[3] * (y / w + 1) / 2,
    ];
  };
  const maps = mapsInUse(state).filter((map) => !map.remark && map.name.includes('VERTEX'));
  return maps.flatMap((map) => netPaths(map.net, project));
}
