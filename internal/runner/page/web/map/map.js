// The map: a canvas that shows a scene over the streets.

/** @import { Journey, Position } from "../api.js" */
/** @import { Pixel } from "./camera.js" */
import { distance } from "../words.js";
import { apart, Camera, clamp } from "./camera.js";
import { listen } from "./gestures.js";
import { Ground } from "./ground.js";
import { drawFaintly, drawJourney } from "./journey.js";
import { Sketch } from "./sketch.js";

/** @typedef {"from" | "to"} Pin */
/** @typedef {"fit" | "keep"} Framing whether the map fits a scene, or stays as it is if that shows it well */
/**
 * @typedef {object} Scene
 * @property {Position} [from]
 * @property {Position} [to]
 * @property {{position: Position, text: string, choose: () => void}[]} [marks] places to choose among
 * @property {Journey} [journey]
 * @property {Journey[]} [others]
 * @property {{rings: Position[][], colour: string}[]} [areas] each is drawn over those before
 */

/** @type {{pin: Pin, letter: string}[]} */
const pins = [
  { pin: "from", letter: "A" },
  { pin: "to", letter: "B" },
];
/** How near a pin a finger may land and still hold it, in pixels. */
const grip = 18;
/** An answer that spans fewer pixels than this cannot be read. */
const leastExtent = 200;

export class StreetMap {
  camera = new Camera();
  /** @type {Scene} */
  #scene = {};
  /** @type {Ground | undefined} until the map is opened */
  #ground;
  #frame = 0;

  /** @param {HTMLCanvasElement} canvas @param {(position: Position, pin?: Pin) => void} chosen is told of clicks, and of pins put down */
  constructor(canvas, chosen) {
    this.canvas = canvas;
    this.chosen = chosen;
  }

  /**
   * Starts the map. One that is never opened stays blank.
   * @param {[number, number, number, number]} bounds @param {string} [basemap] the address of its tiles
   */
  open([west, south, east, north], basemap) {
    this.#ground = new Ground(basemap, () => this.#redraw());
    this.#measure();
    this.camera.fit([
      [west, south],
      [east, north],
    ]);
    new ResizeObserver(() => this.#measure()).observe(this.canvas);
    listen(this);
  }

  /** @param {Scene} scene @param {Framing} framing */
  show(scene, framing) {
    this.#scene = scene;
    const { from, to, journey, areas = [], marks = [] } = scene;
    const paths = journey?.legs.flatMap((leg) => leg.path ?? []) ?? [];
    const answer = [...paths, ...(areas[0]?.rings.flat() ?? []), ...marks.map((mark) => mark.position)];
    const all = [from, to, ...answer].filter((position) => position !== undefined);
    const hidden = all.some((position) => !this.camera.sees(this.camera.pixel(position)));
    const fitsAnswer = answer.length > 0 && (framing === "fit" || hidden || this.camera.extent(all) < leastExtent);
    // Pins alone may be far off the streets, by mistake, and the map follows only a single one.
    if (fitsAnswer || (hidden && all.length === 1)) this.camera.fit(all);
    this.#redraw();
  }

  /** Brings the scene back into view, if the map's new size has cut it off. */
  reframe() {
    this.#measure();
    this.show(this.#scene, "keep");
  }

  /** @param {Position[]} positions */
  look(positions) {
    this.camera.fit(positions);
    this.#redraw();
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.camera.pan(dx, dy);
    this.#redraw();
  }

  /** @param {number} levels @param {Pixel} [pivot] */
  zoomBy(levels, pivot) {
    this.camera.zoomBy(levels, pivot);
    this.#redraw();
  }

  /** @param {Pixel} pixel */
  pinAt(pixel) {
    return pins.findLast(({ pin }) => this.#scene[pin] && apart(this.camera.pixel(this.#scene[pin]), pixel) < grip)?.pin;
  }

  /** @param {Pin} pin @param {Pixel} pixel */
  movePin(pin, pixel) {
    this.#scene = { ...this.#scene, [pin]: this.camera.position(pixel) };
    this.#redraw();
  }

  /** @param {Pixel} pixel @param {Pin} [pin] */
  choose(pixel, pin) {
    const mark = this.#scene.marks?.find(({ position }) => apart(this.camera.pixel(position), pixel) < grip);
    if (mark && !pin) mark.choose();
    else this.chosen(this.camera.position(pixel), pin);
  }

  #measure() {
    Object.assign(this.camera, { width: this.canvas.clientWidth, height: this.canvas.clientHeight });
    this.#redraw();
  }

  #redraw() {
    if (!this.#ground) return;
    this.canvas.ariaBusy = "true";
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
      this.canvas.ariaBusy = `${this.#ground?.busy}`;
    });
  }

  #draw() {
    const [{ canvas, camera }, { journey, others = [], areas = [], marks = [] }] = [this, this.#scene];
    const [pen, density] = [canvas.getContext("2d"), clamp(devicePixelRatio, 1, 2)];
    if (!pen) return;
    [canvas.width, canvas.height] = [Math.round(camera.width * density), Math.round(camera.height * density)]; // also clears it
    pen.scale(density, density);

    const sketch = new Sketch(pen, camera);
    sketch.names.reserve([camera.width - 50, 0, camera.width, 86]); // the buttons that zoom
    for (const { rings, colour } of areas) sketch.fill(rings, colour);
    this.#ground?.draw(sketch, camera, density);
    for (const other of others) drawFaintly(sketch, other);
    if (journey) drawJourney(sketch, journey);
    for (const { pin, letter } of pins) {
      const [position, ground] = [this.#scene[pin], getComputedStyle(canvas).getPropertyValue(`--${pin}`)];
      if (position) sketch.plate(position, letter, { ground, ink: "#ffffff", half: 11, corner: 11 });
    }
    for (const { position, text } of marks.toReversed()) {
      sketch.plate(position, text, { ground: "#1d2733", ink: "#ffffff", half: 11, corner: 5 });
    }
    drawScale(sketch, camera);
    sketch.names.write();
  }
}

/** Draws a bar of a round length in the lower left corner. @param {Sketch} sketch @param {Camera} camera */
function drawScale(sketch, camera) {
  const most = 60 * camera.metresPerPixel;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
  const [start, end] = [0, metres / camera.metresPerPixel].map((x) => camera.position([12 + x, camera.height - 12]));
  sketch.stroke([start, end], "#566273", 2);
  sketch.keepClear([start, end]);
  sketch.names.add(end, distance(metres), "journey");
}
