// What there is to say of a ride besides its times: live updates, wheelchairs, headways and requests.

/** @import { Leg } from "./api.js" */
import { el } from "./dom.js";
import { liveHeading, liveRemark } from "./live.js";
import { span } from "./words.js";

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
  return [liveRemark(ride), ...notes.filter(Boolean).map((note) => el("p", {}, `${note}`))];
}

/** Sums up the rides of a journey: how late it arrives, and whether all are known to be accessible. @param {Leg[]} legs */
export function notesOn(legs) {
  const { wheelchair } = legs.find((leg) => leg.wheelchair === "unknown") ?? legs.find((leg) => leg.wheelchair) ?? {};
  const notes = [liveHeading(legs), wheelchair && access[wheelchair]].filter(Boolean);
  return notes.length > 0 && el("small", { class: "notes" }, ...notes.flatMap((note, i) => [i > 0 && " · ", note]));
}
