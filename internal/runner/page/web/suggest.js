// Suggestions under a field, as a combobox: the arrow keys choose, Enter takes, and Escape closes.

/** @import { Place } from "./api.js" */
import * as api from "./api.js";
import { el } from "./dom.js";
import { describe } from "./lines.js";
import { parsePoint } from "./words.js";

const shown = 7;
const pauseMs = 100;

export class Suggestions {
  /** @type {Place[]} */
  #places = [];
  #active = -1;
  #next = api.latest();

  /** @param {HTMLInputElement} input @param {(place: Place) => void} chosen */
  constructor(input, chosen) {
    this.input = input;
    this.chosen = chosen;
    this.list = el("ul", { id: `${input.id}-suggestions`, role: "listbox", "aria-label": "Places" });
    input.after(this.list);
    input.role = "combobox";
    input.ariaAutoComplete = "list";
    input.setAttribute("aria-controls", this.list.id);
    input.addEventListener("input", () => this.#look());
    input.addEventListener("keydown", (event) => this.#key(event));
    input.addEventListener("blur", () => this.#close());
    input.form?.addEventListener("submit", () => this.#close());
    this.list.addEventListener("mousedown", (event) => event.preventDefault()); // the field keeps the focus
    this.#close();
  }

  async #look() {
    const [signal, q] = [this.#next(), this.input.value.trim()];
    if (!q || parsePoint(q)) return this.#close();
    this.#activate(-1);
    await new Promise((wake) => setTimeout(wake, pauseMs));
    const places = await api.suggestions({ q, limit: `${shown}` }, signal).catch(() => []); // typing works without them
    if (!signal.aborted) this.#show(places);
  }

  #close() {
    this.#next();
    this.#show([]);
  }

  /** @param {Place[]} places */
  #show(places) {
    this.#places = places;
    this.list.replaceChildren(
      ...places.map((place, i) => {
        const option = el("li", { id: `${this.list.id}-${i}`, role: "option" }, ...describe(place));
        option.addEventListener("click", () => this.#take(place));
        return option;
      }),
    );
    this.list.hidden = places.length === 0;
    this.input.ariaExpanded = `${places.length > 0}`;
    this.#activate(-1);
  }

  /** @param {number} active */
  #activate(active) {
    this.#active = active;
    for (const [i, option] of [...this.list.children].entries()) option.ariaSelected = `${i === active}`;
    this.input.setAttribute("aria-activedescendant", this.list.children[active]?.id ?? "");
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const n = this.#places.length;
    if (n === 0 || event.isComposing) return;
    if (event.key === "ArrowDown") this.#activate((this.#active + 1) % n);
    else if (event.key === "ArrowUp") this.#activate((this.#active <= 0 ? n : this.#active) - 1);
    else if (event.key === "Escape") this.#close();
    else if (event.key === "Enter" && this.#active >= 0) this.#take(this.#places[this.#active]);
    else return;
    event.preventDefault();
  }

  /** @param {Place} place */
  #take(place) {
    this.#close();
    this.chosen(place);
  }
}
