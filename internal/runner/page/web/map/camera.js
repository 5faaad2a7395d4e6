// What part of the Web Mercator map is in view. The map is a unit square, and the view is measured in CSS pixels.

/** @import { Position } from "../api.js" */
/** @typedef {[x: number, y: number]} Pixel */

/** The side of a tile, and of the whole map at zoom 0. */
export const tileSize = 512;
const [minZoom, maxZoom, closestFit] = [1, 18, 16];
const equatorMetres = 40_030_000;

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {Pixel} a @param {Pixel} b */
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @param {Position} position @returns {Pixel} */
function project([lon, lat]) {
  return [0.5 + lon / 360, 0.5 - Math.atanh(Math.sin((clamp(lat, -85, 85) * Math.PI) / 180)) / (2 * Math.PI)];
}

/** Takes a distance across the map the short way round. @param {number} dx */
const shortWay = (dx) => dx - Math.round(dx);

export class Camera {
  x = 0.5;
  y = 0.5;
  zoom = minZoom;
  width = 0;
  height = 0;

  /** The side of the whole map. */
  get scale() {
    return tileSize * 2 ** this.zoom;
  }

  /** @returns {Pixel} */
  get middle() {
    return [this.width / 2, this.height / 2];
  }

  get metresPerPixel() {
    return (equatorMetres * Math.cos((this.position(this.middle)[1] * Math.PI) / 180)) / this.scale;
  }

  /** @param {Position} position @returns {Pixel} */
  pixel(position) {
    const [x, y] = project(position);
    return [this.width / 2 + shortWay(x - this.x) * this.scale, this.height / 2 + (y - this.y) * this.scale];
  }

  /** @param {Pixel} pixel @returns {Position} */
  position([px, py]) {
    const [x, y] = [this.x + (px - this.width / 2) / this.scale, this.y + (py - this.height / 2) / this.scale];
    return [shortWay(x - 0.5) * 360, (Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) * 180) / Math.PI];
  }

  /** @param {Pixel} pixel */
  sees([x, y]) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** Moves the map under the view. @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.x -= dx / this.scale;
    this.y = clamp(this.y - dy / this.scale, 0, 1);
  }

  /** @param {number} levels @param {Pixel} pivot stays where it is */
  zoomBy(levels, [x, y] = this.middle) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.zoom = clamp(this.zoom + levels, minZoom, maxZoom);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** Returns the longer side of the box of some positions, in pixels. @param {Position[]} positions */
  extent(positions) {
    const pixels = positions.map((position) => this.pixel(position));
    return Math.max(...[0, 1].map((axis) => range(pixels.map((pixel) => pixel[axis]))).map(([low, high]) => high - low));
  }

  /** Shows some positions as large as they fit. A single one keeps the zoom. @param {Position[]} positions */
  fit(positions) {
    const points = positions.map(project);
    const [west, east] = range(points.map(([x]) => points[0][0] + shortWay(x - points[0][0])));
    const [north, south] = range(points.map(([, y]) => y));
    [this.x, this.y] = [(west + east) / 2, (north + south) / 2];
    if (points.length === 1) return;
    const room = Math.min((0.8 * this.width) / (east - west), (0.8 * this.height) / (south - north));
    this.zoom = clamp(Math.log2(room / tileSize) || minZoom, minZoom, closestFit);
  }
}

/** @param {number[]} values */
const range = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
