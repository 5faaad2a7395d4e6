// The heading of a journey: its times, its lines, and what a rider should know before choosing it.

/** @import { Journey, Leg } from "./api.js" */
import { el } from "./dom.js";
import { badge } from "./lines.js";
import { notesOn } from "./remarks.js";
import { clock, count, daysBetween, minutesBetween, minutesOf, span, weekdayOf } from "./words.js";

/** A leg on the streets that is shorter than this is not worth a mention. */
const leastSeconds = 30;

/** @param {Journey} journey @param {string} at the time asked for */
export function summary({ departure, arrival, rides, legs }, at) {
  const shown = legs.filter((leg) => leg.mode === "ride" || leg.duration_seconds >= leastSeconds || rides === 0);
  /** @param {Leg["mode"]} mode @param {string} words */
  const total = (mode, words) => {
    const minutes = shown.reduce((sum, leg) => sum + (leg.mode === mode ? minutesOf(leg) : 0), 0);
    return minutes > 0 && `${span(minutes)} ${words}`;
  };
  const changes = rides > 1 ? count(rides - 1, "change") : rides === 1 && "direct";
  return [
    el("b", {}, ...dated(departure, at), " – ", ...dated(arrival, at)),
    el("b", {}, span(minutesBetween(departure, arrival))),
    el("span", { class: "chain" }, ...shown.flatMap((leg, i) => link(leg, shown[i - 1]))),
    el("small", {}, [changes, total("bicycle", "by bicycle"), total("walk", "on foot")].filter(Boolean).join(", ")),
    notesOn(legs),
  ];
}

/** Gives the weekday of a time on another day than the one asked for. @param {string} time @param {string} at */
const dated = (time, at) => [clock(time), daysBetween(at, time) !== 0 && el("sup", {}, ` ${weekdayOf(time)}`)];

/** Staying seated is no change, and shows only if the line's name changes. @param {Leg} leg @param {Leg} [before] */
function link(leg, before) {
  if (leg.stay_seated) return leg.line?.name === before?.line?.name ? [] : ["as", badge(leg.line)];
  if (leg.mode === "ride") return [before && "›", badge(leg.line)];
  const minutes = minutesOf(leg);
  const label = `${leg.mode === "walk" ? "walk" : "cycle"} ${span(minutes)}`;
  return [
    before && "›",
    el("span", { class: `own-way ${leg.mode}`, role: "img", "aria-label": label }, span(minutes).replace(" min", "")),
  ];
}
