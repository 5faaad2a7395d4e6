// The field of a place. It shows a name, while the question holds the id that tells the place from its namesakes.

/** @import { Place, Position } from "./api.js" */
/** @import { Pin } from "./map/map.js" */
import * as api from "./api.js";
import { byId } from "./dom.js";
import { nameOf, parsePoint, positionOf } from "./words.js";

export class PlaceField {
  /** What the question holds for as long as the field shows the label. */
  #held = { value: "", label: "" };

  /** @param {Pin} id */
  constructor(id) {
    this.input = byId(id, HTMLInputElement);
  }

  get value() {
    return this.input.value === this.#held.label ? this.#held.value : this.input.value.trim();
  }

  /** @param {string} value */
  #set(value, label = value) {
    this.input.value = label;
    this.#held = { value, label: this.input.value }; // which has lost any line breaks
  }

  /** A street has no id. @param {Place} place */
  take(place) {
    this.#set(place.id ?? `${place.lat},${place.lon}`, nameOf(place));
  }

  /** Holds an id or a point at once, and shows its name or its street when the server has told it. @param {string} value */
  async show(value) {
    if (value === this.value) return;
    this.#set(value);
    const place = await lookUp(value);
    if (place && this.value === value) this.#set(value, nameOf(place) || value);
  }

  /** @param {PlaceField} other */
  swap(other) {
    const [value, label] = [this.value, this.input.value];
    this.#set(other.value, other.input.value);
    other.#set(value, label);
  }
}

/** Returns the one place that a text stands for, if there is one. @param {string | undefined} text @param {AbortSignal} [signal] */
async function lookUp(text, signal) {
  return text ? api.place(text, signal).catch(() => undefined) : undefined;
}

/**
 * Finds where to pin a place that no journey shows.
 * @param {string | undefined} text @param {AbortSignal} signal @returns {Promise<Position | undefined>}
 */
export async function locate(text, signal) {
  return parsePoint(text ?? "") ?? positionOf((await lookUp(text, signal)) ?? { kind: "point" });
}
