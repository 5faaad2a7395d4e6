// The controls for the day and the time, and how an address writes the two. All are in the network's zone.

/** @import { Info } from "./api.js" */
import { byId, el } from "./dom.js";
import { dayOf, daysBetween } from "./words.js";

const dayMs = 24 * 60 * 60 * 1000;
const written = /^(\d{4}-\d\d-\d\d)?[T ]?(?:(\d\d?):(\d\d)(:\d\d)?(?:\.\d+)?)?(Z|[-+ ]\d\d:?\d\d)?$/;

/** Returns the wall clock of an instant. Swedish writes dates as ISO 8601 does. @param {number} ms @param {string} timeZone */
const inZone = (ms, timeZone) => new Date(ms).toLocaleString("sv-SE", { timeZone }).replace(" ", "T");

/** Returns the present if the timetable covers it, and otherwise its first morning. @param {Info} info */
function defaultTime({ zone, first_date, last_date }) {
  const now = inZone(Date.now(), zone).slice(0, 16);
  return now >= first_date && now.slice(0, 10) <= last_date ? now : `${first_date}T08:00`;
}

/**
 * Reads a time in the forms that the server takes, and returns it as a date and a clock, or nothing if it is no time.
 * @param {string} text @param {Info} info
 */
function parse(text, info) {
  if (text === "") return defaultTime(info);
  if (text === "NOW") return inZone(Date.now(), info.zone).slice(0, 16);
  if (/^(0|[1-9]\d{0,9})$/.test(text)) return inZone(Date.parse(info.start) + 1000 * Number(text), info.zone);
  const [matched, date, hour = "0", minute = "00", second = ":00", offset] = written.exec(text) ?? [];
  const wall = `${date ?? info.first_date}T${hour.padStart(2, "0")}:${minute}${second}`;
  // A browser reads February 30 as a day in March.
  if (!matched || new Date(`${wall}Z`).toJSON()?.slice(0, 19) !== wall) return undefined;
  // An address reads a plus as a space.
  return offset ? inZone(Date.parse(wall + offset.replace(" ", "+")), info.zone) : wall;
}

export class TimeField {
  #day = byId("day", HTMLSelectElement);
  #clock = byId("clock", HTMLInputElement);

  /** The date and the clock, or nothing while the clock is incomplete. */
  get value() {
    return this.#clock.value && `${this.#day.value}T${this.#clock.value}`;
  }

  /** Shows the time of an address. One that cannot be read leaves the clock blank. @param {string} text @param {Info} info */
  show(text, info) {
    const [day = info.first_date, clock = ""] = parse(text.trim().toUpperCase(), info)?.split("T") ?? [];
    this.cover(info, day);
    this.#clock.value = clock.replace(/^(\d\d:\d\d):00$/, "$1");
  }

  /** Offers the days of a timetable, and the chosen one even if it is not among them. @param {Info} info */
  cover({ first_date, last_date, zone }, chosen = this.#day.value) {
    const length = daysBetween(first_date, last_date) + 1;
    const covered = Array.from({ length }, (_, i) => new Date(Date.parse(first_date) + i * dayMs).toJSON().slice(0, 10));
    const days = [...new Set([...covered, chosen])].sort();
    // New options would close the list under someone who has it open.
    if (`${days}` !== `${[...this.#day.options].map((option) => option.value)}`) {
      this.#day.replaceChildren(...days.map((day) => el("option", { value: day }, dayOf(day, !covered.includes(day)))));
    }
    this.#day.value = chosen;
    this.#clock.title = `Local time in ${zone}`;
  }
}
