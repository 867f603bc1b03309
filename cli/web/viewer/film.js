// A frame's pictures, from the streams that replay/inspect/view/picture_log.h describes.
//
// Applying a patch swaps its pixels with the target's, and so does taking it back. So a step in
// either direction costs only the pixels that it changes, and no key frames are needed.

import {countUpTo} from './basics.js';

/** @typedef {{name: string, width: number, height: number, pixels: Uint32Array}} Target */

/**
 * @typedef {object} Patch
 * @property {number} row
 * @property {boolean} isOwn Whether that row caused it, rather than something earlier.
 * @property {Target} target
 * @property {number} firstSpan
 * @property {number} endSpan
 * @property {number} firstPixel
 * @property {number} pixelCount
 */

/**
 * @param {Uint8Array[]} channels
 * @returns {Uint32Array}
 */
function sumDifferences([reds, greens, blues, alphas]) {
  const pixels = new Uint32Array(reds.length);
  let [red, green, blue, alpha] = [0, 0, 0, 0];
  for (let i = 0; i < pixels.length; ++i) {
    red = (red + reds[i] + greens[i]) & 255;
    green = (green + greens[i]) & 255;
    blue = (blue + blues[i] + greens[i]) & 255;
    alpha = (alpha + alphas[i]) & 255;
    pixels[i] = red | green << 8 | blue << 16 | alpha << 24;
  }
  return pixels;
}

export class Film {
  /**
   * @param {string[]} targets
   * @param {Uint8Array} patches
   * @param {Uint8Array[]} channels
   */
  constructor(targets, patches, channels) {
    this.pixels = sumDifferences(channels);
    // A span takes two bytes or more, and lies within one row of a tile.
    this.starts = new Int32Array(patches.length >> 1);
    this.lengths = new Uint8Array(patches.length >> 1);
    this.patches = this.readPatches(patches, targets.map((line) => {
      const [width, height, ...name] = line.split(' ');
      const pixels = new Uint32Array(+width * +height);
      return {name: name.join(' '), width: +width, height: +height, pixels};
    }));
    this.rows = this.patches.map((patch) => patch.row);
    this.applied = 0;
  }

  /**
   * @param {Uint8Array} bytes
   * @param {Target[]} targets
   * @returns {Patch[]}
   */
  readPatches(bytes, targets) {
    let [at, span, pixel, place] = [0, 0, 0, 0];
    const next = () => {
      let number = 0;
      for (let shift = 0; ; shift += 7) {
        number |= (bytes[at] & 127) << shift;
        if (!(bytes[at++] & 128)) return number;
      }
    };
    const patches = [];
    while (at < bytes.length) {
      const head = {row: next(), isOwn: next() === 1, target: targets[next()]};
      const [firstSpan, firstPixel] = [span, pixel];
      for (let length; (length = next()) !== 0; place += length, pixel += length) {
        const zigzag = next();
        place += zigzag >> 1 ^ -(zigzag & 1);
        this.starts[span] = place;
        this.lengths[span++] = length;
      }
      patches.push({...head, firstSpan, endSpan: span, firstPixel, pixelCount: pixel - firstPixel});
    }
    return patches;
  }

  /**
   * @param {Patch} patch
   * @param {(start: number, end: number, stored: number) => void} visit Is given the places of each
   *     span in the target, and where its pixels start in the film.
   */
  forEachSpan(patch, visit) {
    for (let span = patch.firstSpan, stored = patch.firstPixel; span < patch.endSpan; ++span) {
      visit(this.starts[span], this.starts[span] + this.lengths[span], stored);
      stored += this.lengths[span];
    }
  }

  /** @param {Patch} patch */
  swap(patch) {
    const [shown, hidden] = [patch.target.pixels, this.pixels];
    this.forEachSpan(patch, (start, end, stored) => {
      for (let place = start; place < end; ++place, ++stored) {
        const word = shown[place];
        shown[place] = hidden[stored];
        hidden[stored] = word;
      }
    });
  }

  /**
   * Makes the targets look as they do after a row. The first patch is how the frame begins.
   * @param {number} row
   * @returns {Target | null} The one that was last drawn on.
   */
  seek(row) {
    if (this.patches.length === 0) return null;
    const wanted = Math.max(1, countUpTo(this.rows, row));
    while (this.applied < wanted) this.swap(this.patches[this.applied++]);
    while (this.applied > wanted) this.swap(this.patches[--this.applied]);
    return this.patches[wanted - 1].target;
  }

  /**
   * @param {number} row
   * @returns {Patch | null} What that row changed.
   */
  patchOf(row) {
    for (let i = countUpTo(this.rows, row) - 1; i >= 0 && this.rows[i] === row; --i) {
      if (this.patches[i].isOwn) return this.patches[i];
    }
    return null;
  }

  /**
   * @param {Patch} patch
   * @returns {number[]} Left, top, width and height.
   */
  boxOf(patch) {
    const {width} = patch.target;
    let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
    this.forEachSpan(patch, (start, end) => {
      const y = Math.floor(start / width);
      left = Math.min(left, start - y * width);
      right = Math.max(right, end - y * width);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y + 1);
    });
    return patch.pixelCount === 0 ? [0, 0, 0, 0] : [left, top, right - left, bottom - top];
  }

  /**
   * @param {Patch} patch
   * @param {number} place
   * @returns {number | null} What the pixel was before an applied patch, or will be after another.
   */
  hiddenAt(patch, place) {
    let word = null;
    this.forEachSpan(patch, (start, end, stored) => {
      if (start <= place && place < end) word = this.pixels[stored + place - start];
    });
    return word;
  }

  /**
   * @param {Target} target
   * @param {number} place
   * @returns {{patch: Patch, word: number}[]} Each patch that changes the pixel, and to what.
   */
  historyOf(target, place) {
    const changes = [];
    let later = target.pixels[place];
    for (let i = this.patches.length - 1; i >= 0; --i) {
      const patch = this.patches[i];
      const hidden = patch.target === target ? this.hiddenAt(patch, place) : null;
      if (hidden === null) continue;
      changes.push({patch, word: i < this.applied ? later : hidden});
      if (i < this.applied) later = hidden;
    }
    return changes.reverse();
  }
}
