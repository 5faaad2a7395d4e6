// The colours and badges of lines.

/** @import { Line, Place } from "./api.js" */
import { el } from "./dom.js";
import { nameOf } from "./words.js";

/** For lines without a colour that shows on a light map. */
const spare = ["#1f5fbf", "#0b7a75", "#8a3ab9", "#b4530a", "#a31d64", "#3b7a1e"];
const mostBadges = 6;

/** Returns the lightness of "#rrggbb", from 0 to 1. @param {string} colour */
function lightness(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255);
  return 0.3 * red + 0.59 * green + 0.11 * blue;
}

/** Returns "#rrggbb", whatever the feed holds. @param {Line} [line] */
export function colourOf({ color = "", name = "" } = {}) {
  if (/^[0-9a-f]{6}$/i.test(color) && lightness(`#${color}`) < 0.93) return `#${color}`;
  return spare[[...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % spare.length];
}

/** Returns a colour for text on another, or for its outline. @param {string} colour */
export const inkOn = (colour) => (lightness(colour) > 0.6 ? "#1d2733" : "#ffffff");

/**
 * Gives an element a colour for the style sheet to use.
 * @template {HTMLElement} T
 * @param {T} element @param {string} colour
 */
export function paint(element, colour) {
  element.style.setProperty("--line", colour);
  element.style.setProperty("--on-line", inkOn(colour));
  return element;
}

/** @param {Line} [line] */
export function badge(line = {}) {
  return paint(el("span", { class: "badge", title: line.vehicle ?? "" }, line.name ?? line.vehicle ?? "ride"), colourOf(line));
}

/** Describes a place to choose: its name, over its lines or what else tells it from its namesakes. @param {Place} place */
export function describe(place) {
  const lines = (place.lines ?? []).toSorted((a, b) => `${a.name}`.localeCompare(`${b.name}`, "en", { numeric: true }));
  const more = lines.length > mostBadges && `+${lines.length - mostBadges}`;
  return [nameOf(place), el("span", { class: "lines" }, ...lines.slice(0, mostBadges).map(badge), more, place.hint)];
}
