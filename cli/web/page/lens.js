// Zooming and panning. A lens only sets variables, by which page.css places what the panes hold.

import {clamp, followDrag, make} from './dom.js';

/** @typedef {{x: number, y: number}} Point In pixels of the picture, from its top left. */

const MAX_ZOOM = 64;
// A pinch on a touchpad comes as many small turns of the wheel, where this much is a factor of e.
const TURN_UNIT = 100;
const MAX_TURN = 30; // A mouse's notch is larger. With this, two or three of them double the zoom.
const CLICK_SLACK = 4; // In pixels of the screen: a longer move is a drag.

export class Lens {
  /**
   * @param {HTMLElement} root
   * @param {HTMLElement[]} panes Within it. They have one size, and all show the same place.
   */
  constructor(root, panes) {
    this.root = root;
    this.panes = panes;
    this.width = 1;
    this.height = 1;
    /** @type {Point} The point that is in the middle of each pane. */
    this.centre = {x: 0, y: 0};
    this.zoom = 1;
    this.isFitted = true;
    /** A zoom that fits and magnifies is a multiple of this, so that pixels look even. */
    this.zoomStep = 1;
    this.zoomLabel = make('output', {className: 'zoom'});
    root.classList.add('lens');
    for (const pane of panes) pane.append(make('div', {className: 'marker'}));
    new ResizeObserver(() => this.isFitted && this.fit()).observe(panes[0]);
  }

  /**
   * @param {HTMLElement} pane
   * @param {MouseEvent} event
   * @returns {Point} The point under the pointer.
   */
  pointAt(pane, event) {
    const {left, top, width, height} = pane.getBoundingClientRect();
    return {
      x: this.centre.x + (event.clientX - left - width / 2) / this.zoom,
      y: this.centre.y + (event.clientY - top - height / 2) / this.zoom,
    };
  }

  /**
   * @param {HTMLElement} pane
   * @param {MouseEvent} event
   * @returns {Point} The pixel under the pointer.
   */
  pixelAt(pane, event) {
    const {x, y} = this.pointAt(pane, event);
    return {x: Math.floor(x), y: Math.floor(y)};
  }

  /**
   * A drag pans, and a click or a tap chooses a pixel.
   * @param {HTMLElement} pane
   * @param {(pixel: Point) => void} choose
   * @param {(start: PointerEvent) => boolean} takesDrag May use a drag for something else.
   */
  followPointer(pane, choose, takesDrag = () => false) {
    let moved = 0;
    pane.addEventListener('pointerdown', (start) => {
      moved = takesDrag(start) ? Infinity : 0;
      if (moved !== 0) return;
      followDrag(start, (event, last) => {
        const [right, down] = [last.clientX - event.clientX, last.clientY - event.clientY];
        moved += Math.hypot(right, down);
        if (moved > CLICK_SLACK) this.pan(right, down);
      });
    });
    pane.addEventListener('click', (event) => {
      if (moved <= CLICK_SLACK) choose(this.pixelAt(pane, event));
    });
  }

  /** @param {Point} pixel */
  placeMarker(pixel) {
    this.root.classList.add('marked');
    this.setVariables({'marked-x': pixel.x, 'marked-y': pixel.y});
  }

  /**
   * @param {number} width
   * @param {number} height
   * @returns {number} The zoom that fits them in a pane.
   */
  zoomToFit(width, height) {
    const zoom = Math.min(this.panes[0].clientWidth / width, this.panes[0].clientHeight / height);
    return Math.min(zoom < 1 ? zoom || 1 : zoom - zoom % this.zoomStep, MAX_ZOOM);
  }

  fit() {
    this.show({x: this.width / 2, y: this.height / 2}, this.zoomToFit(this.width, this.height));
    this.isFitted = true;
    this.root.classList.add('fitted');
  }

  /** @param {number[]} box Left, top, width and height. An empty one stands for the whole. */
  showBox([x, y, width, height]) {
    if (width === 0) return this.fit();
    this.show({x: x + width / 2, y: y + height / 2}, this.zoomToFit(width + 2, height + 2));
  }

  /**
   * @param {number} factor
   * @param {Point} anchor The point that stays where it is.
   */
  zoomBy(factor, anchor = this.centre) {
    this.zoomTo(2 ** Math.round(Math.log2(this.zoom * factor)), anchor);
  }

  /**
   * @param {HTMLElement} pane
   * @param {WheelEvent} event
   */
  zoomByWheel(pane, event) {
    event.preventDefault();
    const turn = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : MAX_TURN);
    const factor = Math.exp(-clamp(turn, -MAX_TURN, MAX_TURN) / TURN_UNIT);
    this.zoomTo(this.zoom * factor, this.pointAt(pane, event));
  }

  /**
   * @param {number} wanted
   * @param {Point} anchor
   */
  zoomTo(wanted, anchor) {
    const zoom = clamp(wanted, Math.min(1, this.zoomToFit(this.width, this.height)), MAX_ZOOM);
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
    this.root.classList.remove('fitted');
    this.setVariables({...this.centre, zoom: this.zoom});
    this.root.classList.toggle('magnified', this.zoom >= 1);
    this.zoomLabel.textContent = `${Math.round(this.zoom * 100)}%`;
  }

  /** @param {Record<string, number | string>} variables For the style sheets. */
  setVariables(variables) {
    for (const [name, value] of Object.entries(variables)) {
      this.root.style.setProperty(`--${name}`, `${value}`);
    }
  }
}
