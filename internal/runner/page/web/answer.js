// What the two views have in common: an answer is a status, a list, and a scene for the map.

/** @import { Info, Line, Parameters, Place, Position } from "./api.js" */
/** @import { Child } from "./dom.js" */
/** @import { Pin, Scene } from "./map/map.js" */
import { el } from "./dom.js";

/**
 * @typedef {object} Answer
 * @property {Node[]} status
 * @property {Node} [results]
 * @property {Scene} [scene]
 * @property {boolean} [urgent] the status must be read before anything else can be done
 * @property {Pin} [atFault] the place that has to change
 */
/**
 * What an answer's own controls can do to the rest of the page.
 * @typedef {object} Actions
 * @property {() => void} retry
 * @property {(pin: Pin, place: Place) => void} correct
 * @property {() => void} clearFilters
 * @property {(scene: Scene, choice: Parameters) => void} choose shows a journey on the map, and names it in the address
 * @property {(path: Position[]) => void} look
 * @property {(lines: Line[]) => void} offerLines
 */
/** @typedef {{info: Info, signal: AbortSignal, actions: Actions, filters: Parameters}} Context filters has the words for each */

/** @param {string} text */
export const hint = (text) => el("p", {}, text);

/** @param {"saving" | "warning" | "problem"} kind @param {string} title @param {Child[]} detail */
export const notice = (kind, title, ...detail) => el("p", { class: `notice ${kind}` }, el("strong", {}, title), ...detail);

/** The server speaks to its operator, and the page to a rider. @param {string} text */
export const inRidersWords = (text) => text.replace(/\bthe artifact\b/g, "the timetable");

/**
 * Returns a question as the server takes it. A switch that is off is sent too, since the server may have other defaults.
 * @param {Parameters} question @returns {Parameters}
 */
export function parametersOf({ view, ...question }) {
  return { traveller: "foot", walking: "unrestricted", first_leg: "walk", last_leg: "walk", ...question };
}
