// The stops around the middle of the map, which appear once it is close enough to tell them apart.

/** @import { Place } from "../api.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Sketch } from "./sketch.js" */
import * as api from "../api.js";
import { nameOf, pointText, positionOf } from "../words.js";

const most = 400;
/** Stops show when a pixel is at most this many metres, and each has this many pixels to itself. */
const [widestScale, leastRoom] = [12, 4000];
const pauseMs = 150;

export class Stops {
  /** @type {Place[]} */
  #places = [];
  #near = "";
  #next = api.latest();

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.redraw = redraw;
  }

  /** @param {Sketch} sketch @param {Camera} camera */
  draw(sketch, camera) {
    if (camera.metresPerPixel > widestScale) return;
    this.#load(pointText(camera.position(camera.middle)));
    const inView = this.#places.flatMap((place) => {
      const position = positionOf(place);
      return position && camera.sees(camera.pixel(position)) ? [{ position, name: nameOf(place) }] : [];
    });
    // When nearly all that came are in view, some that are in view did not come.
    if (inView.length > Math.min((camera.width * camera.height) / leastRoom, 0.6 * most)) return;
    for (const { position, name } of inView) {
      sketch.dot(position, 2.5, "#ffffff", "#6b7686", 1.5);
      sketch.names.add(position, name, "stop");
    }
  }

  /** Waits until the map is at rest. @param {string} near */
  async #load(near) {
    if (near === this.#near) return;
    this.#near = near;
    const signal = this.#next();
    await new Promise((wake) => setTimeout(wake, pauseMs));
    const places = await api.stops({ near, limit: `${most}` }, signal).catch(() => undefined); // the old ones stay
    if (!places) return;
    // In a fixed order, the same names win room wherever the middle is: those with the most lines.
    this.#places = places.sort((a, b) => (b.lines?.length ?? 0) - (a.lines?.length ?? 0) || (`${a.id}` < `${b.id}` ? -1 : 1));
    this.redraw();
  }
}
