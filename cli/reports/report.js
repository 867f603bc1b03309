// Turns the three pictures of each frame in a report into a viewer: zoom, pan, slider and values.

import {findAll, followDrag, make, numbers, obeyKey, swatch} from '../page/dom.js';
import {Lens} from '../page/lens.js';

/** @typedef {import('../page/lens.js').Point} Point */

const PIXEL_ZOOM = 16;
const KEY_STEP = 40; // In pixels of the screen.
const GRIP = 12; // How near to the slider's line a drag moves it, in the same unit.

const sampler = make('canvas', {width: 1, height: 1}).getContext('2d', {willReadFrequently: true});

/**
 * @param {HTMLImageElement} image
 * @param {Point} pixel
 * @returns {number[] | null} Red, green and blue, or null outside the image.
 */
function colourAt(image, {x, y}) {
  const isInside = x >= 0 && y >= 0 && x < image.naturalWidth && y < image.naturalHeight;
  if (!sampler || !isInside) return null;
  sampler.drawImage(image, x, y, 1, 1, 0, 0, 1, 1);
  return [...sampler.getImageData(0, 0, 1, 1).data.slice(0, 3)];
}

/**
 * @param {string} label
 * @param {number[] | null} colour
 * @returns {(Node | string)[]}
 */
function describeColour(label, colour) {
  return [swatch(colour || []), ` ${label} ${colour ? colour.join(', ') : 'outside'}`];
}

class Viewer extends Lens {
  /** @param {HTMLDetailsElement} root */
  constructor(root) {
    super(root, findAll(root, '.pane'));
    this.images = [...root.querySelectorAll('img')];
    this.width = Math.max(1, ...this.images.map((image) => image.naturalWidth));
    this.height = Math.max(1, ...this.images.map((image) => image.naturalHeight));
    this.readout = make('output', {
      className: 'readout',
      textContent: 'Point for pixel values. Drag to pan. Double-click or Ctrl+wheel to zoom.',
    });
    this.split = make('input', {type: 'range', className: 'split', step: '0.1', title: 'Slider'});
    this.split.addEventListener('input', () => this.moveLine());
    this.setVariables({aspect: this.width / this.height});
    this.addControls();
    for (const pane of this.panes) this.listenTo(pane);
    this.setSliding(false);
    this.moveLine();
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
        button('changes', 'Changes', () => this.showBox(numbers(this.root.dataset.box))));
    findAll(this.root, '.panes')[0].before(toolbar);
    this.root.append(this.split, this.readout);
    this.root.classList.add('viewer');

    for (const image of this.images) image.style.setProperty('--width', `${image.naturalWidth}`);
    const [, after, difference] = this.images;
    const backdrop = /** @type {HTMLImageElement} */ (after.cloneNode());
    difference.before(Object.assign(backdrop, {className: 'backdrop', alt: ''}));
  }

  /** @param {HTMLElement} pane */
  listenTo(pane) {
    pane.tabIndex = 0;
    pane.addEventListener('pointerdown', (event) => this.startDrag(pane, event));
    pane.addEventListener('pointermove', (event) => this.mark(this.pointAt(pane, event)));
    pane.addEventListener('dblclick', (event) => {
      this.zoomBy(event.shiftKey ? 1 / 2 : 2, this.pointAt(pane, event));
    });
    pane.addEventListener('wheel', (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 2 : 1 / 2, this.pointAt(pane, event));
    }, {passive: false});
    pane.addEventListener('keydown', (event) => this.onKey(event));
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    obeyKey(event, {
      'ArrowLeft': () => this.pan(-KEY_STEP, 0),
      'ArrowRight': () => this.pan(KEY_STEP, 0),
      'ArrowUp': () => this.pan(0, -KEY_STEP),
      'ArrowDown': () => this.pan(0, KEY_STEP),
      '+': () => this.zoomBy(2),
      '-': () => this.zoomBy(1 / 2),
      '0': () => this.fit(),
    });
  }

  /**
   * @param {HTMLElement} pane
   * @param {PointerEvent} start
   */
  startDrag(pane, start) {
    const {left, width} = pane.getBoundingClientRect();
    const line = left + width * this.split.valueAsNumber / 100;
    const movesLine = this.root.matches('.sliding') && Math.abs(start.clientX - line) < GRIP;
    followDrag(start, (event, last) => {
      if (movesLine) {
        this.split.valueAsNumber = 100 * (event.clientX - left) / width;
        this.moveLine();
      } else {
        this.pan(last.clientX - event.clientX, last.clientY - event.clientY);
      }
    });
  }

  /** @param {Point} point */
  mark(point) {
    const pixel = {x: Math.floor(point.x), y: Math.floor(point.y)};
    const [before, after, changed] = this.images.map((image) => colourAt(image, pixel));
    if (!before && !after) return;
    this.placeMarker(pixel);
    this.readout.replaceChildren(
        `Pixel ${pixel.x},${pixel.y}`, ...describeColour('before', before),
        ...describeColour('after', after), changed && changed.some(Boolean) ? ' · changed' : '');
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
    this.mark(pixel);
    this.root.scrollIntoView({block: 'nearest'});
  }
}

/** @param {HTMLElement} section One case. */
function addViewers(section) {
  for (const frame of findAll(section, '.frame')) {
    const viewer = new Viewer(/** @type {HTMLDetailsElement} */ (frame));
    for (const cause of findAll(section, `.cause[data-frame="${frame.dataset.frame}"]`)) {
      const [x, y] = numbers(cause.dataset.pixel);
      const onclick = () => viewer.showPixel({x, y});
      findAll(cause, 'p')[0].append(make('button', {textContent: `Show pixel ${x},${y}`, onclick}));
    }
  }
}

// Only then are the images' sizes known.
addEventListener('load', () => findAll(document, 'section').forEach(addViewers));
