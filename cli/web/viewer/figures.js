// Materials as lit spheres, and the textures that a draw samples.

import {make, numbers, swatch} from '../page/dom.js';

/** @typedef {import('./history.js').State} State */

const SPHERE_SIDE = 70;
const LIGHTS = 8;
const TEXTURE_UNITS = 8;
const MATERIAL_COLOURS = ['GL_AMBIENT', 'GL_DIFFUSE', 'GL_SPECULAR', 'GL_EMISSION'];

/** @typedef {{colours: number[][], direction: number[]}} Light Ambient, diffuse and specular. */

/** @type {Light} For showing a material while no light is on. */
const STUDIO_LIGHT = {colours: [[0, 0, 0], [1, 1, 1], [1, 1, 1]], direction: [-0.48, 0.6, 0.64]};

/**
 * @param {number[]} colour From 0 to 1.
 * @returns {HTMLElement}
 */
export function glSwatch(colour) {
  return swatch(colour.map((channel) => channel * 255));
}

/**
 * @param {number[]} vector
 * @returns {number[]}
 */
function normalised(vector) {
  const length = Math.hypot(...vector) || 1;
  return vector.map((part) => part / length);
}

/**
 * @param {State} state
 * @returns {Light[]} As the origin of the model sees them, without spots or attenuation.
 */
function enabledLights(state) {
  const origin = numbers(state('', 'GL_MODELVIEW_MATRIX')).slice(12, 15);
  const names = Array.from({length: LIGHTS}, (_, i) => `GL_LIGHT${i}`);
  return names.filter((name) => state('', name) === 'GL_TRUE').map((name) => {
    const position = numbers(state(name, 'GL_POSITION'));
    return {
      colours: MATERIAL_COLOURS.slice(0, 3).map((colour) => numbers(state(name, colour))),
      direction: normalised(origin.map((part, i) => position[i] - position[3] * part)),
    };
  });
}

/**
 * The lighting equation of OpenGL 1.5, section 2.14.1, with the viewer at infinity.
 * @param {number[][]} colours In the order of MATERIAL_COLOURS.
 * @param {number} shininess
 * @param {number[]} sceneAmbient
 * @param {Light[]} lights
 * @returns {ImageData}
 */
function lightSphere([ambient, diffuse, specular, emission], shininess, sceneAmbient, lights) {
  const image = new ImageData(SPHERE_SIDE, SPHERE_SIDE);
  const radius = SPHERE_SIDE / 2;
  const halfways = lights.map(({direction: [x, y, z]}) => normalised([x, y, z + 1]));
  for (let at = 0; at < SPHERE_SIDE ** 2; ++at) {
    const x = (at % SPHERE_SIDE + 0.5) / radius - 1;
    const y = 1 - (Math.floor(at / SPHERE_SIDE) + 0.5) / radius;
    const z = Math.sqrt(Math.max(0, 1 - x * x - y * y));
    const sum = [0, 1, 2].map((i) => emission[i] + ambient[i] * sceneAmbient[i]);
    lights.forEach(({colours, direction}, light) => {
      const facing = Math.max(0, x * direction[0] + y * direction[1] + z * direction[2]);
      const halfway = halfways[light];
      const glint = Math.max(0, x * halfway[0] + y * halfway[1] + z * halfway[2]) ** shininess;
      for (let i = 0; i < 3; ++i) {
        sum[i] += ambient[i] * colours[0][i] + facing * diffuse[i] * colours[1][i] +
            (facing > 0 ? glint : 0) * specular[i] * colours[2][i];
      }
    });
    for (let i = 0; i < 3; ++i) image.data[4 * at + i] = 255 * sum[i];
    image.data[4 * at + 3] = 255 * radius * (1 - Math.sqrt(x * x + y * y));
  }
  return image;
}

/**
 * @param {ImageData} image
 * @param {string} className
 * @returns {HTMLElement}
 */
function canvasOf(image, className) {
  const canvas = make('canvas', {width: image.width, height: image.height, className});
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * @param {State} state
 * @returns {HTMLElement[]} The front material and the back one.
 */
export function materialFigures(state) {
  const isLit = state('', 'GL_LIGHTING') === 'GL_TRUE';
  const isTwoSided = state('', 'GL_LIGHT_MODEL_TWO_SIDE') === 'GL_TRUE';
  const lights = enabledLights(state);
  if (lights.length === 0 && !isLit) lights.push(STUDIO_LIGHT);
  return ['Front', 'Back'].map((face) => {
    const owner = `GL_${face.toUpperCase()} material`;
    const colours = MATERIAL_COLOURS.map((name) => numbers(state(owner, name)));
    const shininess = Number(state(owner, 'GL_SHININESS'));
    const sphere =
        lightSphere(colours, shininess, numbers(state('', 'GL_LIGHT_MODEL_AMBIENT')), lights);
    const legend = MATERIAL_COLOURS.map((name, i) => make(
        'div', {title: state(owner, name)}, glSwatch(colours[i]), name.slice(3).toLowerCase()));
    const isUsed = isLit && (face === 'Front' || isTwoSided);
    return make(
        'figure', {className: isUsed ? '' : 'unused'},
        make('div', {className: 'material'}, canvasOf(sphere, 'sphere'),
            make('div', {}, ...legend, `shininess ${+shininess.toPrecision(3)}`)),
        make('figcaption', {}, `${face} material${isUsed ? '' : ', not in use'}`));
  });
}

/**
 * @param {Uint8Array} bytes The stream that replay/inspect/view/texture_log.h describes.
 * @returns {ImageData[]}
 */
export function readThumbnails(bytes) {
  const images = [];
  for (let at = 0; at < bytes.length;) {
    const image = new ImageData(bytes[at++], bytes[at++]);
    const rowSize = 4 * image.width;
    for (let y = image.height - 1; y >= 0; --y, at += rowSize) {
      image.data.set(bytes.subarray(at, at + rowSize), y * rowSize);
    }
    images.push(image);
  }
  return images;
}

/**
 * @param {State} state
 * @param {ImageData[]} thumbnails
 * @returns {HTMLElement[]}
 */
export function textureFigures(state, thumbnails) {
  return Array.from({length: TEXTURE_UNITS}, (_, unit) => {
    const [size, number] = state(`GL_TEXTURE${unit}`, 'sampled').split(', image ');
    if (!size) return [];
    const image = thumbnails[Number(number)] || new ImageData(1, 1);
    const className = size === 'incomplete' ? 'bad' : '';
    return make(
        'figure', {}, canvasOf(image, 'texture'),
        make('figcaption', {}, `Unit ${unit}: `, make('span', {className}, size)));
  }).flat();
}
