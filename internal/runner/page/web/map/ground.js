// What lies under every scene: the operator's basemap, the streets, the stops and their names.

/** @import { Camera } from "./camera.js" */
/** @import { Sketch } from "./sketch.js" */
import * as api from "../api.js";
import { clamp } from "./camera.js";
import { Names } from "./names.js";
import { imageAt, Pictures } from "./pictures.js";
import { Stops } from "./stops.js";

export class Ground {
  /** @param {string | undefined} basemap the address of its tiles @param {() => void} redraw */
  constructor(basemap, redraw) {
    this.basemap = basemap ? new Pictures((tile) => imageAt(basemap, tile), redraw) : undefined;
    this.streets = new Pictures(api.streets, redraw);
    this.names = new Names(api.names, redraw);
    this.stops = new Stops(redraw);
  }

  get busy() {
    return [this.basemap, this.streets, this.names].some((layer) => layer?.busy);
  }

  /** @param {Sketch} sketch @param {Camera} camera @param {number} density the screen's pixels in one of CSS */
  draw(sketch, camera, density) {
    const { pen } = sketch;
    pen.save();
    // The areas of an isochrone are drawn already, and show through. A basemap's tiles are meant for half the size of ours.
    pen.globalCompositeOperation = "multiply";
    this.basemap?.draw(pen, camera, density, Math.round(camera.zoom + 1));
    pen.globalCompositeOperation = "source-over";
    // From afar a street is a faint hair. Close by it is solid, and would outshine a journey.
    pen.globalAlpha = this.basemap ? 0.3 : clamp(1 - (camera.zoom - 10) / 8, 0.55, 1);
    // Tiles are sooner shrunk than stretched, which keeps them sharp.
    this.streets.draw(pen, camera, density, Math.ceil(camera.zoom + Math.log2(density) - 0.2));
    pen.restore();
    this.stops.draw(sketch, camera);
    this.names.draw(sketch, camera, !this.basemap); // which names its own streets
  }
}
