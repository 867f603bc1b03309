// The picture at the position: zoom, what the draw changed, and the values and history of a pixel.

import {clamp, find, make, swatch} from '../page/dom.js';
import {Lens} from '../page/lens.js';
import {callLink, command, countUpTo, counted, isPressed, onToggle, withCommas} from './basics.js';
import {netOverlay, svgPath} from './nets.js';
import {outputFlags} from './outputs.js';

/** @typedef {import('../page/lens.js').Point} Point */
/** @typedef {import('./film.js').Patch} Patch */
/** @typedef {import('./film.js').Target} Target */
/** @typedef {import('./viewer.js').Frame} Frame */

const OPAQUE = 0xff000000;
const HISTORY_SHOWN = 100; // On each side of the position.

/**
 * @param {number} word
 * @returns {(Node | string)[]}
 */
function colourParts(word) {
  const channels = [0, 8, 16, 24].map((shift) => word >>> shift & 255);
  return [swatch(channels), channels.join(', ')];
}

export class PicturePane extends Lens {
  /** @param {(position: number) => void} go */
  constructor(go) {
    super(find('#picture'), [find('#picture .pane')]);
    this.go = go;
    this.zoomStep = 0.5;
    this.canvas = /** @type {HTMLCanvasElement} */ (find('#picture canvas'));
    this.image = new ImageData(1, 1);
    /** @type {{frame: Frame, position: number, target: Target, patch: Patch | null} | null} */
    this.scene = null;
    /** @type {Point | null} */
    this.pointed = null;
    /** @type {Point | null} The pixel whose history is shown. */
    this.pinned = null;
    find('#zoom-out').after(this.zoomLabel);
    find('#zoom-out').onclick = () => this.zoomBy(1 / 2);
    find('#zoom-in').onclick = () => this.zoomBy(2);
    find('#fit').onclick = () => this.fit();
    find('#show-draw').onclick = () => this.showBox(this.changedBox());
    for (const button of ['#highlight', '#alpha']) onToggle(button, () => this.paint());
    this.listenTo(this.panes[0]);
  }

  /** @param {HTMLElement} pane */
  listenTo(pane) {
    this.followPointer(pane, (pixel) => this.goToLastChange(pixel));
    pane.onpointermove = (event) => {
      this.pointed = this.pixelAt(pane, event);
      this.showReadout();
    };
    pane.onpointerleave = () => {
      this.pointed = null;
      this.showReadout();
    };
    pane.addEventListener('wheel', (event) => this.zoomByWheel(pane, event), {passive: false});
  }

  /**
   * @param {Frame} frame
   * @param {number} position
   */
  select(frame, position) {
    const target = frame.film.seek(position);
    const patch = frame.film.patchOf(position);
    this.scene = target && {frame, position, target, patch};
    this.canvas.hidden = !target;
    if (target) this.resize(target);
    const {draws} = frame.calls;
    const done = countUpTo(draws, position);
    Object.assign(find('#draws'), {max: draws.length, value: done});
    find('#place').textContent = [
      `${frame.calls.isDraw(position) ? 'Draw' : 'After draw'} ${withCommas(done)} of ` +
          withCommas(draws.length),
      patch && `${counted(patch.pixelCount, 'pixel')} changed`,
      target && `${target.name}, ${target.width}×${target.height}`,
    ].filter(Boolean).join(' · ');
    find('#remark').replaceChildren(...this.remarkOn(frame, done));
    this.paint();
    this.showReadout();
    this.showHistory();
  }

  /**
   * @param {Frame} frame
   * @param {number} done How many draws lie behind.
   * @returns {(Node | string)[]} Why the picture is not that of the last of them, if it is not.
   */
  remarkOn({calls, film}, done) {
    const draw = calls.draws[done - 1];
    if (done === 0 || film.patchOf(draw) || film.rows[film.applied - 1] > draw) return [];
    if (!calls.lacksPicture(draw)) return ['This draw has no colour buffer that can be shown.'];
    const last = calls.draws[Math.min(done + 20, calls.draws.length) - 1];
    return [
      'This is an earlier picture: that of the last draw was left out. To see it: ',
      command('view', `--calls ${calls.numbers[calls.startOf(draw)]}-${calls.numbers[last]}`),
    ];
  }

  /** @param {Target} target */
  resize({width, height}) {
    if (width === this.canvas.width && height === this.canvas.height) return;
    Object.assign(this, {width, height});
    Object.assign(this.canvas, {width, height});
    this.image = new ImageData(width, height);
    this.setVariables({width, height});
    find('#overlay').setAttribute('viewBox', `0 0 ${width} ${height}`);
    this.fit();
  }

  changedBox() {
    return this.scene?.patch ? this.scene.frame.film.boxOf(this.scene.patch) : [0, 0, 0, 0];
  }

  paint() {
    find('#overlay').replaceChildren();
    if (!this.scene) return;
    const {frame, position, target, patch} = this.scene;
    const pixels =
        isPressed('#alpha') ? target.pixels.map((word) => (word >>> 24) * 0x010101) : target.pixels;
    const shown = new Uint32Array(this.image.data.buffer);
    const copy = (/** @type {number} */ start, /** @type {number} */ end) => {
      for (let i = start; i < end; ++i) shown[i] = pixels[i] | OPAQUE;
    };
    if (patch && isPressed('#highlight')) {
      // Towards grey, so that what is drawn in black stands out too.
      for (let i = 0; i < shown.length; ++i) shown[i] = (pixels[i] >> 2 & 0x3f3f3f) + 0xff303030;
      frame.film.forEachSpan(patch, copy);
      const [x, y, width, height] = this.changedBox();
      const corners = [[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]];
      find('#overlay').append(
          svgPath('box', width === 0 ? [] : [corners]),
          ...netOverlay(frame.history.at(position), this.height));
    } else {
      copy(0, shown.length);
    }
    this.canvas.getContext('2d')?.putImageData(this.image, 0, 0);
  }

  /**
   * @param {Point | null} pixel
   * @returns {number} Its place in the target, or -1 if it is outside.
   */
  placeOf(pixel) {
    if (!pixel || pixel.x < 0 || pixel.y < 0) return -1;
    return pixel.x < this.width && pixel.y < this.height ? pixel.y * this.width + pixel.x : -1;
  }

  /**
   * @param {number} right
   * @param {number} down
   * @returns {Point} A neighbour of the pinned pixel or, with none, the middle of what is in sight.
   */
  besidePinned(right, down) {
    const {x, y} = this.pinned ? {x: this.pinned.x + right, y: this.pinned.y + down} : this.centre;
    const pixel = {x: clamp(x | 0, 0, this.width - 1), y: clamp(y | 0, 0, this.height - 1)};
    if (!this.isFitted) this.show({x: pixel.x + 0.5, y: pixel.y + 0.5}, this.zoom);
    return pixel;
  }

  showReadout() {
    const pixel = this.placeOf(this.pointed) < 0 ? this.pinned : this.pointed;
    const place = this.placeOf(pixel);
    if (!this.scene || !pixel || place < 0) {
      this.root.classList.remove('marked');
      find('#readout').textContent = 'Point at a pixel to read it. Click it to find its draw.';
      return;
    }
    const {frame, target, patch} = this.scene;
    const before = patch && frame.film.hiddenAt(patch, place);
    this.placeMarker(pixel);
    find('#readout').replaceChildren(
        `Pixel ${pixel.x},${pixel.y} `, ...colourParts(target.pixels[place]),
        ...before === null ? [] : [' was ', ...colourParts(before)]);
  }

  /** @returns {{patch: Patch, word: number}[]} The changes to the pinned pixel in this frame. */
  pinnedChanges() {
    const place = this.placeOf(this.pinned);
    if (!this.scene || place < 0) return [];
    const {frame: {film}, target} = this.scene;
    const start = film.patches.find((patch) => patch.target === target);
    return film.historyOf(target, place).filter(({patch}) => patch !== start);
  }

  /** @param {Point} pixel */
  goToLastChange(pixel) {
    if (!this.scene) return;
    const {position} = this.scene;
    this.pinned = pixel;
    const last = this.pinnedChanges().filter(({patch}) => patch.row <= position).pop();
    this.go(last?.patch.isOwn ? last.patch.row : position);
  }

  showHistory() {
    if (!this.scene || !this.pinned || this.placeOf(this.pinned) < 0) {
      return find('#pixel').replaceChildren();
    }
    const {frame: {calls, number}, position} = this.scene;
    const changes = this.pinnedChanges();
    const done = changes.filter(({patch}) => patch.row <= position).length;
    const shown = changes.slice(Math.max(0, done - HISTORY_SHOWN), done + HISTORY_SHOWN);
    const pixel = `${this.pinned.x},${this.pinned.y}`;
    find('#pixel').replaceChildren(
        make('p', {}, `Pixel ${pixel} changes ${counted(changes.length, 'time')} here. For why: `,
            command('explain', `${outputFlags(number, position)} --pixel ${pixel}`)),
        ...shown.map(({patch, word}) => make(
            'div', {className: `row${patch === changes[done - 1]?.patch ? ' selected' : ''}`},
            make('code', {}, callLink(calls.numbers[patch.row]), ' ',
                patch.isOwn ? calls.text(calls.startOf(patch.row)) : 'by then, with no picture'),
            make('output', {}, ...colourParts(word)))));
  }
}
