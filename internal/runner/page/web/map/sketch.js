// Marks on one frame of the map, placed by position.

/** @import { Position } from "../api.js" */
/** @import { Camera } from "./camera.js" */
import { Lettering } from "./lettering.js";

export class Sketch {
  /** @param {CanvasRenderingContext2D} pen @param {Camera} camera */
  constructor(pen, camera) {
    this.pen = pen;
    this.camera = camera;
    this.names = new Lettering(pen, camera);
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
    this.names.reserve([x - reach, y - half, x + reach, y + half]);
  }

  /** @param {Position[]} line that names keep off */
  keepClear(line) {
    this.names.keepClear(this.#trace([line]));
  }
}
