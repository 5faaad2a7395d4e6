// The server's routes, and the parts of their answers that the page reads. openapi.json has the rest.

/** @typedef {[lon: number, lat: number]} Position */
/** @typedef {{id?: string, name?: string, long_name?: string, agency?: string, color?: string, text_color?: string, vehicle?: string}} Line */
/**
 * @typedef {object} Place
 * @property {string} kind
 * @property {string} [id]
 * @property {string} [name]
 * @property {string} [platform]
 * @property {string} [code]
 * @property {string} [street] of a point
 * @property {number} [lat]
 * @property {number} [lon]
 * @property {Line[]} [lines]
 * @property {string} [hint]
 */
/** @typedef {{stop: Place, arrival: string, departure: string, skipped?: boolean}} Call */
/** @typedef {{departure: string, arrival: string, duration_seconds: number}} Period */
/** @typedef {Period & {rides: number, walk_seconds: number, bicycle_seconds?: number, legs: Leg[]}} Journey */
/** @typedef {Period & Ride & OnStreets & {mode: "walk" | "bicycle" | "ride", from: Place, to: Place, path?: Position[]}} Leg */
/** @typedef {{turn: string, bearing?: number, way: string, street?: string, entrance?: string, distance_metres: number, path_index: number}} Step */
/** @typedef {{header?: string, description?: string, effect?: string, url?: string, start?: string, end?: string}} Alert */
/** @typedef {"accessible" | "unknown"} Accessibility */
/**
 * @typedef {object} OnStreets
 * @property {number} [distance_metres]
 * @property {number} [ascent_metres]
 * @property {number} [descent_metres]
 * @property {Step[]} [steps]
 * @property {string[]} [wheelchair_unchecked]
 */
/**
 * @typedef {object} Ride
 * @property {Line} [line]
 * @property {string} [trip]
 * @property {string} [service_date]
 * @property {string} [trip_start]
 * @property {string} [trip_short_name]
 * @property {string} [towards]
 * @property {boolean} [cancelled]
 * @property {Alert[]} [alerts]
 * @property {number} [stops]
 * @property {Call[]} [calls]
 * @property {boolean} [stay_seated]
 * @property {number} [headway_seconds]
 * @property {"phone_ahead" | "tell_driver"} [boarding]
 * @property {"phone_ahead" | "tell_driver"} [alighting]
 * @property {Accessibility} [wheelchair]
 * @property {Accessibility} [wheelchair_vehicle]
 * @property {Accessibility} [wheelchair_boarding]
 * @property {Accessibility} [wheelchair_alighting]
 * @property {string} [scheduled_departure] only if a live update is about the run
 * @property {string} [scheduled_arrival]
 * @property {boolean} [departure_unknown]
 * @property {boolean} [arrival_unknown]
 * @property {boolean} [added]
 */
/** @typedef {{journeys: Journey[], reason?: string, earlier?: string, later?: string}} Plan */
/** @typedef {{geometry: {coordinates: Position[][][]}, properties: {within_seconds: number, window_seconds?: number, percentile?: number}}} Area */
/**
 * @typedef {object} Info
 * @property {string} name
 * @property {string} zone
 * @property {string} start
 * @property {string} first_date
 * @property {string} last_date
 * @property {boolean} has_streets
 * @property {string[]} travellers
 * @property {{feed: string, in_force: boolean, age_seconds?: number}[]} [live]
 * @property {string[]} attribution
 * @property {string} [basemap]
 * @property {string} [basemap_attribution]
 * @property {[west: number, south: number, east: number, north: number]} [bounds]
 */
/** @typedef {{streets: {name: string, main: boolean, path: Position[]}[], stations: Place[]}} Names */
/** @typedef {Record<string, string>} Parameters */

/** Twice the server's own default limit, so that a busy server can say so first. */
const patienceSeconds = 20;
/** For alerts. */
const language = navigator.languages.join();

/** A request that the server refused, or never answered. */
export class Problem extends Error {
  /** @param {{error: string, code?: string, field?: string, suggestions?: Place[]}} body @param {boolean} refused the question is at fault */
  constructor(body, refused = false) {
    super(body.error);
    this.refused = refused;
    this.code = body.code;
    this.field = body.field;
    this.suggestions = body.suggestions ?? [];
  }
}

/**
 * Returns the whole body of an answer. Paths are relative, so that the page also works under a proxy's prefix.
 * @param {string} path @param {Parameters} parameters @param {AbortSignal} [signal]
 */
async function get(path, parameters, signal) {
  const deadline = AbortSignal.timeout(1000 * patienceSeconds);
  /** @returns {never} */
  const unanswered = () => {
    const error = deadline.aborted ? `the server has not answered in ${patienceSeconds} seconds` : "the server cannot be reached";
    throw new Problem({ error });
  };
  const options = { signal: AbortSignal.any(signal ? [signal, deadline] : [deadline]) };
  const response = await fetch(`${path}?${new URLSearchParams(parameters)}`, options).catch(unanswered);
  const body = await response.blob().catch(unanswered);
  if (response.ok) return body;
  const problem = await new Response(body).json().catch(() => undefined);
  if (typeof problem?.error === "string") throw new Problem(problem, response.status === 400);
  throw new Problem({ error: `the server answered with status ${response.status}` });
}

/** @param {string} path @param {Parameters} parameters @param {AbortSignal} [signal] */
const json = async (path, parameters, signal) => JSON.parse(await (await get(path, parameters, signal)).text());

/** @param {AbortSignal} [signal] @returns {Promise<Info>} */
export const info = (signal) => json("v1/info", {}, signal);

/** @param {Parameters} parameters @param {AbortSignal} signal @returns {Promise<Plan>} */
export const plan = (parameters, signal) => json("v1/plan", { ...parameters, language }, signal);

/** @param {Parameters} parameters @param {AbortSignal} signal @returns {Promise<Plan>} */
export const route = (parameters, signal) => json("v1/route", { ...parameters, paths: "false" }, signal);

/** @param {Leg} ride @param {AbortSignal} signal @returns {Promise<Leg>} its whole run, as it is now */
export const run = ({ trip = "", service_date = "", trip_start = "" }, signal) =>
  json("v1/trip", { trip, date: service_date, start: trip_start, paths: "false", language }, signal);

/** @returns {Promise<Line[]>} */
export const lines = async () => (await json("v1/lines", {})).lines;

/** @param {Parameters} parameters @param {AbortSignal} signal @returns {Promise<Area[]>} the largest first */
export const areas = async (parameters, signal) =>
  (await json("v1/isochrone", { ...parameters, format: "geojson" }, signal)).features;

/** @param {Parameters} parameters @param {AbortSignal} signal @returns {Promise<Place[]>} */
export const stops = async (parameters, signal) => (await json("v1/stops", parameters, signal)).stops;

/** @param {Parameters} parameters @param {AbortSignal} signal @returns {Promise<Place[]>} */
export const suggestions = async (parameters, signal) => (await json("v1/places", parameters, signal)).places;

/**
 * Reads a text as any search would. A board of departures is the answer that names the place.
 * @param {string} from @param {AbortSignal} [signal] @returns {Promise<Place>}
 */
export const place = async (from, signal) => (await json("v1/departures", { from, at: "00:00", limit: "1" }, signal)).from;

/** @param {string} tile as "zoom/x/y" */
export const streets = async (tile) => createImageBitmap(await get("v1/streets", { tile }));

/** @param {string} tile @returns {Promise<Names>} */
export const names = (tile) => json("v1/names", { tile });

/** Returns a function that gives a new signal and aborts the one before, so that only the latest request counts. */
export function latest() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
