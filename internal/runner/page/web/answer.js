// What the two views have in common: an answer is a status, a list, and a scene for the map.

/** @import { Line, Parameters, Place, Position } from "./api.js" */
/** @import { Scene } from "./map/map.js" */
import * as api from "./api.js";
import { el } from "./dom.js";
import { describe } from "./lines.js";
import { capital, nameOf, parsePoint, positionOf } from "./words.js";

/** @typedef {{status: Node[], results?: Node, scene: Scene, lines?: Line[]}} Answer */

/** @param {string} text */
export const hint = (text) => el("p", {}, text);

/** Says what unrestricted walking gains, which is the point of hubwalk. @param {string} gain @param {string} detail */
export const saving = (gain, detail) => el("p", { class: "saving" }, el("strong", {}, gain), detail);

/**
 * Asks a question with both kinds of walking. The answer to the kind that it names is the one to show.
 * A switch that is off is sent too, since the server may have other defaults.
 * @template T
 * @param {(parameters: Parameters, signal: AbortSignal) => Promise<T>} ask @param {Parameters} question @param {AbortSignal} signal
 */
export async function bothWays(ask, { view, walking, ...rest }, signal) {
  const [free, restricted] = await Promise.all(
    ["unrestricted", "restricted"].map((kind) => ask({ traveller: "foot", ...rest, walking: kind }, signal)),
  );
  return { free, restricted, shown: walking === "restricted" ? restricted : free };
}

/**
 * Finds where to pin a place that no journey shows.
 * @param {string | undefined} text @param {AbortSignal} signal @returns {Promise<Position | undefined>}
 */
export async function locate(text, signal) {
  if (!text) return undefined;
  return (
    parsePoint(text) ??
    api
      .stops({ near: text, limit: "1" }, signal)
      .then(([stop]) => positionOf(stop))
      .catch(() => undefined)
  );
}

/**
 * Shows why there is no answer and, for a place that is unknown or ambiguous, what it may have meant.
 * @param {unknown} error @param {(field: string, text: string) => void} correct
 */
export function refusal(error, correct) {
  if (!(error instanceof api.Problem)) throw error;
  const [, field, message] = /^(?:invalid query: )?(?:(from|to): )?(?:invalid query: )?(.*)$/s.exec(error.message) ?? [];
  /** @param {Place} place */
  const choice = (place) => {
    const button = el("button", { type: "button", class: "choice" }, ...describe(place));
    const hasNamesakes = error.code === "ambiguous_place" || place.hint;
    button.addEventListener("click", () => correct(field, hasNamesakes ? (place.id ?? "") : nameOf(place)));
    return button;
  };
  const choices = field ? error.suggestions.map(choice) : [];
  const question =
    error.code === "ambiguous_place" ? "Several places have this name. Which is it?" : "No stop has this name. Did you mean:";
  const title = field && el("strong", {}, field === "from" ? "The origin" : "The destination");
  return {
    status: [el("p", { class: "problem" }, title, choices.length > 0 ? question : capital(message))],
    results: el("div", {}, ...choices),
  };
}
