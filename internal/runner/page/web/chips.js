// Boxes of one name, which come and go. They stand in the fieldset that has the name for its id.

/** @import { Child } from "./dom.js" */
import { byId, el } from "./dom.js";
import { itemsOf } from "./words.js";

export class Chips {
  /** @type {Map<string, HTMLInputElement>} */
  #boxes = new Map();

  /** @param {string} name */
  constructor(name) {
    this.group = byId(name, HTMLFieldSetElement);
  }

  /** Adds the boxes that a list needs. @param {string | undefined} list @param {(value: string) => Child[]} face */
  hold(list, face) {
    for (const value of itemsOf(list)) {
      if (this.#boxes.has(value)) continue;
      const box = el("input", { type: "checkbox", name: this.group.id, value });
      this.#boxes.set(value, box);
      this.group.append(el("label", { class: "chip" }, box, ...face(value)));
    }
  }

  /** Removes the boxes that are not in use, but for some. @param {string[]} kept */
  prune(kept) {
    for (const [value, box] of this.#boxes) {
      if (box.checked || box === document.activeElement || kept.includes(value)) continue;
      box.parentElement?.remove();
      this.#boxes.delete(value);
    }
  }
}
