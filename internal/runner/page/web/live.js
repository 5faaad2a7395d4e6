// What live updates say of a ride and of a journey, and when they are missing.

/** @import { Info, Leg, Parameters } from "./api.js" */
import { notice } from "./answer.js";
import { el } from "./dom.js";
import { clock, minutesBetween, span } from "./words.js";

/** Live times that are older than this are said to be so. */
const freshSeconds = 180;

/** Warns if a source of live updates has failed. @param {Parameters} question @param {Info} info */
export function liveNotice(question, { live = [] }) {
  if (question.live === "false") return [];
  const missing = live.filter((source) => !source.in_force);
  if (missing.length > 0) {
    const which = missing.length < live.length ? ` for ${missing.map((source) => source.feed).join(", ")}` : "";
    return [notice("warning", `Live times are missing${which}`, "The timetable stands in, without delays or cancellations.")];
  }
  const age = Math.max(...live.map((source) => source.age_seconds ?? 0));
  return age > freshSeconds
    ? [notice("warning", `Live times are ${span(Math.floor(age / 60))} old`, "No newer ones have come.")]
    : [];
}

/** Returns the minutes by which a ride leaves and arrives late. Each is undefined if no update tells it. @param {Leg} ride */
function delaysOf(ride) {
  const { scheduled_departure: departure, scheduled_arrival: arrival } = ride;
  return {
    leaves: departure && !ride.departure_unknown ? minutesBetween(departure, ride.departure) : undefined,
    arrives: arrival && !ride.arrival_unknown ? minutesBetween(arrival, ride.arrival) : undefined,
  };
}

/** @param {number} minutes */
const lateness = (minutes) => (minutes === 0 ? "on time" : `${span(Math.abs(minutes))} ${minutes > 0 ? "late" : "early"}`);

/** A journey is as late as its last ride arrives. @param {Leg[]} legs */
export function liveHeading(legs) {
  const delays = legs.filter((leg) => leg.mode === "ride").map(delaysOf);
  const last = delays.at(-1)?.arrives;
  if (last !== undefined) return el("span", { class: last ? "late" : "live" }, `Live: arrives ${lateness(last)}`);
  const partly = delays.some(({ leaves, arrives }) => (leaves ?? arrives) !== undefined);
  return partly ? el("span", {}, "Live times for part of the way") : undefined;
}

/** @param {Leg} ride */
export function liveRemark(ride) {
  const { leaves, arrives } = delaysOf(ride);
  const apart = [leaves !== undefined && `leaves ${lateness(leaves)}`, arrives !== undefined && `arrives ${lateness(arrives)}`];
  const parts = [
    ...(leaves !== undefined && leaves === arrives ? [lateness(leaves)] : apart),
    leaves && `planned for ${clock(ride.scheduled_departure ?? "")}`,
    ride.added && "an extra run",
  ].filter(Boolean);
  return parts.length > 0 ? el("p", { class: leaves || arrives ? "late" : "live" }, `Live: ${parts.join(", ")}`) : undefined;
}
