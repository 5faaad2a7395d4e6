// What there is to say of a ride besides its times: live updates, alerts, wheelchairs, headways and requests.

/** @import { Leg } from "./api.js" */
import { alertBox } from "./alerts.js";
import { el } from "./dom.js";
import { liveHeading, liveRemark } from "./live.js";
import { count, span } from "./words.js";

const requests = { phone_ahead: "Phone ahead", tell_driver: "Tell the driver" };

/** @param {Leg} ride */
export function remarks(ride) {
  const { headway_seconds, boarding, alighting, alerts = [] } = ride;
  const notes = [
    access(ride),
    headway_seconds && `About every ${span(Math.ceil(headway_seconds / 60))}, so times may vary`,
    boarding && `${requests[boarding]} to get on`,
    alighting && `${requests[alighting]} to get off`,
  ];
  return [liveRemark(ride), ...alerts.map(alertBox), ...notes.filter(Boolean).map((note) => el("p", {}, `${note}`))];
}

/** Tells what is known of the vehicle from what is known of the two stops. @param {Leg} ride */
function access({ wheelchair, wheelchair_vehicle, wheelchair_boarding, wheelchair_alighting }) {
  if (wheelchair !== "unknown") return wheelchair && "Accessible by wheelchair";
  const [on, off] = [wheelchair_boarding, wheelchair_alighting].map((stop) => stop === "unknown");
  const stops = on && off ? "the two stops" : on ? "the first stop" : off && "the last stop";
  if (wheelchair_vehicle === "accessible") return `The vehicle is accessible. Nothing is known of ${stops}`;
  return stops
    ? `Nothing is known of the vehicle's access, or of ${stops}`
    : "The stops are accessible. Nothing is known of the vehicle";
}

/** Sums up the rides of a journey: how late it arrives, its alerts, and what is known for a wheelchair. @param {Leg[]} legs */
export function notesOn(legs) {
  const alerts = new Set(legs.flatMap((leg) => leg.alerts ?? []).map((alert) => JSON.stringify(alert))).size;
  const notes = [liveHeading(legs), alerts > 0 && el("span", { class: "alerts" }, count(alerts, "alert")), accessOfAll(legs)];
  const given = notes.filter(Boolean);
  return given.length > 0 && el("small", { class: "notes" }, ...given.flatMap((note, i) => [i > 0 && " · ", note]));
}

/** @param {Leg[]} legs */
function accessOfAll(legs) {
  const rides = legs.filter((leg) => leg.wheelchair);
  if (rides.every((ride) => ride.wheelchair === "accessible")) return rides.length > 0 && "Accessible by wheelchair";
  if (rides.every((ride) => ride.wheelchair_vehicle === "accessible")) return "Accessible vehicles; some stops unknown";
  return "Not all vehicles are known to be accessible";
}
