// The view of journeys between two places.

/** @import { Journey, Parameters } from "./api.js" */
/** @import { Answer } from "./answer.js" */
/** @import { Scene } from "./map/map.js" */
import { bothWays, hint, locate, saving } from "./answer.js";
import * as api from "./api.js";
import { itinerary } from "./itinerary.js";
import { capital, clock, minutesBetween, positionOf, span } from "./words.js";

/**
 * @param {Parameters} question @param {AbortSignal} signal @param {(scene: Scene) => void} show is called for each later choice
 * @returns {Promise<Answer>}
 */
export async function plan(question, signal, show) {
  const { free, restricted, shown } = await bothWays(api.plan, question, signal);
  const { journeys, reason = "nothing was found" } = shown;
  const status = compare(free.journeys, restricted.journeys, question.arrive_by === "true");
  if (!journeys[0]?.legs.length) {
    const [from, to] = await Promise.all([locate(question.from, signal), locate(question.to, signal)]);
    const why = journeys.length > 0 ? "you are there already" : `no journey: ${reason}`;
    return { status: [hint(`${capital(why)}.`), ...status], scene: { from, to } };
  }
  /** @param {Journey} chosen @returns {Scene} */
  const scene = (chosen) => ({
    from: positionOf(chosen.legs[0].from),
    to: positionOf(chosen.legs[chosen.legs.length - 1].to),
    journey: chosen,
    others: journeys.filter((journey) => journey !== chosen),
  });
  return {
    status,
    results: itinerary(journeys, question.at, (chosen) => show(scene(chosen))),
    scene: scene(journeys[0]),
    lines: journeys.flatMap(({ legs }) => legs.flatMap((leg) => leg.line ?? [])),
  };
}

/**
 * Compares the best times of the two lists: the earliest arrival or, when arriving by a time, the latest departure.
 * @param {Journey[]} free @param {Journey[]} restricted @param {boolean} arriveBy
 */
function compare(free, restricted, arriveBy) {
  if (free.length === 0 || free[0].legs.length === 0) return [];
  if (restricted.length === 0)
    return [saving("Only unrestricted walking gets you there", "Short transfers alone do not join these places.")];
  /** @param {Journey[]} journeys */
  const best = (journeys) => {
    const times = journeys.map((j) => (arriveBy ? j.departure : j.arrival)).sort((a, b) => Date.parse(a) - Date.parse(b));
    return times[arriveBy ? times.length - 1 : 0];
  };
  const [ours, theirs] = [best(free), best(restricted)];
  const minutes = arriveBy ? minutesBetween(theirs, ours) : minutesBetween(ours, theirs);
  if (minutes <= 0) return [hint("On this trip, restricting walking costs no time.")];
  const detail = `You can ${arriveBy ? "leave" : "arrive"} at ${clock(ours)} with it, and at ${clock(theirs)} without.`;
  return [saving(`Unrestricted walking saves ${span(minutes)}`, detail)];
}
