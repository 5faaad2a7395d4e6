// A journey in full: its places and times, and the legs between them.

/** @import { Journey, Leg, Place, Position } from "./api.js" */
import { directions } from "./directions.js";
import { el } from "./dom.js";
import { badge, colourOf, paint } from "./lines.js";
import { remarks } from "./remarks.js";
import { clock, count, minutesBetween, minutesOf, nameOf, span } from "./words.js";

/**
 * A ride shows both its ends. A leg on the streets shows only those that no ride does.
 * @param {Journey} journey @param {(path: Position[]) => void} look shows a part of it on the map
 */
export function itinerary({ legs }, look) {
  const rows = legs.flatMap((leg, i) => {
    const [before, after] = [legs[i - 1], legs[i + 1]];
    if (leg.mode !== "ride") {
      const wait = after ? minutesBetween(leg.arrival, after.departure) : 0;
      return [
        !before && halt(leg.departure, leg.from, "Start"),
        directions(leg, wait, look),
        !after && halt(leg.arrival, leg.to, "Arrival"),
      ];
    }
    const own = [halt(leg.departure, leg.from), ride(leg), halt(leg.arrival, leg.to)];
    return [before?.mode === "ride" && change(before, leg), ...own.map((row) => paint(row, colourOf(leg.line)))];
  });
  return el("ol", { class: "steps" }, ...rows);
}

/** @param {string} time @param {Place} place @param {string} [nameless] what to call a point */
function halt(time, place, nameless) {
  const where = [place.platform && `platform ${place.platform}`, place.code && `stop ${place.code}`].filter(Boolean).join(", ");
  return el(
    "li",
    { class: "halt" },
    el("time", {}, clock(time)),
    el("span", {}, nameOf(place) || nameless, where && el("small", {}, ` ${where}`)),
  );
}

/** @param {Leg} before @param {Leg} after */
function change(before, after) {
  const wait = span(minutesBetween(before.arrival, after.departure));
  return el("li", { class: "stretch" }, after.stay_seated ? "Stay on board" : `Change here, ${wait}`);
}

/** @param {Leg} leg */
function ride(leg) {
  const length = `${count(leg.stops ?? 1, "stop")}, ${span(minutesOf(leg))}`;
  const passed = (leg.calls ?? []).slice(1, -1);
  const calls = passed.map(({ stop, departure, skipped }) =>
    el("li", {}, el("time", {}, clock(departure)), " ", el(skipped ? "s" : "span", {}, nameOf(stop)), skipped && " not served"),
  );
  return el(
    "li",
    { class: "stretch ride" },
    el(
      "p",
      { class: "towards" },
      badge(leg.line),
      leg.trip_short_name && ` ${leg.trip_short_name}`,
      leg.towards && ` towards ${leg.towards}`,
    ),
    ...remarks(leg),
    calls.length > 0 ? el("details", {}, el("summary", {}, length), el("ol", {}, ...calls)) : length,
  );
}
