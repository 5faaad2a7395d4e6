// The names on one frame of the map. They are written last, the most important first, where they cover nothing that matters.

/** @import { Position } from "../api.js" */
/** @import { Camera, Pixel } from "./camera.js" */
import { apart } from "./camera.js";

/** @typedef {[left: number, top: number, right: number, bottom: number]} Box */
/** @typedef {{middle: Pixel, angle: number}} Spot where a name could stand */
/** @typedef {{at: Pixel, to?: Pixel, text: string, kind: keyof typeof styles}} Label one along a street has two ends */

/** In order of importance. A name stands `gap` pixels from its place, and `air` from any other. One with a `dot` marks its place. */
const styles = {
  journey: { font: "600 12px", colour: "#1d2733", gap: 13, air: 1, dot: 0 },
  station: { font: "11px", colour: "#3f506b", gap: 7, air: 14, dot: 3 },
  mainStreet: { font: "italic 11px", colour: "#6b6255", gap: 0, air: 10, dot: 0 },
  stop: { font: "11px", colour: "#667181", gap: 7, air: 8, dot: 0 },
  street: { font: "italic 10px", colour: "#756d61", gap: 0, air: 12, dot: 0 },
};
const order = Object.keys(styles);
const [widest, halfHeight] = [220, 7];
/** The share of a name that must lie on its street's straight stretch. */
const leastOnStretch = 0.7;

export class Lettering {
  /** @type {Label[]} */
  #labels = [];
  /** @type {Box[]} */
  #taken = [];
  /** @type {Path2D} the lines that names keep off, if they can */
  #clear = new Path2D();

  /** @param {CanvasRenderingContext2D} pen @param {Camera} camera */
  constructor(pen, camera) {
    this.pen = pen;
    this.camera = camera;
  }

  /** @param {Box} box that no name may cover */
  reserve(box) {
    this.#taken.push(box);
  }

  /** @param {Path2D} path */
  keepClear(path) {
    this.#clear.addPath(path);
  }

  /** @param {Position} position @param {string} text @param {Label["kind"]} kind */
  add(position, text, kind) {
    const at = this.camera.pixel(position);
    if (text && this.camera.sees(at)) this.#labels.push({ at, text, kind });
  }

  /** @param {Position[]} ends @param {string} text @param {Label["kind"]} kind */
  addAlong(ends, text, kind) {
    const [at, to] = ends.map((end) => this.camera.pixel(end)).sort((a, b) => a[0] - b[0]); // so that it reads upright
    this.#labels.push({ at, to, text, kind });
  }

  /** Writes each name once. A journey's may cover its line, if it must. */
  write() {
    const written = new Set();
    for (const label of this.#labels.sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind))) {
      if (written.has(label.text)) continue;
      const { font, air } = styles[label.kind];
      this.pen.font = `${font} system-ui, sans-serif`;
      const width = Math.min(this.pen.measureText(label.text).width, widest);
      const free = spotsOf(label, width).filter((spot) => boxesOf(spot, width).every((box) => this.#isFree(box, air)));
      const clear = free.find((spot) => !boxesOf(spot, width).some((box) => this.#isCrossed(box)));
      const spot = clear ?? (label.kind === "journey" ? free[0] : undefined);
      if (!spot) continue;
      this.#letter(label, spot);
      this.#taken.push(...boxesOf(spot, width));
      written.add(label.text);
    }
  }

  /** @param {Label} label @param {Spot} spot */
  #letter({ at, text, kind }, { middle, angle }) {
    const [pen, { colour, dot }] = [this.pen, styles[kind]];
    pen.save();
    Object.assign(pen, { textAlign: "center", fillStyle: colour, strokeStyle: "#ffffffe0", lineWidth: 3.5 });
    if (dot) {
      pen.strokeRect(at[0] - dot, at[1] - dot, 2 * dot, 2 * dot);
      pen.fillRect(at[0] - dot, at[1] - dot, 2 * dot, 2 * dot);
    }
    pen.translate(...middle);
    pen.rotate(angle);
    pen.strokeText(text, 0, 0, widest);
    pen.fillText(text, 0, 0, widest);
    pen.restore();
  }

  /** @param {Box} a @param {number} air */
  #isFree(a, air) {
    const touches = (/** @type {Box} */ b) => a[0] - air < b[2] && b[0] < a[2] + air && a[1] - air < b[3] && b[1] < a[3] + air;
    return this.camera.sees([a[0], a[1]]) && this.camera.sees([a[2], a[3]]) && !this.#taken.some(touches);
  }

  /** Reports whether a line that is kept clear runs through a box. @param {Box} box */
  #isCrossed([left, top, right, bottom]) {
    this.pen.save();
    this.pen.resetTransform(); // which would move the line, and not the point
    this.pen.lineWidth = 3 * halfHeight;
    const crossed = this.pen.isPointInStroke(this.#clear, (left + right) / 2, (top + bottom) / 2);
    this.pen.restore();
    return crossed;
  }
}

/** Returns the spots beside a place, or along a street, the best first. @param {Label} label @param {number} width @returns {Spot[]} */
function spotsOf({ at: [x, y], to, kind }, width) {
  if (!to) {
    const [across, up] = [styles[kind].gap + width / 2, styles[kind].gap + halfHeight];
    const offsets = [across, -across].map((dx) => [dx, 0]).concat([-up, up].map((dy) => [0, dy]));
    return offsets.map(([dx, dy]) => ({ middle: [x + dx, y + dy], angle: 0 }));
  }
  const [length, angle] = [apart([x, y], to), Math.atan2(to[1] - y, to[0] - x)];
  const shares = [0.5, 0.3, 0.7, 0.15, 0.85].filter((share) => 2 * Math.min(share, 1 - share) * length >= leastOnStretch * width);
  return shares.map((share) => ({ middle: [x + share * (to[0] - x), y + share * (to[1] - y)], angle }));
}

/** Covers a name with a row of squares, which follows it at any angle. @param {Spot} spot @param {number} width @returns {Box[]} */
function boxesOf({ middle, angle }, width) {
  const steps = Math.ceil(width / (2 * halfHeight));
  return Array.from({ length: steps + 1 }, (_, i) => {
    const along = (i / steps - 0.5) * Math.max(width - 2 * halfHeight, 0);
    const [x, y] = [middle[0] + along * Math.cos(angle), middle[1] + along * Math.sin(angle)];
    return [x - halfHeight, y - halfHeight, x + halfHeight, y + halfHeight];
  });
}
