// A leg on the streets: its length and climb, which unfold into its steps.

/** @import { Leg, Position, Step } from "./api.js" */
import { button, el } from "./dom.js";
import { distance, minutesOf, span } from "./words.js";

/** @type {Record<string, [sign: string, words: string]>} */
const turns = {
  depart: ["•", "Set off"],
  straight: ["↑", "Continue"],
  slight_left: ["↖", "Bear left"],
  left: ["←", "Turn left"],
  sharp_left: ["↙", "Turn sharp left"],
  slight_right: ["↗", "Bear right"],
  right: ["→", "Turn right"],
  sharp_right: ["↘", "Turn sharp right"],
  back: ["↓", "Turn back"],
};

const compass = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

/** @type {Record<string, (name?: string) => string>} */
const ways = {
  street: (name) => `along ${name ?? "the street"}`,
  path: (name) => `along ${name ?? "the path"}`,
  steps: (name) => `and take the steps${name ? ` of ${name}` : ""}`,
  escalator: () => "and take the escalator",
  lift: () => "and take the lift",
  crossing: (name) => `over the crossing${name ? ` at ${name}` : ""}`,
  square: (name) => `across ${name ?? "the square"}`,
  station: () => "through the station",
};

/** Heights from a raster are not known more closely than this, in metres. */
const leastClimb = 3;

/** @param {Leg} leg @param {number} wait in minutes, after it @param {(path: Position[]) => void} look shows a step on the map */
export function directions(leg, wait, look) {
  const { steps = [], path = [], ascent_metres: up = 0, descent_metres: down = 0, wheelchair_unchecked: unchecked } = leg;
  const heading = [
    `${leg.mode === "bicycle" ? "Cycle" : "Walk"} ${span(minutesOf(leg))}`,
    leg.distance_metres && distance(leg.distance_metres),
    up >= leastClimb && `${Math.round(up)} m up`,
    down >= leastClimb && `${Math.round(down)} m down`,
    wait > 0 && `then wait ${span(wait)}`,
  ]
    .filter(Boolean)
    .join(", ");
  const rows = steps.map((step, i) => {
    const part = path.slice(step.path_index, (steps[i + 1]?.path_index ?? path.length) + 1);
    return el(
      "li",
      {},
      button("turn", () => look(part), ...instruction(step)),
    );
  });
  return el(
    "li",
    { class: `stretch ${leg.mode}` },
    rows.length > 0 ? el("details", {}, el("summary", {}, heading), el("ol", {}, ...rows)) : heading,
    unchecked && el("p", {}, `Not checked: ${unchecked.join(", ")}`),
  );
}

/** @param {Step} step */
function instruction({ turn, bearing, way, street, entrance, distance_metres }) {
  const [sign, verb] = turns[turn] ?? turns.straight;
  const words = turn === "depart" && bearing !== undefined ? `Head ${compass[Math.round(bearing / 45) % compass.length]}` : verb;
  return [
    el("span", { "aria-hidden": "true" }, sign),
    el("span", {}, `${words} ${(ways[way] ?? ways.street)(street)}`, entrance && `, by the entrance “${entrance}”`),
    distance_metres >= 1 && el("small", {}, distance(distance_metres)),
  ];
}
