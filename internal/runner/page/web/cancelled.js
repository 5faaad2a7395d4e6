// The rides that the timetable would have offered, and live updates have taken away. They must not just vanish.

/** @import { Leg, Parameters } from "./api.js" */
/** @import { Context } from "./answer.js" */
import { alertBox } from "./alerts.js";
import * as api from "./api.js";
import { el } from "./dom.js";
import { badge } from "./lines.js";
import { clock, nameOf } from "./words.js";

/**
 * Plans by the timetable alone, and looks up what has become of each ride.
 * @param {Parameters} question @param {Context} context @returns {Promise<Node[]>}
 */
export async function cancellations(question, { info, signal }) {
  if (question.live === "false" || !info.live?.some((source) => source.in_force)) return [];
  const { journeys } = await api.plan({ ...question, live: "false", paths: "false" }, signal);
  const rides = journeys.flatMap(({ legs }) => legs.filter((leg) => leg.mode === "ride"));
  const distinct = [...new Map(rides.map((ride) => [`${ride.trip} ${ride.trip_start}`, ride])).values()];
  const notices = await Promise.all(distinct.map(async (ride) => loss(ride, await api.run(ride, signal))));
  return notices.flat();
}

/** @param {Leg} ride as it is scheduled @param {Leg} run all of it, as it is now */
function loss(ride, run) {
  const passed = [ride.from, ride.to].filter(({ id }) => {
    const calls = run.calls?.filter((call) => call.stop.id === id) ?? [];
    return calls.length > 0 && calls.every((call) => call.skipped);
  });
  if (!run.cancelled && passed.length === 0) return [];
  const fate = run.cancelled ? "is cancelled" : `does not stop at ${passed.map(nameOf).join(" or ")}`;
  const which = [badge(ride.line), ` at ${clock(ride.departure)} from ${nameOf(ride.from)} `, el("b", {}, fate)];
  return [el("div", { class: "notice warning cancelled" }, ...which, ...(run.alerts ?? []).map(alertBox))];
}
