// The view of journeys between two places.

/** @import { Parameters } from "./api.js" */
/** @import { Answer, Context } from "./answer.js" */
import { fromAddress } from "./address.js";
import { hint, inRidersWords, parametersOf } from "./answer.js";
import * as api from "./api.js";
import { cancellations } from "./cancelled.js";
import { blame, fastest, saving } from "./compare.js";
import { JourneyList } from "./list.js";

/** Under a notice that blames the options, a walk all the way is still listed if it takes no longer than this. */
const fairWalkSeconds = 3600;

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

  const blamed = blame(best, question, context);
  const journeys = first.journeys.filter(
    (journey) => !blamed || journey.rides > 0 || journey.duration_seconds <= fairWalkSeconds,
  );
  const status = [...lost, ...(blamed ? [blamed] : saving(best, question))];
  if (!journeys[0]?.legs.length) {
    context.actions.offerLines([]);
    const why =
      journeys.length > 0 ? "You are there already" : `No journey: ${inRidersWords(first.reason ?? "nothing was found")}`;
    return { status: first.journeys.length > journeys.length ? status : [hint(`${why}.`), ...status], urgent: true };
  }
  const list = new JourneyList(question.at, page, context);
  return { status, results: list.element, scene: list.open({ ...first, journeys }, cursor, chosen) };
}
