// The server's routes, and the parts of their answers that the page reads. openapi.json has the rest.

/** @typedef {[lon: number, lat: number]} Position */
/** @typedef {{id?: string, name?: string, color?: string, vehicle?: string}} Line */
/** @typedef {{kind: string, id?: string, name?: string, platform?: string, lat?: number, lon?: number, lines?: Line[], hint?: string}} Place */
/** @typedef {{stop: Place, arrival: string, departure: string, skipped?: boolean}} Call */
/** @typedef {{departure: string, arrival: string, duration_seconds: number}} Period */
/** @typedef {Period & {rides: number, walk_seconds: number, legs: Leg[]}} Journey */
/** @typedef {Period & Ride & {mode: "walk" | "ride", from: Place, to: Place, path?: Position[], distance_metres?: number}} Leg */
/**
 * @typedef {object} Ride
 * @property {Line} [line]
 * @property {string} [headsign]
 * @property {number} [stops]
 * @property {Call[]} [calls]
 * @property {boolean} [stay_seated]
 * @property {number} [headway_seconds]
 * @property {"phone_ahead" | "tell_driver"} [boarding]
 * @property {"phone_ahead" | "tell_driver"} [alighting]
 * @property {"accessible" | "unknown"} [wheelchair]
 * @property {string} [scheduled_departure] only if a live update is about the run
 * @property {string} [scheduled_arrival]
 * @property {boolean} [added]
 */
/** @typedef {{journeys: Journey[], reason?: string}} Plan */
/** @typedef {{geometry: {coordinates: Position[][][]}, properties: {within_seconds: number}}} Area */
/**
 * @typedef {object} Info
 * @property {string} name
 * @property {string} zone
 * @property {string} first_date
 * @property {string} last_date
 * @property {boolean} has_streets
 * @property {string[]} travellers
 * @property {object[]} [live]
 * @property {string[]} attribution
 * @property {[west: number, south: number, east: number, north: number]} [bounds]
 */
/** @typedef {Record<string, string>} Parameters */

/** A request that the server refused, or never answered. */
export class Problem extends Error {
  /** @param {{error: string, code?: string, suggestions?: Place[]}} body */
  constructor(body) {
    super(body.error);
    this.code = body.code;
    this.suggestions = body.suggestions ?? [];
  }
}

/**
 * Paths are relative, so that the page also works under a proxy's prefix.
 * @param {string} path @param {Parameters} parameters @param {AbortSignal} [signal]
 */
async function get(path, parameters, signal) {
  const response = await fetch(`${path}?${new URLSearchParams(parameters)}`, { signal }).catch(() => {
    throw new Problem({ error: "the server cannot be reached" });
  });
  if (!response.ok) {
    throw new Problem(await response.json().catch(() => ({ error: `the server answered with status ${response.status}` })));
  }
  return response;
}

/** @returns {Promise<Info>} */
export async function info() {
  return (await get("v1/info", {})).json();
}

/** @param {Parameters} parameters @param {AbortSignal} signal @returns {Promise<Plan>} */
export async function plan(parameters, signal) {
  return (await get("v1/plan", parameters, signal)).json();
}

/** @param {Parameters} parameters @param {AbortSignal} signal @returns {Promise<Area[]>} the largest first */
export async function areas(parameters, signal) {
  return (await (await get("v1/isochrone", { ...parameters, format: "geojson" }, signal)).json()).features;
}

/** @param {Parameters} parameters @param {AbortSignal} signal @returns {Promise<Place[]>} */
export async function stops(parameters, signal) {
  return (await (await get("v1/stops", parameters, signal)).json()).stops;
}

/** @param {string} tile as "zoom/x/y" */
export async function streets(tile) {
  return createImageBitmap(await (await get("v1/streets", { tile })).blob());
}

/** Returns a function that gives a new signal and aborts the one before, so that only the latest request counts. */
export function latest() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
