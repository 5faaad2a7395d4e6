// The colours and badges of lines.

/** @import { Line, Place } from "./api.js" */
import { el } from "./dom.js";
import { hashOf, nameOf } from "./words.js";

/** For lines without a colour that shows on a light map. */
const spare = ["#1f5fbf", "#0b7a75", "#8a3ab9", "#b4530a", "#a31d64", "#3b7a1e"];
const mostBadges = 6;
/** Contrasts: those that WCAG asks of small and of large text, and that of yellow on white. */
const [legible, nearlyLegible, visible] = [4.5, 3, 1.07];

/** Returns WCAG's relative luminance of "#rrggbb". @param {string} colour */
function luminance(colour) {
  const [red, green, blue] = [1, 3, 5]
    .map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** @param {string} a @param {string} b */
function contrast(a, b) {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

const isColour = (text = "") => /^[0-9a-f]{6}$/i.test(text);

/** Returns "#rrggbb", whatever the feed holds. @param {Line} [line] */
export function colourOf({ color, name = "" } = {}) {
  return isColour(color) && contrast(`#${color}`, "#ffffff") >= visible ? `#${color}` : spare[hashOf(name) % spare.length];
}

/** @param {string} colour */
const darken = (colour) =>
  colour.replace(/\w\w/g, (part) =>
    Math.floor(0.95 * Number.parseInt(part, 16))
      .toString(16)
      .padStart(2, "0"),
  );

/**
 * Returns the colours of a line's name: the feed's if they are legible, or else black on a pale ground, and white on any other.
 * A ground on which white is nearly legible is darkened until it is, since black on red or blue reads badly.
 * @param {Line} [line]
 */
export function plateOf(line = {}) {
  let ground = colourOf(line);
  if (isColour(line.text_color) && contrast(`#${line.text_color}`, ground) >= legible)
    return { ground, ink: `#${line.text_color}` };
  if (contrast("#ffffff", ground) < nearlyLegible) return { ground, ink: "#000000" };
  while (contrast("#ffffff", ground) < legible) ground = darken(ground);
  return { ground, ink: "#ffffff" };
}

/** Returns a colour for the edges of a line on the map. A pale one needs dark edges. @param {Line} [line] */
export const rimOf = (line) => (contrast(colourOf(line), "#ffffff") < 2 ? "#1d2733" : "#ffffff");

/**
 * Gives an element a colour for the style sheet to use.
 * @template {HTMLElement} T
 * @param {T} element @param {string} colour
 */
export function paint(element, colour) {
  element.style.setProperty("--line", colour);
  return element;
}

/** @param {Line} [line] */
export function badge(line = {}) {
  const element = el("span", { class: "badge", title: line.vehicle ?? "" }, line.name ?? line.vehicle ?? "ride");
  const { ground, ink } = plateOf(line);
  element.style.color = ink;
  return paint(element, ground);
}

/** Returns what tells a line from the others of its name, or nothing if there are none. @param {Line} line @param {Line[]} all */
export function tellApart(line, all) {
  const namesakes = all.filter((other) => other.name === line.name && other.id !== line.id);
  if (namesakes.length === 0) return undefined;
  const keys = /** @type {const} */ (["vehicle", "long_name", "agency", "id"]);
  return line[keys.find((key) => line[key] && namesakes.every((other) => other[key] !== line[key])) ?? "id"];
}

/** Describes a place to choose: its name, over its lines and what else tells it from its namesakes. @param {Place} place */
export function describe(place) {
  const lines = [...new Map(place.lines?.map((line) => [`${line.vehicle} ${line.name}`, line])).values()];
  const more = lines.length > mostBadges && `+${lines.length - mostBadges} `;
  // The badges say which lines serve it.
  const hint = lines.length > 0 ? place.hint?.replace(/(^|, )served by .*?(?=, at |$)/, "") : place.hint;
  const details = [place.kind === "street" && "street", place.code && `stop ${place.code}`, hint].filter(Boolean).join(", ");
  return [nameOf(place), el("span", { class: "lines" }, ...lines.slice(0, mostBadges).map(badge), more, details)];
}
