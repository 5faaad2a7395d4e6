// Journeys as a list. The chosen one unfolds into its steps.

/** @import { Journey, Leg, Place } from "./api.js" */
import { el } from "./dom.js";
import { badge, colourOf, paint } from "./lines.js";
import { notesOn, remarks } from "./remarks.js";
import { clock, count, daysBetween, distance, minutesBetween, minutesOf, nameOf, span } from "./words.js";

/**
 * @param {Journey[]} journeys @param {string} at the time asked for
 * @param {(journey: Journey) => void} chosen is called when another than the first is
 */
export function itinerary(journeys, at, chosen) {
  const items = journeys.map((journey) => ({ journey, head: summary(journey, at), body: steps(journey) }));
  /** @param {Journey} open */
  const unfold = (open) => {
    for (const { journey, head, body } of items) {
      head.ariaExpanded = `${journey === open}`;
      body.hidden = journey !== open;
    }
  };
  for (const { journey, head } of items) {
    head.addEventListener("click", () => {
      unfold(journey);
      chosen(journey);
    });
  }
  unfold(journeys[0]);
  return el("ol", {}, ...items.map(({ head, body }) => el("li", { class: "journey" }, head, body)));
}

/** @param {Journey} journey @param {string} at */
function summary({ departure, arrival, rides, legs }, at) {
  const changes = rides > 1 ? count(rides - 1, "change") : rides === 1 ? "direct" : "";
  const shown = legs.filter((leg) => leg.mode === "ride" || leg.duration_seconds >= 30 || rides === 0); // a few steps are no walk
  const onFoot = shown.reduce((sum, leg) => sum + (leg.mode === "walk" ? minutesOf(leg) : 0), 0);
  return el(
    "button",
    { type: "button", class: "summary" },
    el("b", {}, ...dated(departure, at), " – ", ...dated(arrival, at)),
    el("b", {}, span(minutesBetween(departure, arrival))),
    el("span", { class: "chain" }, ...shown.flatMap((leg, i) => link(leg, shown[i - 1]))),
    el("small", {}, [changes, onFoot > 0 && `${span(onFoot)} on foot`].filter(Boolean).join(", ")),
    notesOn(legs),
  );
}

/** Marks a time on another day than the one asked for. @param {string} time @param {string} at */
function dated(time, at) {
  const days = daysBetween(at, time);
  return [clock(time), days !== 0 && el("sup", {}, `${days > 0 ? "+" : "−"}${count(Math.abs(days), "day")}`)];
}

/** Staying seated is no change, and shows only if the line's name changes. @param {Leg} leg @param {Leg} [before] */
function link(leg, before) {
  if (leg.stay_seated) return leg.line?.name === before?.line?.name ? [] : ["as", badge(leg.line)];
  if (leg.mode === "ride") return [before && "›", badge(leg.line)];
  const minutes = minutesOf(leg);
  return [before && "›", el("span", { class: "on-foot", role: "img", "aria-label": `walk ${span(minutes)}` }, `${minutes}`)];
}

/** A ride shows both its ends. A walk shows only those that no ride does. @param {Journey} journey */
function steps({ legs }) {
  const rows = legs.flatMap((leg, i) => {
    const [before, after] = [legs[i - 1], legs[i + 1]];
    if (leg.mode === "walk") {
      const wait = after ? minutesBetween(leg.arrival, after.departure) : 0;
      return [!before && halt(leg.departure, leg.from, "Start"), walk(leg, wait), !after && halt(leg.arrival, leg.to, "Arrival")];
    }
    const own = [halt(leg.departure, leg.from), ride(leg), halt(leg.arrival, leg.to)];
    return [before?.mode === "ride" && change(before, leg), ...own.map((row) => paint(row, colourOf(leg.line)))];
  });
  return el("ol", { class: "steps" }, ...rows);
}

/** @param {string} time @param {Place} place @param {string} [nameless] what to call a point */
function halt(time, place, nameless) {
  const platform = place.platform && el("small", {}, ` platform ${place.platform}`);
  return el("li", { class: "halt" }, el("time", {}, clock(time)), el("span", {}, nameOf(place) || nameless, platform));
}

/** @param {Leg} leg @param {number} wait in minutes */
function walk(leg, wait) {
  const parts = [`Walk ${span(minutesOf(leg))}`];
  if (leg.distance_metres) parts.push(distance(leg.distance_metres));
  if (wait > 0) parts.push(`then wait ${span(wait)}`);
  return el("li", { class: "stretch" }, parts.join(", "));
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
    el("p", { class: "towards" }, badge(leg.line), leg.headsign && ` towards ${leg.headsign}`),
    ...remarks(leg),
    calls.length > 0 ? el("details", {}, el("summary", {}, length), el("ol", {}, ...calls)) : length,
  );
}
