// Journeys on the map: rides in their lines' colours, walks dotted, and cycled legs dashed.

/** @import { Journey, Leg } from "../api.js" */
/** @import { Sketch } from "./sketch.js" */
import { colourOf, plateOf, rimOf } from "../lines.js";
import { nameOf, positionOf } from "../words.js";
import { apart } from "./camera.js";

/** A ride shorter than this on the screen has no room for its line's name. */
const leastPixels = 60;
const longestName = 12;

/** Draws a journey that is not the chosen one: dashed, lest it pass for a river. @param {Sketch} sketch @param {Journey} journey */
export function drawFaintly(sketch, { legs }) {
  for (const { mode, path = [] } of legs) sketch.stroke(path, "#8b8b8b", 3, mode === "walk" ? [0, 6] : [7, 6]);
}

/** @param {Sketch} sketch @param {Journey} journey */
export function drawJourney(sketch, { legs }) {
  const rides = legs.filter((leg) => leg.mode === "ride");
  for (const { mode, path = [] } of legs) {
    sketch.stroke(path, "#ffffff", 9);
    sketch.keepClear(path);
    if (mode === "walk") sketch.stroke(path, "#1d2733", 4, [0, 7]);
    if (mode === "bicycle") sketch.stroke(path, "#1d2733", 3.5, [8, 7]);
  }
  for (const { path = [], line } of rides) {
    sketch.stroke(path, rimOf(line), 7);
    sketch.stroke(path, colourOf(line), 5.5);
  }
  for (const ride of rides) drawStops(sketch, ride);
  for (const ride of rides) drawName(sketch, ride);
}

/** @param {Sketch} sketch @param {Leg} ride */
function drawStops(sketch, { from, to, line, calls = [] }) {
  for (const { stop } of calls) {
    const position = positionOf(stop);
    if (position && sketch.camera.metresPerPixel < 20) sketch.dot(position, 2.5, "#ffffff", colourOf(line), 1.5);
  }
  for (const stop of [from, to]) {
    const position = positionOf(stop);
    if (!position) continue;
    sketch.dot(position, 5, "#ffffff", "#1d2733", 2.5);
    sketch.names.add(position, nameOf(stop), "journey");
  }
}

/** @param {Sketch} sketch @param {Leg} ride */
function drawName(sketch, { path = [], line }) {
  const pixels = path.map((position) => sketch.camera.pixel(position));
  const lengths = pixels.slice(1).map((pixel, i) => apart(pixels[i], pixel));
  let left = lengths.reduce((sum, length) => sum + length, 0) / 2;
  if (2 * left < leastPixels || !line?.name) return;
  let i = 0;
  for (; left > lengths[i]; i++) left -= lengths[i];
  const [a, b, share] = [pixels[i], pixels[i + 1], left / lengths[i]];
  const halfway = sketch.camera.position([a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]);
  const name = line.name.length > longestName ? `${line.name.slice(0, longestName - 1)}…` : line.name;
  sketch.plate(halfway, name, { ...plateOf(line), half: 9, corner: 5 });
}
