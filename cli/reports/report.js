// Turns the three pictures of each frame in a report into a viewer: zoom, pan, slider and values.

import {clamp, findAll, followDrag, make, numbers, obeyKey, swatch} from '../web/page/dom.js';
import {Lens} from '../web/page/lens.js';
import {findClusters} from './changes.js';

/** @typedef {import('../web/page/lens.js').Point} Point */

const PIXEL_ZOOM = 16;
const LONG_STEP = 10; // In pixels of the picture.
const GRIP = 12; // How near to the slider's line a drag moves it, in pixels of the screen.
const MOST_BOXES = 40; // More would hide the picture, so one box goes around them all.
const HINT = 'Click or tap to pin a pixel; arrow keys move it. Double-click or Ctrl+wheel zooms.';

/**
 * @param {HTMLImageElement} image
 * @param {number[]} box Left, top, width and height, within the image.
 * @returns {ImageData}
 */
function readImage(image, [x, y, width, height]) {
  const context = /** @type {CanvasRenderingContext2D} */ (
    make('canvas', {width, height}).getContext('2d', {willReadFrequently: true}));
  context.drawImage(image, -x, -y);
  return context.getImageData(0, 0, width, height);
}

/**
 * @param {HTMLImageElement} image
 * @param {Point} pixel
 * @returns {number[] | null} Red, green and blue, or null outside the image.
 */
function colourAt(image, {x, y}) {
  const isInside = x >= 0 && y >= 0 && x < image.naturalWidth && y < image.naturalHeight;
  return isInside ? [...readImage(image, [x, y, 1, 1]).data.slice(0, 3)] : null;
}

/**
 * @param {string} label
 * @param {number[] | null} colour
 * @returns {HTMLElement}
 */
function describeColour(label, colour) {
  return make('span', {}, swatch(colour || []), ` ${label} ${colour?.join(', ') ?? 'outside'}`);
}

class Viewer extends Lens {
  /** @param {HTMLDetailsElement} root */
  constructor(root) {
    super(root, findAll(root, '.pane'));
    this.images = [...root.querySelectorAll('img')];
    this.width = Math.max(1, ...this.images.map((image) => image.naturalWidth));
    this.height = Math.max(1, ...this.images.map((image) => image.naturalHeight));
    this.readout = make('output', {className: 'readout'}, HINT);
    /** @type {Point | null} The pixel that stays in the readout, wherever the pointer goes. */
    this.pinned = null;
    /** @type {import('./changes.js').Cluster[] | null} */
    this.clusters = null;
    this.nextCluster = 0;
    this.split = make('input', {type: 'range', className: 'split', step: '0.1', title: 'Slider'});
    this.split.addEventListener('input', () => this.moveLine());
    this.setVariables({aspect: this.width / this.height});
    this.addControls();
    for (const pane of this.panes) this.listenTo(pane);
    this.setSliding(false);
    this.moveLine();
    if (root.open) this.boxChanges();
    root.addEventListener('toggle', () => this.boxChanges());
  }

  /** @returns {import('./changes.js').Cluster[]} Each gets its own box, if they are few. */
  boxChanges() {
    if (this.clusters) return this.clusters;
    const difference = this.images[2];
    const {naturalWidth: width, naturalHeight: height} = difference;
    const clusters = width ? findClusters(readImage(difference, [0, 0, width, height])) : [];
    if (clusters.length <= MOST_BOXES) {
      for (const box of findAll(this.root, '.change')) {
        box.replaceWith(...clusters.map(({left, top, right, bottom}) => {
          const own = make('i', {className: 'change'});
          own.style.cssText =
              `--left:${left};--top:${top};--across:${right - left};--down:${bottom - top}`;
          return own;
        }));
      }
    }
    return this.clusters = clusters;
  }

  addControls() {
    /**
     * @param {string} action
     * @param {string} label
     * @param {() => void} onclick
     * @returns {HTMLElement}
     */
    const button = (action, label, onclick) => {
      const element = make('button', {textContent: label, onclick});
      element.dataset.action = action;
      return element;
    };
    const toolbar = make('div', {className: 'toolbar'});
    toolbar.append(
        button('side', 'Side by side', () => this.setSliding(false)),
        button('slider', 'Slider', () => this.setSliding(true)),
        button('out', 'Zoom out', () => this.zoomBy(1 / 2)),
        this.zoomLabel,
        button('in', 'Zoom in', () => this.zoomBy(2)),
        button('fit', 'Whole frame', () => this.fit()),
        button('changes', 'Changes', () => this.showBox(numbers(this.root.dataset.box))),
        button('next', 'Next change', () => this.showNextChange()),
        button('boxes', 'Boxes', () => this.setBoxed(this.root.matches('.unboxed'))),
        button('unpin', 'Unpin', () => this.pin(null)));
    findAll(this.root, '.panes')[0].before(toolbar);
    findAll(this.root, '.panes')[0].after(this.split, this.readout);
    this.root.classList.add('viewer');
    this.setBoxed(true);

    const [, after, difference] = this.images;
    const backdrop = /** @type {HTMLImageElement} */ (after.cloneNode());
    difference.before(Object.assign(backdrop, {className: 'backdrop', alt: ''}));
  }

  /** @param {HTMLElement} pane */
  listenTo(pane) {
    pane.tabIndex = 0;
    pane.setAttribute('aria-label', 'Picture. Arrow keys choose a pixel, and N the next change.');
    this.followPointer(pane, (pixel) => this.pin(pixel), (start) => this.dragLine(pane, start));
    pane.addEventListener('pointermove', (event) => {
      if (!this.pinned) this.read(this.pixelAt(pane, event));
    });
    pane.addEventListener('dblclick', (event) => {
      this.zoomBy(event.shiftKey ? 1 / 2 : 2, this.pointAt(pane, event));
    });
    pane.addEventListener('wheel', (event) => {
      if (event.ctrlKey || event.metaKey) this.zoomByWheel(pane, event);
    }, {passive: false});
    pane.addEventListener('keydown', (event) => this.onKey(event));
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const step = event.shiftKey ? LONG_STEP : 1;
    const anchor = this.pinned ? {x: this.pinned.x + 0.5, y: this.pinned.y + 0.5} : this.centre;
    obeyKey(event, {
      'ArrowLeft': () => this.movePin(-step, 0),
      'ArrowRight': () => this.movePin(step, 0),
      'ArrowUp': () => this.movePin(0, -step),
      'ArrowDown': () => this.movePin(0, step),
      'Enter': () => this.movePin(0, 0),
      'Escape': () => this.pin(null),
      'n': () => this.showNextChange(),
      '+': () => this.zoomBy(2, anchor),
      '=': () => this.zoomBy(2, anchor),
      '-': () => this.zoomBy(1 / 2, anchor),
      '0': () => this.fit(),
    });
  }

  /**
   * @param {HTMLElement} pane
   * @param {PointerEvent} start
   * @returns {boolean} Whether the drag starts at the slider's line, which then follows it.
   */
  dragLine(pane, start) {
    const {left, width} = pane.getBoundingClientRect();
    const line = left + width * this.split.valueAsNumber / 100;
    if (!this.root.matches('.sliding') || Math.abs(start.clientX - line) >= GRIP) return false;
    followDrag(start, (event) => {
      this.split.valueAsNumber = 100 * (event.clientX - left) / width;
      this.moveLine();
    });
    return true;
  }

  /** @param {Point | null} pixel */
  pin(pixel) {
    this.pinned = pixel && this.read(pixel) ? pixel : null;
    this.root.classList.toggle('pinned', this.pinned !== null);
    if (this.pinned) return;
    this.root.classList.remove('marked');
    this.readout.textContent = HINT;
  }

  /**
   * With no pixel pinned yet, it pins the first that changed.
   * @param {number} right
   * @param {number} down
   */
  movePin(right, down) {
    const {x, y} = this.pinned ? {x: this.pinned.x + right, y: this.pinned.y + down} :
                                 this.boxChanges()[0]?.first ?? this.centre;
    const pixel = {x: clamp(x | 0, 0, this.width - 1), y: clamp(y | 0, 0, this.height - 1)};
    if (!this.isFitted) this.show({x: pixel.x + 0.5, y: pixel.y + 0.5}, this.zoom);
    this.pin(pixel);
  }

  showNextChange() {
    const clusters = this.boxChanges();
    if (clusters.length !== 0) this.showPixel(clusters[this.nextCluster++ % clusters.length].first);
  }

  /**
   * @param {Point} pixel
   * @returns {boolean} False if neither picture has it.
   */
  read(pixel) {
    const [before, after, mask] = this.images.map((image) => colourAt(image, pixel));
    if (!before && !after) return false;
    const [isChanged, looksSame] = [mask?.some(Boolean), `${before}` === `${after}`];
    const remark = isChanged ? ' · changed' : ' · ignored or within the tolerance';
    this.placeMarker(pixel);
    this.readout.replaceChildren(`Pixel ${pixel.x},${pixel.y}`);
    if (isChanged && looksSame) {
      this.readout.append(
          describeColour('colour', after), ' · changed in alpha, or in bits that are not shown');
    } else {
      this.readout.append(
          describeColour('before', before), describeColour('after', after),
          looksSame ? '' : remark);
    }
    return true;
  }

  /** @param {boolean} boxed */
  setBoxed(boxed) {
    this.root.classList.toggle('unboxed', !boxed);
    findAll(this.root, '[data-action=boxes]')[0].setAttribute('aria-pressed', `${boxed}`);
  }

  moveLine() {
    this.setVariables({split: `${this.split.value}%`});
  }

  /** @param {boolean} sliding */
  setSliding(sliding) {
    this.root.classList.toggle('sliding', sliding);
    const [side, slider] = findAll(this.root, 'button');
    side.setAttribute('aria-pressed', `${!sliding}`);
    slider.setAttribute('aria-pressed', `${sliding}`);
    if (this.isFitted) this.fit();
  }

  /** @param {Point} pixel */
  showPixel(pixel) {
    this.root.setAttribute('open', '');
    this.show({x: pixel.x + 0.5, y: pixel.y + 0.5}, PIXEL_ZOOM);
    this.pin(pixel);
    this.root.scrollIntoView({block: 'nearest'});
  }
}

/** @param {HTMLElement} section One case. */
function addViewers(section) {
  for (const frame of findAll(section, '.frame')) {
    const viewer = new Viewer(/** @type {HTMLDetailsElement} */ (frame));
    const causes = findAll(section, `.cause[data-picture="${frame.dataset.picture}"]`);
    for (const cause of causes) {
      const [x, y] = numbers(cause.dataset.pixel);
      const onclick = () => viewer.showPixel({x, y});
      findAll(cause, 'p')[0].append(make('button', {textContent: `Show pixel ${x},${y}`, onclick}));
    }
  }
}

// Only then are the images' sizes known.
addEventListener('load', () => findAll(document, 'section').forEach(addViewers));
