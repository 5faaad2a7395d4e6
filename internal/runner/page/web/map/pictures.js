// A layer of the map that comes as tiles: the streets, or a basemap. Moving the map only copies pictures.

/** @import { Camera } from "./camera.js" */
/** @import { Tile } from "./store.js" */
import { clamp } from "./camera.js";
import { above, inView, Store } from "./store.js";

const maxLevel = 19;
/** How many levels up a wider tile may be, and still stand in for one that has not come. */
const mostUp = 4;

/** Loads a tile as an image, which needs no consent from its server. @param {string} template @param {string} tile */
export async function imageAt(template, tile) {
  const [z, x, y] = tile.split("/");
  const image = new Image();
  image.src = template.replaceAll("{z}", z).replaceAll("{x}", x).replaceAll("{y}", y);
  await image.decode();
  return image;
}

/** @extends {Store<ImageBitmap | HTMLImageElement>} */
export class Pictures extends Store {
  /**
   * @param {CanvasRenderingContext2D} pen @param {Camera} camera @param {number} density the screen's pixels in one of CSS
   * @param {number} level of the tiles to draw
   */
  draw(pen, camera, density, level) {
    for (const tile of inView(camera, clamp(level, 0, maxLevel))) {
      // A basemap may end before the closest zoom.
      this.want(standIns(tile).find((wider) => !this.hasFailed(wider)) ?? tile);
      if (this.#copy(pen, camera, density, tile)) continue;
      for (const quarter of [0, 1, 2, 3]) {
        const [column, row] = [2 * tile.column + (quarter & 1), 2 * tile.row + (quarter >> 1)];
        this.#copy(pen, camera, density, { level: tile.level + 1, column, row });
      }
    }
  }

  /**
   * Draws a tile or, until that comes, its part of a wider one. It reports whether it had either.
   * @param {CanvasRenderingContext2D} pen @param {Camera} camera @param {number} density @param {Tile} tile
   */
  #copy(pen, camera, density, tile) {
    const { level, column, row } = tile;
    // Edges fall on whole pixels of the screen, so that no seam shows.
    const edge = (/** @type {number} */ i, /** @type {number} */ centre, /** @type {number} */ size) =>
      Math.round(((i / 2 ** level - centre) * camera.scale + size / 2) * density) / density;
    const [left, right] = [column, column + 1].map((i) => edge(i, camera.x, camera.width));
    const [top, bottom] = [row, row + 1].map((i) => edge(i, camera.y, camera.height));
    for (const [up, wider] of standIns(tile).entries()) {
      const picture = this.get(wider);
      if (!picture) continue;
      const [side, part] = [picture.width >> up, 2 ** up - 1];
      pen.drawImage(picture, (column & part) * side, (row & part) * side, side, side, left, top, right - left, bottom - top);
      return true;
    }
    return false;
  }
}

/** Returns a tile, and then those that hold it. @param {Tile} tile */
const standIns = (tile) => Array.from({ length: Math.min(tile.level, mostUp) + 1 }, (_, up) => above(tile, up));
