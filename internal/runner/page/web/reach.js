// The view of isochrones: how far one gets from a place.

/** @import { Area, Parameters, Position } from "./api.js" */
/** @import { Answer, Context } from "./answer.js" */
import { hint, notice, parametersOf } from "./answer.js";
import * as api from "./api.js";
import { el } from "./dom.js";
import { paint } from "./lines.js";
import { clock, span } from "./words.js";

/** From the longest time to the shortest, as the areas come. They darken in order, so they also read without colour. */
const bands = [
  { within: "60m", colour: "#f6efc0" },
  { within: "45m", colour: "#c6e6b9" },
  { within: "30m", colour: "#8ccfc9" },
  { within: "15m", colour: "#68a6dc" },
];
const kmPerDegree = 111.195;
const strandedDetail = "The map joins no street to it, or hardly any. Ground counts only where a ride leads to streets.";

/** @param {Parameters} question @param {Context} context @returns {Promise<Answer>} */
export async function reach(question, { signal }) {
  const within = bands.map((band) => band.within).join();
  const [free, restricted] = await Promise.all(
    ["unrestricted", "restricted"].map((walking) => api.areas({ ...parametersOf(question), walking, within }, signal)),
  );
  const shown = question.walking === "restricted" ? restricted : free;
  const stranded = shown.some(isTiny) && (await isOffTheStreets(question, signal));
  const areas = shown.map((area, i) => ({ rings: area.geometry.coordinates.flat(), colour: bands[i].colour }));
  const legend = shown.map((area, i) =>
    paint(el("li", {}, `Within ${timeOf(area)}`, el("span", {}, sizeOf(area))), bands[i].colour),
  );
  return {
    status: [stranded ? notice("warning", "This place is off the streets", strandedDetail) : compare(free, restricted)],
    results: el(
      "div",
      {},
      el("p", { class: "caption" }, caption(question, shown[0])),
      el("ul", { class: "legend" }, ...legend.reverse()),
    ),
    scene: { areas },
    urgent: stranded,
  };
}

/** Says what the areas mean. @param {Parameters} question @param {Area} area */
function caption({ at, arrive_by }, { properties: { window_seconds, percentile } }) {
  const [verb, preposition, trips] = arrive_by
    ? ["From where you reach A", "by", "arrivals"]
    : ["What you reach from A", "leaving at", "departures"];
  if (!window_seconds) return `${verb} ${preposition} ${clock(at)}`;
  const minutes = `${span(Math.round(window_seconds / 60))} ${arrive_by ? "up to" : "from"} ${clock(at)}`;
  return `${verb} with at least ${percentile}% of the ${trips}, one each minute for ${minutes}`;
}

/** An area has a margin, so even a stop with no street has some. @param {Area} area */
const isTiny = (area) => squareKm(area) < 0.1;

/** Reports whether a walk without any limit leads nowhere. @param {Parameters} question @param {AbortSignal} signal */
async function isOffTheStreets({ from, at, traveller = "foot" }, signal) {
  return (await api.areas({ from, at, traveller, algo: "walk", walking: "unrestricted", within: "15m" }, signal)).every(isTiny);
}

/** Tells of the time within which unrestricted walking adds the most ground. @param {Area[]} free @param {Area[]} restricted */
function compare(free, restricted) {
  const gains = free.map((area, i) => squareKm(area) - squareKm(restricted[i]));
  const i = gains.indexOf(Math.max(...gains));
  if (sizeOf(free[i]) === sizeOf(restricted[i])) return hint("Here, restricting walking costs no ground.");
  const detail = `Within ${timeOf(free[i])} you reach ${sizeOf(free[i])} with it, and ${sizeOf(restricted[i])} without.`;
  return notice("saving", "Unrestricted walking takes you further", detail);
}

/** @param {Area} area */
const timeOf = (area) => span(area.properties.within_seconds / 60);

/** @param {Area} area */
const sizeOf = (area) => (isTiny(area) ? "next to none" : `${squareKm(area).toFixed(1)} km²`);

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
