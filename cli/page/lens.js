// Zooming and panning. A lens only sets variables, by which page.css places what the panes hold.

import {clamp, make} from './dom.js';

/** @typedef {{x: number, y: number}} Point In pixels of the picture, from its top left. */

const MAX_ZOOM = 64;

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
