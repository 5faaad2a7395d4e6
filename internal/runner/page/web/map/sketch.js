// Marks on one frame of the map, placed by position. Names come last, where they cover nothing that matters.

/** @import { Position } from "../api.js" */
/** @import { Camera, Pixel } from "./camera.js" */

/** @typedef {[left: number, top: number, right: number, bottom: number]} Box */

const labelStyles = {
  major: { font: "600 12px system-ui, sans-serif", colour: "#1d2733", gap: 10, air: 1 },
  minor: { font: "11px system-ui, sans-serif", colour: "#667181", gap: 7, air: 8 },
};
const widestLabel = 200;

export class Sketch {
  /** @type {{at: Pixel, text: string, rank: keyof typeof labelStyles}[]} */
  #labels = [];
  /** @type {Box[]} */
  #taken = [];

  /** @param {CanvasRenderingContext2D} pen @param {Camera} camera */
  constructor(pen, camera) {
    this.pen = pen;
    this.camera = camera;
    pen.lineCap = pen.lineJoin = "round";
    pen.textBaseline = "middle";
  }

  /** @param {Position[][]} lines */
  #trace(lines) {
    this.pen.beginPath();
    for (const line of lines) {
      for (const [i, position] of line.entries()) this.pen[i === 0 ? "moveTo" : "lineTo"](...this.camera.pixel(position));
    }
  }

  /** @param {Position[]} line @param {string} colour @param {number} width @param {number[]} dashes */
  stroke(line, colour, width, dashes = []) {
    this.#trace([line]);
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    this.pen.setLineDash(dashes);
    this.pen.stroke();
    this.pen.setLineDash([]);
  }

  /** @param {Position[][]} rings @param {string} colour */
  fill(rings, colour) {
    this.#trace(rings);
    this.pen.fillStyle = colour;
    this.pen.fill("evenodd");
  }

  /** @param {Position} position @param {number} radius @param {string} inside @param {string} rim @param {number} width */
  dot(position, radius, inside, rim, width) {
    this.pen.beginPath();
    this.pen.arc(...this.camera.pixel(position), radius, 0, 2 * Math.PI);
    Object.assign(this.pen, { fillStyle: inside, strokeStyle: rim, lineWidth: width });
    this.pen.fill();
    this.pen.stroke();
  }

  /**
   * Draws a short text on a rounded plate, which no name will cover.
   * @param {Position} position @param {string} text @param {{ground: string, ink: string, half: number, corner: number}} style
   */
  plate(position, text, { ground, ink, half, corner }) {
    const [[x, y], pen] = [this.camera.pixel(position), this.pen];
    Object.assign(pen, {
      font: "700 12px system-ui, sans-serif",
      textAlign: "center",
      fillStyle: ground,
      strokeStyle: "#ffffff",
      lineWidth: 4,
    });
    const reach = Math.max(pen.measureText(text).width / 2 + 5, half);
    pen.beginPath();
    pen.roundRect(x - reach, y - half, 2 * reach, 2 * half, corner);
    pen.stroke();
    pen.fill();
    pen.fillStyle = ink;
    pen.fillText(text, x, y + 1);
    this.#taken.push([x - reach, y - half, x + reach, y + half]);
  }

  /** @param {Position} position @param {string} text @param {keyof typeof labelStyles} rank */
  label(position, text, rank) {
    const at = this.camera.pixel(position);
    if (text && this.camera.sees(at)) this.#labels.push({ at, text, rank });
  }

  /** Writes each name once, the major ones first, on whichever side of its place has room. */
  finish() {
    const [pen, written] = [this.pen, new Set()];
    for (const { at, text, rank } of this.#labels.sort((a, b) => a.rank.localeCompare(b.rank))) {
      if (written.has(text)) continue;
      const { font, colour, gap, air } = labelStyles[rank];
      Object.assign(pen, { font, textAlign: "left", fillStyle: colour, strokeStyle: "#ffffffe0", lineWidth: 3.5 });
      const box = this.#room(at, Math.min(pen.measureText(text).width, widestLabel), gap, air);
      if (!box) continue;
      pen.strokeText(text, box[0], (box[1] + box[3]) / 2, widestLabel);
      pen.fillText(text, box[0], (box[1] + box[3]) / 2, widestLabel);
      this.#taken.push(box);
      written.add(text);
    }
  }

  /** @param {Pixel} at @param {number} width @param {number} gap from the place @param {number} air from all else */
  #room([x, y], width, gap, air) {
    const corners = [
      [x + gap, y - 7],
      [x - gap - width, y - 7],
      [x - width / 2, y - gap - 18],
      [x - width / 2, y + gap + 4],
    ];
    return corners
      .map(([left, top]) => /** @type {Box} */ ([left, top, left + width, top + 14]))
      .filter((a) => this.camera.sees([a[0], a[1]]) && this.camera.sees([a[2], a[3]]))
      .find((a) => !this.#taken.some((b) => a[0] - air < b[2] && b[0] < a[2] + air && a[1] - air < b[3] && b[1] < a[3] + air));
  }
}
