// Times, lengths and places as people read them. Times come with the network's offset, and are shown as they come.

/** @import { Period, Place, Position } from "./api.js" */

const minute = 60_000;

/** @param {string} time */
export const clock = (time) => time.slice(11, 16);

/** @param {string} time or a date @param {Intl.DateTimeFormatOptions} parts */
const calendar = (time, parts) => new Date(time.slice(0, 10)).toLocaleDateString("en", { ...parts, timeZone: "UTC" });

/** @param {string} time */
export const weekdayOf = (time) => calendar(time, { weekday: "short" });

/** Writes a date as "Mon 11 Sep". @param {string} date @param {boolean} withYear */
export const dayOf = (date, withYear) =>
  `${weekdayOf(date)} ${Number(date.slice(8, 10))} ${calendar(date, { month: "short" })}${withYear ? ` ${date.slice(0, 4)}` : ""}`;

/** Counts by the minutes that `clock` shows, so that the figures on the page add up. @param {string} from @param {string} to */
export const minutesBetween = (from, to) => Math.floor(Date.parse(to) / minute) - Math.floor(Date.parse(from) / minute);

/** @param {string} from @param {string} to */
export const daysBetween = (from, to) => (Date.parse(to.slice(0, 10)) - Date.parse(from.slice(0, 10))) / (24 * 60 * minute);

/** Anything that takes time takes a minute at least. @param {Period} period */
export const minutesOf = (period) =>
  Math.max(minutesBetween(period.departure, period.arrival), Math.sign(period.duration_seconds));

/** @param {number} minutes */
export function span(minutes) {
  if (minutes < 60) return `${minutes} min`;
  return `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
}

/** @param {number} metres */
export function distance(metres) {
  return metres < 995 ? `${Math.round(metres / 10) * 10 || Math.round(metres)} m` : `${Number((metres / 1000).toFixed(1))} km`;
}

/** @param {number} n @param {string} noun */
export const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Splits a list between commas. An item in double quotes may have some, and keeps its quotes. */
export const itemsOf = (list = "") => (list.match(/\s*(?:"[^"]*")+|[^,]+/g) ?? []).map((item) => item.trim()).filter(Boolean);

/** Writes a text as an item of such a list. @param {string} text */
export const quoted = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Returns a number of 32 bits that is always the same for a text. @param {string} text */
export const hashOf = (text) => [...text].reduce((hash, letter) => (Math.imul(hash, 131) + letter.charCodeAt(0)) >>> 0, 0);

/** A point has no name, but may have a street. @param {Place} place */
export const nameOf = ({ name, id, street }) => name ?? id ?? (street ? `Near ${street}` : "");

/** @param {Place} place @returns {Position | undefined} */
export const positionOf = ({ lat, lon }) => (lat === undefined || lon === undefined ? undefined : [lon, lat]);

/** Writes a point as the API takes it, to about a metre. @param {Position} position */
export const pointText = ([lon, lat]) => `${lat.toFixed(5)},${lon.toFixed(5)}`;

/** @param {string} text @returns {Position | undefined} */
export function parsePoint(text) {
  const match = /^(-?[\d.]+) *, *(-?[\d.]+)$/.exec(text);
  const [lat, lon] = [Number(match?.[1]), Number(match?.[2])];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? [lon, lat] : undefined;
}
