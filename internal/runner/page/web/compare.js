// What a question's restrictions cost. A plan need not hold the fastest journey, so searches for that one are compared.

/** @import { Journey, Parameters } from "./api.js" */
/** @import { Context } from "./answer.js" */
import { hint, notice } from "./answer.js";
import * as api from "./api.js";
import { button } from "./dom.js";
import { clock, daysBetween, minutesBetween, minutesOf, span, weekdayOf } from "./words.js";

/** @typedef {{free?: Journey, restricted?: Journey, unfiltered?: Journey}} Fastest each is undefined if there is no journey */

/** Filters may double a journey's time and add these minutes, as may an alternative in a plan, before they are blamed. */
const fairCost = 30;

/** Returns the minutes that one journey gains on another. @param {Journey} a @param {Journey} b @param {Parameters} question */
const gain = (a, b, { arrive_by }) =>
  arrive_by ? minutesBetween(b.departure, a.departure) : minutesBetween(a.arrival, b.arrival);

/** Says when a journey arrives or, if that time is given, when it leaves. @param {Journey} journey @param {Parameters} question */
function when(journey, { arrive_by, at }) {
  const time = arrive_by ? journey.departure : journey.arrival;
  return `at ${clock(time)}${daysBetween(at, time) === 0 ? "" : ` on ${weekdayOf(time)}`}`;
}

/**
 * Finds the fastest journey with each kind of walking, and without the filters.
 * @param {Parameters} question @param {Context} context @returns {Promise<Fastest>}
 */
export async function fastest(question, { signal, filters }) {
  /** @param {Parameters} parameters */
  const search = async (parameters) => {
    // Only the search over three criteria can limit walking.
    const { journeys } = await api.route({ ...parameters, algo: parameters.max_walk ? "mc" : "raptor" }, signal);
    return journeys.sort((a, b) => gain(b, a, question)).at(0);
  };
  const rest = Object.entries(question).filter(([name]) => !(name in filters));
  const [free, restricted, unfiltered] = await Promise.all([
    search({ ...question, walking: "unrestricted" }),
    search({ ...question, walking: "restricted" }),
    Object.keys(filters).length > 0 ? search(Object.fromEntries(rest)) : undefined,
  ]);
  return { free, restricted, unfiltered };
}

/**
 * Blames the filters if they leave no journey, or a slower one that has no ride or takes far longer.
 * @param {Fastest} fastest @param {Parameters} question @param {Context} context
 */
export function blame({ free, restricted, unfiltered }, question, { filters, actions }) {
  if (!unfiltered?.rides) return undefined;
  const own = question.walking === "restricted" ? restricted : free;
  const cost = own ? gain(unfiltered, own, question) : Infinity;
  if (cost <= (own?.rides ? minutesOf(unfiltered) + fairCost : 0)) return undefined;
  const without = `Without them you can ${question.arrive_by ? "leave" : "arrive"} ${when(unfiltered, question)}.`;
  return notice(
    "warning",
    own ? `Your options cost ${span(cost)}` : "Your options leave no journey",
    `In force: ${Object.values(filters).join(" · ")}. ${without}`,
    button("action", actions.clearFilters, "Clear these options"),
  );
}

/** Says what unrestricted walking gains, which is the point of hubwalk. @param {Fastest} fastest @param {Parameters} question */
export function saving({ free, restricted, unfiltered }, question) {
  if (!free?.legs.length) return [];
  if (!restricted) {
    const which = unfiltered ? "With your options, short" : "Short";
    return [notice("saving", "Only unrestricted walking gets you there", `${which} transfers alone do not join these places.`)];
  }
  const minutes = gain(free, restricted, question);
  if (minutes <= 0) return [hint("On this trip, restricting walking costs no time.")];
  const best = question.arrive_by ? "The latest departure" : "The earliest arrival";
  const detail = `${best} is ${when(free, question)} with it, and ${when(restricted, question)} without.`;
  return [notice("saving", `Unrestricted walking saves ${span(minutes)}`, detail)];
}
