// The page of `gltape view`: which frame and call it shows, by the strip, the keys and the address.

import {clamp, find, findAll, make, numbers, obeyKey} from '../page/dom.js';
import {command, countUpTo, counted, onToggle, readBytes, readLines} from './basics.js';
import {CallList} from './call_list.js';
import {Calls} from './calls.js';
import {readThumbnails} from './figures.js';
import {Film} from './film.js';
import {StateHistory} from './history.js';
import {OutputList, outputsIn} from './outputs.js';
import {PicturePane} from './picture_pane.js';
import {showState} from './state_pane.js';

/**
 * @typedef {object} Frame
 * @property {number} number
 * @property {number} callCount Of those that are listed.
 * @property {Calls} calls
 * @property {Film} film
 * @property {StateHistory} history
 * @property {ImageData[]} thumbnails
 * @property {Map<number, number>} outputs Their numbers, by row.
 */

const ADDRESS_DELAY = 200; // In milliseconds. Browsers refuse changes that come too quickly.
const PAGE_ROWS = 20;
const CHANNELS = ['red', 'green', 'blue', 'alpha'];

/**
 * @param {HTMLElement} button Of the strip.
 * @returns {Promise<Frame>}
 */
async function loadFrame(button) {
  const number = Number(button.dataset.frame);
  const [first, callCount] = numbers(button.dataset.listed);
  const [calls, targets, variables, changes] = await Promise.all(
      ['calls', 'targets', 'variables', 'changes'].map((name) => readLines(name, number)));
  const [textures, patches, ...channels] = await Promise.all(
      ['textures', 'patches', ...CHANNELS].map((name) => readBytes(name, number)));
  return {
    number,
    callCount,
    calls: new Calls(calls, first),
    film: new Film(targets, patches, channels),
    history: new StateHistory(variables, changes),
    thumbnails: readThumbnails(textures),
    outputs: outputsIn(number),
  };
}

/**
 * @param {string | undefined} stretch The first call and a count.
 * @param {number} call
 */
function holdsCall(stretch, call) {
  const [first, count] = numbers(stretch);
  return first <= call && call < first + count;
}

/**
 * @param {Frame} frame
 * @returns {number} The row of its own picture or, with none, of its last output.
 */
function resultOf({outputs}) {
  const rows = [...outputs.keys()];
  return rows.find((row) => outputs.get(row) === 0) ?? rows.pop() ?? Infinity;
}

class TapeViewer {
  constructor() {
    this.strip = findAll(document, 'nav button');
    this.chosen = this.strip[0];
    /** @type {CallList | null} Null while the page has no frame to show. */
    this.list = null;
    this.picture = new PicturePane((position) => this.go(position));
    this.outputs = new OutputList((frame, row) => {
      this.open(find(`nav [data-frame="${frame}"]`), () => row);
    });
    this.addressTimer = 0;
    for (const button of this.strip) button.onclick = () => this.openAtSameDraw(button);
    const slider = /** @type {HTMLInputElement} */ (find('#draws'));
    slider.oninput = () => this.go(this.list?.calls.draws[slider.valueAsNumber - 1] ?? 0);
    find('#next-fault').onclick = () => this.goToNextFault();
    find('#filter').oninput = () => this.refresh();
    onToggle('#defaults', () => this.refresh());
    find('#show-keys').onclick = () => /** @type {any} */ (find('dialog')).showModal();
    addEventListener('keydown', (event) => this.onKey(event));
    addEventListener('hashchange', () => this.followAddress());
    new ResizeObserver(() => this.list?.draw()).observe(find('#list'));
    this.followAddress();
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    const isTyping = target.matches?.('[type=search]') && !/^Arrow(Up|Down)$/.test(event.key);
    const isPressing = target.matches?.('button, a') && event.key === 'Enter';
    if (isTyping && event.key === 'Escape') find('#list').focus();
    if (isTyping || isPressing || find('dialog[open]')) return;
    if (event.shiftKey && event.key.startsWith('Arrow')) {
      return obeyKey(event, {
        'ArrowLeft': () => this.pin(this.picture.besidePinned(-1, 0)),
        'ArrowRight': () => this.pin(this.picture.besidePinned(1, 0)),
        'ArrowUp': () => this.pin(this.picture.besidePinned(0, -1)),
        'ArrowDown': () => this.pin(this.picture.besidePinned(0, 1)),
      });
    }
    const press = (/** @type {string} */ selector) => () => find(selector).click();
    obeyKey(event, {
      'ArrowLeft': () => this.stepDraw(-1),
      'ArrowRight': () => this.stepDraw(1),
      'ArrowUp': () => this.list?.step(-1),
      'ArrowDown': () => this.list?.step(1),
      'PageUp': () => this.list?.step(-PAGE_ROWS),
      'PageDown': () => this.list?.step(PAGE_ROWS),
      'Home': () => this.go(0),
      'End': () => this.go(Infinity),
      'Enter': () => this.list?.toggleFold(),
      '[': () => this.stepFrame(-1),
      ']': () => this.stepFrame(1),
      '/': () => find('#search').focus(),
      'f': () => find('#filter').focus(),
      'Escape': () => this.pin(null),
      'd': press('#only-draws'),
      'e': press('#next-fault'),
      'o': () => this.outputs.goToNext(),
      'h': press('#highlight'),
      'a': press('#alpha'),
      'z': press('#show-draw'),
      '+': press('#zoom-in'),
      '=': press('#zoom-in'),
      '-': press('#zoom-out'),
      '0': press('#fit'),
      '?': press('#show-keys'),
    });
  }

  /** @param {number} row */
  go(row) {
    if (!this.list) return;
    const {frame} = this.list;
    const position = clamp(row, 0, frame.calls.length - 1);
    this.outputs.select(frame.number, position);
    this.picture.select(frame, position);
    this.list.select(position);
    showState(frame, this.list.selected(), position);
    const {pinned} = this.picture;
    const place = frame.calls.isOutput(position) ? `output=${frame.outputs.get(position)}` :
                                                   `call=${frame.calls.numbers[position]}`;
    this.setAddress(`frame=${frame.number}&${place}` +
        (pinned ? `&pixel=${pinned.x},${pinned.y}` : ''));
  }

  refresh() {
    if (this.list) this.go(this.list.position);
  }

  /** @param {import('../page/lens.js').Point | null} pixel */
  pin(pixel) {
    this.picture.pinned = pixel;
    this.picture.pointed = null;
    this.refresh();
  }

  /** @param {number} direction */
  stepDraw(direction) {
    if (!this.list) return;
    const {calls: {draws}, position} = this.list;
    const next = direction > 0 ? countUpTo(draws, position) : countUpTo(draws, position - 1) - 1;
    this.go(draws[next] ?? direction * Infinity);
  }

  goToNextFault() {
    if (!this.list) return;
    const {calls: {faults}, position} = this.list;
    if (faults.length > 0) this.go(faults[countUpTo(faults, position) % faults.length]);
  }

  /** @param {number} direction Past the frames whose calls were left out. */
  stepFrame(direction) {
    const listed = this.strip.filter((button) => button.dataset.listed || button === this.chosen);
    const next = listed[listed.indexOf(this.chosen) + direction];
    if (next) this.openAtSameDraw(next);
  }

  /** @param {HTMLElement} button */
  openAtSameDraw(button) {
    const draw = this.list ? this.list.calls.draws.indexOf(this.list.position) : -1;
    this.open(button, (frame) => frame.calls.draws[draw] ?? resultOf(frame));
  }

  /**
   * @param {HTMLElement} button
   * @param {(frame: Frame) => number} choose Gives the position.
   */
  async open(button, choose) {
    this.choose(button);
    const number = Number(button.dataset.frame);
    if (!button.dataset.listed) return this.showLeftOut('frame', number, button);
    if (this.list?.frame.number !== number) {
      document.body.setAttribute('aria-busy', 'true');
      const frame = await loadFrame(button).catch((error) => `${error}`);
      if (button !== this.chosen) return; // Another was chosen meanwhile.
      if (typeof frame === 'string') return this.showMessage(`This frame cannot be read: ${frame}`);
      this.showMessage();
      this.list = new CallList(frame, (position) => this.go(position));
      const {length} = frame.calls.faults;
      Object.assign(find('#next-fault'), {hidden: !length, textContent: counted(length, 'fault')});
    }
    this.go(choose(this.list.frame));
  }

  /** @param {HTMLElement} button */
  choose(button) {
    this.chosen.removeAttribute('aria-current');
    this.chosen.tabIndex = -1; // The strip is one stop for the Tab key.
    this.chosen = button;
    button.tabIndex = 0;
    button.setAttribute('aria-current', 'true');
    button.scrollIntoView({block: 'nearest', inline: 'nearest'});
  }

  /** @param {(Node | string)[]} parts In place of a frame. With none, a frame is shown again. */
  showMessage(...parts) {
    this.list = null;
    document.body.removeAttribute('aria-busy');
    find('#message').replaceChildren(...parts);
    find('#message').hidden = parts.length === 0;
    find('main').hidden = parts.length !== 0;
  }

  /**
   * @param {'frame' | 'call'} unit
   * @param {number} number
   * @param {HTMLElement} [button] Of its frame, if the strip has that.
   */
  showLeftOut(unit, number, button) {
    this.choose(button ?? make('button', {}));
    const range = unit === 'call' ? `${number}-` : `${number}`;
    const frame = unit === 'call' && button ? `--frames ${button.dataset.frame} ` : '';
    this.showMessage(
        button?.querySelector('img')?.cloneNode() ?? '',
        make('p', {}, `This page leaves out ${unit} ${number}. To see it:`,
            command('view', `${frame}--${unit}s ${frame ? range : number}`)));
    this.setAddress(`${unit}=${number}`);
  }

  /** @param {string} fragment */
  setAddress(fragment) {
    clearTimeout(this.addressTimer);
    const replace = () => history.replaceState(null, '', `#${fragment}`);
    this.addressTimer = setTimeout(replace, ADDRESS_DELAY);
  }

  followAddress() {
    clearTimeout(this.addressTimer);
    const address = new URLSearchParams(location.hash.slice(1));
    const [frame, call, output] =
        ['frame', 'call', 'output'].map((key) => parseInt(`${address.get(key)}`));
    const [x, y] = numbers(`${address.get('pixel')}`);
    if (Number.isInteger(x) && Number.isInteger(y)) this.picture.pinned = {x, y};
    if (call >= 0) {
      const button = this.strip.find((each) => holdsCall(each.dataset.calls, call));
      if (!button || !holdsCall(button.dataset.listed, call)) {
        return this.showLeftOut('call', call, button);
      }
      return this.open(button, ({calls}) => calls.rowOf(call));
    }
    const listed = find(`.outputs[data-of="${frame}"] [data-output="${output}"]`) ??
        find(`.outputs [data-frame="${frame}"][data-output="${output}"]`);
    if (listed) return listed.click();
    const button = frame >= 0 ? this.strip.find((each) => each.dataset.frame === `${frame}`) :
                                this.strip[0];
    return button ? this.open(button, resultOf) : this.showLeftOut('frame', frame);
  }
}

new TapeViewer();
