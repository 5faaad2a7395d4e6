// What there is to say of a ride besides its times: live updates, wheelchairs, headways and requests.

/** @import { Leg } from "./api.js" */
import { el } from "./dom.js";
import { clock, minutesBetween, span } from "./words.js";

const requests = { phone_ahead: "Phone ahead", tell_driver: "Tell the driver" };
const access = { accessible: "Accessible by wheelchair", unknown: "Not known to be accessible by wheelchair" };

/** @param {Leg} ride */
export function remarks(ride) {
  const { wheelchair, headway_seconds, boarding, alighting } = ride;
  const notes = [
    wheelchair && access[wheelchair],
    headway_seconds && `About every ${span(Math.ceil(headway_seconds / 60))}, so times may vary`,
    boarding && `${requests[boarding]} to get on`,
    alighting && `${requests[alighting]} to get off`,
  ];
  return [forecast(ride), ...notes.filter(Boolean).map((note) => el("p", {}, `${note}`))];
}

/** Sums up the rides of a journey: the greatest delay, and whether all are known to be accessible. @param {Leg[]} legs */
export function notesOn(legs) {
  const [worst] = legs.flatMap(delaysOf).sort((a, b) => Math.abs(b) - Math.abs(a));
  const { wheelchair } = legs.find((leg) => leg.wheelchair === "unknown") ?? legs.find((leg) => leg.wheelchair) ?? {};
  const live = worst !== undefined && el("span", { class: worst ? "late" : "live" }, `Live: ${lateness(worst)}`);
  if (!live && !wheelchair) return undefined;
  return el("small", { class: "notes" }, live, live && wheelchair && " · ", wheelchair && access[wheelchair]);
}

/** Returns the minutes by which a ride leaves and arrives late, or nothing if no update is about it. @param {Leg} ride */
function delaysOf({ departure, arrival, scheduled_departure, scheduled_arrival }) {
  if (!scheduled_departure || !scheduled_arrival) return [];
  return [minutesBetween(scheduled_departure, departure), minutesBetween(scheduled_arrival, arrival)];
}

/** @param {number} minutes */
const lateness = (minutes) => (minutes === 0 ? "on time" : `${span(Math.abs(minutes))} ${minutes > 0 ? "late" : "early"}`);

/** @param {Leg} ride */
function forecast(ride) {
  if (!ride.scheduled_departure) return undefined;
  const [leaves, arrives] = delaysOf(ride);
  const parts = [
    leaves === arrives ? lateness(leaves) : `leaves ${lateness(leaves)}, arrives ${lateness(arrives)}`,
    leaves !== 0 && `planned for ${clock(ride.scheduled_departure)}`,
    ride.added && "an extra run",
  ];
  return el("p", { class: leaves || arrives ? "late" : "live" }, `Live: ${parts.filter(Boolean).join(", ")}`);
}
