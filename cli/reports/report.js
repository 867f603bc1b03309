// Turns the three pictures of each frame in a report into a viewer: zoom, pan, slider and values.

const MAX_ZOOM = 64;
const PIXEL_ZOOM = 16;
const KEY_STEP = 40; // In pixels of the screen.
const GRIP = 12; // How near to the slider's line a drag moves it, in the same unit.

/** @typedef {{x: number, y: number}} Point */

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function findAll(parent, selector) {
  return /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * @param {string | undefined} text Numbers with commas between them.
 * @returns {number[]}
 */
function numbers(text) {
  return (text || '').split(',').map(Number);
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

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
  const swatch = make('span', {className: 'swatch'});
  if (colour) swatch.style.background = `rgb(${colour.join()})`;
  return [swatch, ` ${label} ${colour ? colour.join(', ') : 'outside'}`];
}

class Viewer {
  /** @param {HTMLDetailsElement} root */
  constructor(root) {
    this.root = root;
    this.images = [...root.querySelectorAll('img')];
    this.panes = findAll(root, '.pane');
    this.width = Math.max(1, ...this.images.map((image) => image.naturalWidth));
    this.height = Math.max(1, ...this.images.map((image) => image.naturalHeight));
    /** @type {Point} The point of the frame that is in the middle of each pane. */
    this.centre = {x: 0, y: 0};
    this.zoom = 1;
    this.isFitted = true;
    this.zoomLabel = make('output', {className: 'zoom'});
    this.readout = make('output', {
      className: 'readout',
      textContent: 'Point for pixel values. Drag to pan. Double-click or Ctrl+wheel to zoom.',
    });
    this.split = make('input', {type: 'range', className: 'split', step: '0.1', title: 'Slider'});
    this.split.addEventListener('input', () => this.draw());
    this.setVariables({aspect: this.width / this.height});
    this.addControls();
    for (const pane of this.panes) this.listenTo(pane);
    this.setSliding(false);
    new ResizeObserver(() => this.isFitted && this.fit()).observe(this.panes[0]);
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
        button('changes', 'Changes', () => this.showChanges()));
    findAll(this.root, '.panes')[0].before(toolbar);
    this.root.append(this.split, this.readout);
    this.root.classList.add('viewer');

    for (const image of this.images) image.style.setProperty('--width', `${image.naturalWidth}`);
    const [, after, difference] = this.images;
    const backdrop = /** @type {HTMLImageElement} */ (after.cloneNode());
    difference.before(Object.assign(backdrop, {className: 'backdrop', alt: ''}));
    for (const pane of this.panes) pane.append(make('div', {className: 'marker'}));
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
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      'ArrowLeft': () => this.pan(-KEY_STEP, 0),
      'ArrowRight': () => this.pan(KEY_STEP, 0),
      'ArrowUp': () => this.pan(0, -KEY_STEP),
      'ArrowDown': () => this.pan(0, KEY_STEP),
      '+': () => this.zoomBy(2),
      '-': () => this.zoomBy(1 / 2),
      '0': () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  /**
   * @param {HTMLElement} pane
   * @param {PointerEvent} start
   */
  startDrag(pane, start) {
    if (start.button !== 0) return;
    const {left, width} = pane.getBoundingClientRect();
    const line = left + width * this.split.valueAsNumber / 100;
    const movesLine = this.root.matches('.sliding') && Math.abs(start.clientX - line) < GRIP;
    let last = start;
    const drag = new AbortController();
    addEventListener('pointermove', (event) => {
      if (movesLine) {
        this.split.valueAsNumber = 100 * (event.clientX - left) / width;
        this.draw();
      } else {
        this.pan(last.clientX - event.clientX, last.clientY - event.clientY);
      }
      last = event;
    }, {signal: drag.signal});
    for (const end of ['pointerup', 'pointercancel']) {
      addEventListener(end, () => drag.abort(), {signal: drag.signal});
    }
  }

  /**
   * @param {HTMLElement} pane
   * @param {MouseEvent} event
   * @returns {Point} The point of the frame under the pointer.
   */
  pointAt(pane, event) {
    const {left, top, width, height} = pane.getBoundingClientRect();
    return {
      x: this.centre.x + (event.clientX - left - width / 2) / this.zoom,
      y: this.centre.y + (event.clientY - top - height / 2) / this.zoom,
    };
  }

  /** @param {Point} point */
  mark(point) {
    const pixel = {x: Math.floor(point.x), y: Math.floor(point.y)};
    const [before, after, changed] = this.images.map((image) => colourAt(image, pixel));
    if (!before && !after) return;
    this.root.classList.add('marked');
    this.setVariables({'marked-x': pixel.x, 'marked-y': pixel.y});
    this.readout.replaceChildren(
        `Pixel ${pixel.x},${pixel.y}`, ...describeColour('before', before),
        ...describeColour('after', after), changed && changed.some(Boolean) ? ' · changed' : '');
  }

  /** @param {boolean} sliding */
  setSliding(sliding) {
    this.root.classList.toggle('sliding', sliding);
    const [side, slider] = findAll(this.root, 'button');
    side.setAttribute('aria-pressed', `${!sliding}`);
    slider.setAttribute('aria-pressed', `${sliding}`);
    if (this.isFitted) this.fit();
  }

  /**
   * @param {number} width
   * @param {number} height
   * @returns {number} The zoom that fits them in a pane: whole from 1 up, for pixels of one size.
   */
  zoomToFit(width, height) {
    const zoom = Math.min(this.panes[0].clientWidth / width, this.panes[0].clientHeight / height);
    return Math.min(zoom < 1 ? zoom || 1 : Math.floor(zoom), MAX_ZOOM);
  }

  fit() {
    this.show({x: this.width / 2, y: this.height / 2}, this.zoomToFit(this.width, this.height));
    this.isFitted = true;
  }

  showChanges() {
    const [x, y, width, height] = numbers(this.root.dataset.box);
    if (width === 0) return this.fit();
    this.show({x: x + width / 2, y: y + height / 2}, this.zoomToFit(width + 2, height + 2));
  }

  /** @param {Point} pixel */
  showPixel(pixel) {
    this.root.open = true;
    this.show({x: pixel.x + 0.5, y: pixel.y + 0.5}, PIXEL_ZOOM);
    this.mark(pixel);
    this.root.scrollIntoView({block: 'nearest'});
  }

  /**
   * @param {number} factor
   * @param {Point} anchor The point that stays where it is.
   */
  zoomBy(factor, anchor = this.centre) {
    const least = Math.min(1, this.zoomToFit(this.width, this.height));
    const zoom = clamp(2 ** Math.round(Math.log2(this.zoom * factor)), least, MAX_ZOOM);
    const ratio = this.zoom / zoom;
    this.show({
      x: anchor.x + (this.centre.x - anchor.x) * ratio,
      y: anchor.y + (this.centre.y - anchor.y) * ratio,
    }, zoom);
  }

  /**
   * @param {number} right In pixels of the screen.
   * @param {number} down
   */
  pan(right, down) {
    const {centre, zoom} = this;
    this.show({x: centre.x + right / zoom, y: centre.y + down / zoom}, zoom);
  }

  /**
   * @param {Point} centre
   * @param {number} zoom
   */
  show(centre, zoom) {
    this.centre = {x: clamp(centre.x, 0, this.width), y: clamp(centre.y, 0, this.height)};
    this.zoom = zoom;
    this.isFitted = false;
    this.draw();
  }

  draw() {
    this.setVariables({...this.centre, zoom: this.zoom, split: `${this.split.value}%`});
    this.root.classList.toggle('magnified', this.zoom >= 1);
    this.zoomLabel.textContent = `${Math.round(this.zoom * 100)}%`;
  }

  /** @param {Record<string, number | string>} variables For report.css. */
  setVariables(variables) {
    for (const [name, value] of Object.entries(variables)) {
      this.root.style.setProperty(`--${name}`, `${value}`);
    }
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
