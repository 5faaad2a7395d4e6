// The options of a question: the traveller, the filters and live updates. Their controls follow the server and the answers.

/** @import { Info, Line, Parameters } from "./api.js" */
import { Chips } from "./chips.js";
import { byId } from "./dom.js";
import { badge, tellApart } from "./lines.js";
import { capital, quoted } from "./words.js";

/** The options that only rule journeys out, as opposed to those that say who travels. */
const filterNames = ["vehicles", "avoid_lines", "max_rides", "max_walk", "max_first_leg", "max_last_leg"];

export class Options {
  #panel = byId("options", HTMLDetailsElement);
  #vehicles = new Chips("vehicles");
  #avoided = new Chips("avoid_lines");
  /** @type {Map<string, Line>} by their ids, as a list writes them */
  #lines = new Map();

  /** Learns some lines, and offers their vehicles. @param {Line[]} lines */
  know(lines) {
    for (const line of lines) if (line.id) this.#lines.set(quoted(line.id), line);
    const vehicles = [...new Set(lines.flatMap((line) => line.vehicle ?? []))].sort();
    this.#vehicles.hold(vehicles.join(), (vehicle) => [capital(vehicle)]);
  }

  /**
   * Offers what the server has, and whatever else an address asks. That is then refused, and not dropped.
   * @param {Parameters} question @param {Info} info
   */
  hold(question, info) {
    const has = [...info.travellers, info.live && "live", info.has_streets && "streets"];
    for (const part of this.#panel.querySelectorAll("[data-needs]")) {
      const isAsked =
        [...part.querySelectorAll("input")].some(({ name, value }) => question[name] === value) ||
        [...part.querySelectorAll("select")].some(({ name }) => question[name]);
      part.toggleAttribute("hidden", !isAsked && !has.includes(part.getAttribute("data-needs") ?? ""));
    }
    this.#vehicles.hold(question.vehicles, (vehicle) => [capital(vehicle)]);
    this.#avoided.hold(question.avoid_lines, (id) => this.#face(id));
  }

  /** Offers to avoid the lines of an answer. @param {Line[]} lines */
  offer(lines) {
    this.know(lines);
    const ids = lines.flatMap((line) => (line.id ? [quoted(line.id)] : []));
    this.#avoided.prune(ids);
    this.#avoided.hold(ids.join(), (id) => this.#face(id));
  }

  /** @param {string} id */
  #face(id) {
    const line = this.#lines.get(id) ?? { name: id };
    const detail = tellApart(line, [...this.#lines.values()]);
    return [badge(line), detail && ` ${detail}`];
  }

  /** Returns the words for each option that is in force. A control has them in data-says, with % for its choice. */
  #inForce() {
    /** @type {Parameters} */
    const words = {};
    for (const control of this.#panel.querySelectorAll("[data-says]:enabled")) {
      const chosen = [control, ...control.querySelectorAll("*")].filter((part) => part.matches(':checked:not([value=""])'));
      const labels = chosen.map((part) => (part.closest(".chip") ?? part).textContent).join(", ");
      const says = control.getAttribute("data-says") ?? "";
      if (chosen.length > 0) words[control.getAttribute("name") ?? ""] = says.replace("%", () => labels);
    }
    return words;
  }

  get filters() {
    return Object.fromEntries(Object.entries(this.#inForce()).filter(([name]) => filterNames.includes(name)));
  }

  clearFilters() {
    for (const control of this.#panel.querySelectorAll(filterNames.map((name) => `[name="${name}"]`).join())) {
      if (control instanceof HTMLSelectElement) control.value = "";
      if (control instanceof HTMLInputElement) control.checked = false;
    }
  }

  /** Says which are in force, for when they are folded away. */
  summarise() {
    byId("in-force", HTMLElement).textContent = Object.values(this.#inForce()).join(" · ");
  }
}
