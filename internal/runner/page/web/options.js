// The options of a question: the traveller, the filters and live updates. Their controls follow the server and the answers.

/** @import { Info, Line, Parameters } from "./api.js" */
import { byId, el } from "./dom.js";
import { badge } from "./lines.js";
import { itemsOf, quoted } from "./question.js";
import { capital, count } from "./words.js";

/** Other vehicles are offered once an answer rides one. */
const commonVehicles = ["bus", "tram", "metro", "train", "ferry"];

/** Boxes of one name, in a fieldset that has it for its id. */
class Boxes {
  /** @type {Map<string, {label: HTMLElement, box: HTMLInputElement}>} */
  #all = new Map();

  /** @param {string} name */
  constructor(name) {
    this.name = name;
    this.group = byId(name, HTMLFieldSetElement);
  }

  /** Adds a box, or else gives it a new face. @param {string} value @param {Node | string} face */
  offer(value, face) {
    const known = this.#all.get(value);
    if (known) return known.label.lastChild?.replaceWith(face);
    const box = el("input", { type: "checkbox", name: this.name, value });
    const label = el("label", { class: "chip" }, box, face);
    this.#all.set(value, { label, box });
    this.group.append(label);
  }

  /** Adds the boxes that a list needs. @param {string | undefined} list @param {(value: string) => Node | string} face */
  hold(list, face) {
    for (const value of itemsOf(list)) if (!this.#all.has(value)) this.offer(value, face(value));
  }

  /** Removes the boxes that are not in use, but for some. @param {string[]} kept */
  prune(kept) {
    for (const [value, { label, box }] of this.#all) {
      if (box.checked || box === document.activeElement || kept.includes(value)) continue;
      label.remove();
      this.#all.delete(value);
    }
  }

  get checked() {
    return [...this.#all.values()].filter(({ box }) => box.checked).map(({ label }) => label.textContent);
  }
}

export class Options {
  #vehicles = new Boxes("vehicles");
  #lines = new Boxes("avoid_lines");

  constructor() {
    this.#vehicles.hold(commonVehicles.join(), capital);
  }

  /**
   * Makes a control for whatever an address asks. A filter that the server cannot honour is then refused, and not dropped.
   * @param {Parameters} question @param {Info} info
   */
  hold(question, info) {
    byId("wheelchair", HTMLElement).hidden = !info.travellers.includes("wheelchair") && question.traveller !== "wheelchair";
    byId("timetable", HTMLElement).hidden = !info.live && question.live !== "false";
    this.#vehicles.hold(question.vehicles, capital);
    this.#lines.hold(question.avoid_lines, (id) => badge({ name: id }));
    for (const name of ["max_rides", "max_walk"]) {
      const [select, value = ""] = [byId(name, HTMLSelectElement), question[name]];
      if (![...select.options].some((option) => option.value === value)) select.append(el("option", { value }, value));
    }
  }

  /** Offers the lines of an answer, and their vehicles. @param {Line[]} lines */
  offer(lines) {
    const named = new Map(lines.flatMap((line) => (line.id ? [[quoted(line.id), line]] : [])));
    this.#lines.prune([...named.keys()]);
    for (const [id, line] of named) this.#lines.offer(id, badge(line));
    this.#vehicles.hold(lines.map((line) => line.vehicle).join(), capital);
  }

  /** Says which are in force, for when they are folded away. @param {Parameters} question */
  summarise({ traveller, live, vehicles, avoid_lines, max_rides, max_walk }) {
    const parts = [
      traveller && "wheelchair",
      vehicles && `only ${itemsOf(vehicles).join(", ")}`,
      avoid_lines && `not ${this.#lines.checked.join(", ")}`,
      max_rides && `up to ${count(Number(max_rides), "ride")}`,
      max_walk && `up to ${byId("max_walk", HTMLSelectElement).selectedOptions[0].text} on foot`,
      live && "timetable only",
    ];
    byId("in-force", HTMLElement).textContent = parts.filter(Boolean).join(" · ");
  }
}
