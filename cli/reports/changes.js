// Where the changed pixels of a difference picture lie.

/** @typedef {import('../web/page/lens.js').Point} Point */

/**
 * @typedef {object} Cluster Changed pixels that lie near each other.
 * @property {Point} first The first of them, by rows.
 * @property {number} left
 * @property {number} top
 * @property {number} right Past the last.
 * @property {number} bottom The same.
 */

const CELLS = 48; // Along the longer side. Changes in cells that touch are one cluster.

/**
 * @param {Cluster} cluster
 * @param {Omit<Cluster, 'first'>} other
 */
function enclose(cluster, {left, top, right, bottom}) {
  cluster.left = Math.min(cluster.left, left);
  cluster.top = Math.min(cluster.top, top);
  cluster.right = Math.max(cluster.right, right);
  cluster.bottom = Math.max(cluster.bottom, bottom);
}

/**
 * @param {ImageData} difference Black where nothing changed.
 * @returns {Cluster[]} From the top down.
 */
export function findClusters({width, height, data}) {
  const side = Math.ceil(Math.max(width, height) / CELLS);
  const stride = CELLS + 1; // A column to spare, so that no row touches the next at its end.
  /** @type {Map<number, Cluster>} */
  const cells = new Map();
  for (let y = 0, red = 0; y < height; ++y) {
    for (let x = 0; x < width; ++x, red += 4) {
      if (data[red] === 0) continue;
      const place = Math.floor(y / side) * stride + Math.floor(x / side);
      const pixel = {left: x, top: y, right: x + 1, bottom: y + 1};
      const cell = cells.get(place);
      cell ? enclose(cell, pixel) : cells.set(place, {first: {x, y}, ...pixel});
    }
  }
  const steps = [-stride, 0, stride].flatMap((row) => [row - 1, row, row + 1]);
  const clusters = [];
  for (const [start, cluster] of cells) {
    cells.delete(start);
    const reached = [start];
    for (const place of reached) {
      for (const next of steps.map((step) => place + step)) {
        const cell = cells.get(next);
        if (!cell) continue;
        cells.delete(next);
        enclose(cluster, cell);
        reached.push(next);
      }
    }
    clusters.push(cluster);
  }
  return clusters;
}
