// The streets, as tiles that the server draws. Moving the map only copies pictures, whatever the size of the network.

/** @import { Camera } from "./camera.js" */
import * as api from "../api.js";
import { clamp } from "./camera.js";

/** @typedef {{level: number, column: number, row: number}} Tile */

const maxLevel = 19;
/** A tile takes a megabyte. */
const kept = 160;
/** Tiles share the server's turns and the browser's connections with the searches. */
const atOnce = 3;
const retryMs = 5000;

/** The map repeats to the east and the west. @param {Tile} tile */
const nameOf = ({ level, column, row }) => `${level}/${column & (2 ** level - 1)}/${row}`;

export class Streets {
  /** @type {Map<string, ImageBitmap>} the least recently drawn first */
  #pictures = new Map();
  /** @type {Set<string>} */
  #loading = new Set();

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.redraw = redraw;
  }

  get busy() {
    return this.#loading.size > 0;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Camera} camera @param {number} density the screen's pixels in one of CSS */
  draw(pen, camera, density) {
    // Tiles are sooner shrunk than stretched, which keeps them sharp.
    const level = clamp(Math.ceil(camera.zoom + Math.log2(density) - 0.2), 0, maxLevel);
    // From afar a street is a faint hair. Close by it is solid, and would outshine a journey.
    pen.globalAlpha = clamp(1 - (camera.zoom - 10) / 8, 0.55, 1);
    for (const tile of inView(camera, level)) {
      if (!this.#pictures.has(nameOf(tile))) this.#load(nameOf(tile));
      if (this.#copy(pen, camera, density, tile)) continue;
      for (const [east, south] of [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
      ]) {
        this.#copy(pen, camera, density, { level: tile.level + 1, column: 2 * tile.column + east, row: 2 * tile.row + south });
      }
    }
    pen.globalAlpha = 1;
  }

  /**
   * Draws a tile or, until that comes, its part of a wider one. It reports whether it had either.
   * @param {CanvasRenderingContext2D} pen @param {Camera} camera @param {number} density @param {Tile} tile
   */
  #copy(pen, camera, density, { level, column, row }) {
    // Edges fall on whole pixels of the screen, so that no seam shows.
    const edge = (/** @type {number} */ i, /** @type {number} */ centre, /** @type {number} */ size) =>
      Math.round(((i / 2 ** level - centre) * camera.scale + size / 2) * density) / density;
    const [left, right] = [column, column + 1].map((i) => edge(i, camera.x, camera.width));
    const [top, bottom] = [row, row + 1].map((i) => edge(i, camera.y, camera.height));
    for (let up = 0; up <= Math.min(level, 4); up++) {
      const picture = this.#use(nameOf({ level: level - up, column: column >> up, row: row >> up }));
      if (!picture) continue;
      const [side, part] = [picture.width >> up, 2 ** up - 1];
      pen.drawImage(picture, (column & part) * side, (row & part) * side, side, side, left, top, right - left, bottom - top);
      return true;
    }
    return false;
  }

  /** @param {string} name */
  #use(name) {
    const picture = this.#pictures.get(name);
    if (picture && this.#pictures.delete(name)) this.#pictures.set(name, picture);
    return picture;
  }

  /** Each tile that comes redraws the map, which asks for the next that is still in view. @param {string} name */
  async #load(name) {
    if (this.#loading.has(name) || this.#loading.size >= atOnce) return;
    this.#loading.add(name);
    try {
      this.#pictures.set(name, await api.streets(name));
    } catch {
      await new Promise((wake) => setTimeout(wake, retryMs));
    }
    this.#loading.delete(name);
    for (const [oldest, picture] of this.#pictures) {
      if (this.#pictures.size <= kept) break;
      this.#pictures.delete(oldest);
      picture.close();
    }
    this.redraw();
  }
}

/**
 * Returns the tiles in view, from the middle outward. A screen too large for the tiles that are kept gets wider ones.
 * @param {Camera} camera @param {number} level @returns {Tile[]}
 */
function inView(camera, level) {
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
