// The view of journeys between two places.

/** @import { Parameters } from "./api.js" */
/** @import { Answer, Context } from "./answer.js" */
import { fromAddress } from "./address.js";
import { hint, inRidersWords, parametersOf } from "./answer.js";
import * as api from "./api.js";
import { cancellations } from "./cancelled.js";
import { blame, fastest, saving } from "./compare.js";
import { el } from "./dom.js";
import { JourneyList } from "./list.js";
import { span } from "./words.js";

/** If the options are to blame for more minutes on foot than this, the journeys are folded away. */
const fairWalk = 60;

/** @param {Parameters} question @param {Context} context @returns {Promise<Answer>} */
export async function plan(question, context) {
  const [parameters, { journey: chosen, cursor }] = [parametersOf(question), fromAddress()];
  /** @param {string} [cursor] */
  const page = (cursor) => api.plan({ ...parameters, ...(cursor && { cursor }) }, context.signal);
  // A plan is worth showing even if what is said around it cannot be had.
  const [first, best, lost] = await Promise.all([
    page(cursor),
    fastest(parameters, context).catch(() => ({})),
    cancellations({ ...parameters, ...(cursor && { cursor }) }, context).catch(() => []),
  ]);

  const [{ journeys, reason = "nothing was found" }, blamed] = [first, blame(best, question, context)];
  const status = [...lost, ...(blamed ? [blamed] : saving(best, question))];
  if (!journeys[0]?.legs.length) {
    context.actions.offerLines([]);
    const why = journeys.length > 0 ? "You are there already" : `No journey: ${inRidersWords(reason)}`;
    return { status: blamed ? status : [hint(`${why}.`), ...status], urgent: true };
  }
  const list = new JourneyList(question.at, page, context);
  const scene = list.open(first, cursor, chosen);
  const leastWalk = Math.min(...journeys.map((journey) => journey.walk_seconds - (journey.bicycle_seconds ?? 0))) / 60;
  if (!blamed || leastWalk <= fairWalk || chosen) return { status, results: list.element, scene };
  const folded = el("summary", { class: "caption" }, `What is left takes ${span(Math.round(leastWalk))} on foot`);
  return { status, results: el("details", {}, folded, list.element), urgent: true };
}
