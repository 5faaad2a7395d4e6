// The names of main streets and stations, which the server chooses for each tile.

/** @import { Names as Content } from "../api.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Sketch } from "./sketch.js" */
import { nameOf, positionOf } from "../words.js";
import { inView, Store } from "./store.js";

/** @extends {Store<Content>} */
export class Names extends Store {
  /** @param {Sketch} sketch @param {Camera} camera @param {boolean} withStreets */
  draw(sketch, camera, withStreets) {
    const tiles = inView(camera, Math.floor(camera.zoom));
    for (const tile of tiles) this.want(tile);
    // In a fixed order, the same names win room wherever the middle is.
    const contents = tiles.sort((a, b) => a.row - b.row || a.column - b.column).flatMap((tile) => this.get(tile) ?? []);
    for (const station of contents.flatMap(({ stations }) => stations)) {
      const position = positionOf(station);
      if (position) sketch.names.add(position, nameOf(station), "station");
    }
    if (!withStreets) return;
    for (const { name, main, path } of contents.flatMap(({ streets }) => streets)) {
      sketch.names.addAlong(path, name, main ? "mainStreet" : "street");
    }
  }
}
