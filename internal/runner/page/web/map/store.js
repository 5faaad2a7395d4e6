// What has come for each tile of the map, and the requests for more.

/** @import { Camera } from "./camera.js" */

/** @typedef {{level: number, column: number, row: number}} Tile */

/** A picture takes a megabyte. */
const kept = 160;
/** Tiles share the server's turns and the browser's connections with the searches. */
const atOnce = 3;
const retryMs = 10_000;

/** Returns "zoom/x/y". The map repeats to the east and the west. @param {Tile} tile */
const nameOf = ({ level, column, row }) => `${level}/${column & (2 ** level - 1)}/${row}`;

/** Returns the tile that holds another, some levels up. @param {Tile} tile @param {number} up @returns {Tile} */
export const above = ({ level, column, row }, up) => ({ level: level - up, column: column >> up, row: row >> up });

/** @template Content */
export class Store {
  /** @type {Map<string, Content>} the least recently used first */
  #contents = new Map();
  /** @type {Set<string>} */
  #loading = new Set();
  /** @type {Set<string>} not asked for again for a while */
  #failed = new Set();

  /** @param {(name: string) => Promise<Content>} fetch @param {() => void} redraw */
  constructor(fetch, redraw) {
    this.fetch = fetch;
    this.redraw = redraw;
  }

  get busy() {
    return this.#loading.size > 0;
  }

  /** @param {Tile} tile */
  get(tile) {
    const name = nameOf(tile);
    const content = this.#contents.get(name);
    this.#contents.delete(name);
    if (content) this.#contents.set(name, content);
    return content;
  }

  /** @param {Tile} tile */
  hasFailed(tile) {
    return this.#failed.has(nameOf(tile));
  }

  /** Each tile that comes redraws the map, which asks for the next that is still in view. @param {Tile} tile */
  async want(tile) {
    const name = nameOf(tile);
    if (this.#contents.has(name) || this.#loading.has(name) || this.#failed.has(name) || this.#loading.size >= atOnce) return;
    this.#loading.add(name);
    try {
      this.#contents.set(name, await this.fetch(name));
    } catch {
      this.#failed.add(name);
      setTimeout(() => this.#failed.delete(name), retryMs);
    }
    this.#loading.delete(name);
    for (const oldest of [...this.#contents.keys()].slice(0, -kept)) this.#contents.delete(oldest);
    this.redraw();
  }
}

/**
 * Returns the tiles in view, from the middle outward. A screen too large for the tiles that are kept gets wider ones.
 * @param {Camera} camera @param {number} level @returns {Tile[]}
 */
export function inView(camera, level) {
  const n = 2 ** level;
  const [x, y, across, down] = [camera.x, camera.y, camera.width / 2 / camera.scale, camera.height / 2 / camera.scale].map(
    (v) => v * n,
  );
  const tiles = [];
  for (let row = Math.max(Math.floor(y - down), 0); row < Math.min(y + down, n); row++) {
    for (let column = Math.floor(x - across); column < x + across; column++) tiles.push({ level, column, row });
  }
  if (tiles.length > kept / 2) return inView(camera, level - 1);
  const away = (/** @type {Tile} */ tile) => Math.hypot(tile.column + 0.5 - x, tile.row + 0.5 - y);
  return tiles.sort((a, b) => away(a) - away(b));
}
