// The view of isochrones: how far one gets from a place.

/** @import { Area, Parameters, Position } from "./api.js" */
/** @import { Answer } from "./answer.js" */
import { bothWays, hint, locate, saving } from "./answer.js";
import * as api from "./api.js";
import { el } from "./dom.js";
import { paint } from "./lines.js";
import { span } from "./words.js";

/** From the longest time to the shortest, as the areas come. They darken in order, so they also read without colour. */
const bands = [
  { within: "60m", colour: "#f6efc0" },
  { within: "45m", colour: "#c6e6b9" },
  { within: "30m", colour: "#8ccfc9" },
  { within: "15m", colour: "#68a6dc" },
];
const kmPerDegree = 111.195;

/** @param {Parameters} question @param {AbortSignal} signal @returns {Promise<Answer>} */
export async function reach(question, signal) {
  const within = bands.map((band) => band.within).join();
  const [{ free, restricted, shown }, from] = await Promise.all([
    bothWays(api.areas, { ...question, within }, signal),
    locate(question.from, signal),
  ]);
  const areas = shown.map((area, i) => ({ rings: area.geometry.coordinates.flat(), colour: bands[i].colour }));
  const legend = shown.map((area, i) =>
    paint(el("li", {}, `Within ${timeOf(area)}`, el("span", {}, sizeOf(area))), bands[i].colour),
  );
  return {
    status: [compare(free, restricted)],
    results: el("ul", { class: "legend" }, ...legend.reverse()),
    scene: { from, areas },
  };
}

/** Tells of the time within which unrestricted walking adds the most ground. @param {Area[]} free @param {Area[]} restricted */
function compare(free, restricted) {
  const gains = free.map((area, i) => squareKm(area) - squareKm(restricted[i]));
  const i = gains.indexOf(Math.max(...gains));
  if (sizeOf(free[i]) === sizeOf(restricted[i])) return hint("From here, restricting walking costs no ground.");
  const detail = `Within ${timeOf(free[i])} you reach ${sizeOf(free[i])} with it, and ${sizeOf(restricted[i])} without.`;
  return saving("Unrestricted walking takes you further", detail);
}

/** @param {Area} area */
const timeOf = (area) => span(area.properties.within_seconds / 60);

/** @param {Area} area */
const sizeOf = (area) => `${squareKm(area).toFixed(1)} km²`;

/** A hole runs against its outline, so it counts as less than nothing. @param {Area} area */
const squareKm = (area) => Math.abs(area.geometry.coordinates.flat().reduce((sum, ring) => sum + enclosed(ring), 0));

/** The shoelace formula, on a map that keeps areas. @param {Position[]} ring */
function enclosed(ring) {
  const flat = ring.map(([lon, lat]) => [
    (((lon - ring[0][0] + 540) % 360) - 180) * Math.cos((lat * Math.PI) / 180),
    lat - ring[0][1],
  ]);
  const twice = flat.slice(1).reduce((sum, [x, y], i) => sum + flat[i][0] * y - x * flat[i][1], 0);
  return (twice / 2) * kmPerDegree ** 2;
}
