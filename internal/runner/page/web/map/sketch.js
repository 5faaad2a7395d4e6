// Marks on one frame of the map, placed by position. Names come last, where they cover nothing that matters.

/** @import { Position } from "../api.js" */
/** @import { Camera, Pixel } from "./camera.js" */

/** @typedef {[left: number, top: number, right: number, bottom: number]} Box */
/** @typedef {{at: Pixel, text: string, rank: keyof typeof labelStyles}} Label */

const labelStyles = {
  major: { font: "600 12px system-ui, sans-serif", colour: "#1d2733", gap: 10, air: 1 },
  minor: { font: "11px system-ui, sans-serif", colour: "#667181", gap: 7, air: 8 },
};
const widestLabel = 200;

export class Sketch {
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
    pen.lineCap = pen.lineJoin = "round";
    pen.textBaseline = "middle";
  }

  /** @param {Position[][]} lines */
  #trace(lines) {
    const path = new Path2D();
    for (const line of lines) {
      for (const [i, position] of line.entries()) path[i === 0 ? "moveTo" : "lineTo"](...this.camera.pixel(position));
    }
    return path;
  }

  /** @param {Position[]} line @param {string} colour @param {number} width @param {number[]} dashes */
  stroke(line, colour, width, dashes = []) {
    Object.assign(this.pen, { strokeStyle: colour, lineWidth: width });
    this.pen.setLineDash(dashes);
    this.pen.stroke(this.#trace([line]));
    this.pen.setLineDash([]);
  }

  /** @param {Position[][]} rings @param {string} colour */
  fill(rings, colour) {
    this.pen.fillStyle = colour;
    this.pen.fill(this.#trace(rings), "evenodd");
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

  /** @param {Position[]} line */
  keepClear(line) {
    this.#clear.addPath(this.#trace([line]));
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
      const { font, colour } = labelStyles[rank];
      Object.assign(pen, { font, textAlign: "left", fillStyle: colour, strokeStyle: "#ffffffe0", lineWidth: 3.5 });
      const room = this.#room({ at, text, rank }, Math.min(pen.measureText(text).width, widestLabel));
      if (!room) continue;
      pen.strokeText(text, room[0], (room[1] + room[3]) / 2, widestLabel);
      pen.fillText(text, room[0], (room[1] + room[3]) / 2, widestLabel);
      this.#taken.push(room);
      written.add(text);
    }
  }

  /** Returns a free box beside a place. A major name may cover a line, if it must. @param {Label} label @param {number} width */
  #room({ at: [x, y], rank }, width) {
    const { gap, air } = labelStyles[rank];
    const [right, left, centred] = [x + gap, x - gap - width, x - width / 2];
    const free = [box(right, y, width), box(left, y, width), box(centred, y - gap - 11, width), box(centred, y + gap + 11, width)]
      .filter((a) => this.camera.sees([a[0], a[1]]) && this.camera.sees([a[2], a[3]]))
      .filter((a) => !this.#taken.some((b) => a[0] - air < b[2] && b[0] < a[2] + air && a[1] - air < b[3] && b[1] < a[3] + air));
    return free.find((a) => !this.#crossed(a)) ?? (rank === "major" ? free[0] : undefined);
  }

  /** Reports whether a line that is kept clear runs through a box. @param {Box} box */
  #crossed([left, top, right, bottom]) {
    let crossed = false;
    this.pen.save();
    this.pen.resetTransform(); // which would move the line, and not the point
    this.pen.lineWidth = bottom - top;
    for (let x = left; x <= right && !crossed; x += 10) crossed = this.pen.isPointInStroke(this.#clear, x, (top + bottom) / 2);
    this.pen.restore();
    return crossed;
  }
}

/** Returns the box of a name. @param {number} left @param {number} middle @param {number} width @returns {Box} */
const box = (left, middle, width) => [left, middle - 7, left + width, middle + 7];
