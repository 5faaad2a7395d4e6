// The question is the values of the form's controls, under the names of the server's parameters.

/** @import { Info, Parameters } from "./api.js" */
import { byId, el } from "./dom.js";
import { Options } from "./options.js";
import { PlaceField } from "./place.js";
import { Suggestions } from "./suggest.js";
import { TimeField } from "./time.js";
import { itemsOf } from "./words.js";

/** @typedef {"new" | "changed" | "amended"} Edit new places; another control's value; one more key in the same control */

export class Form {
  element = byId("question", HTMLFormElement);
  places = { from: new PlaceField("from"), to: new PlaceField("to") };
  time = new TimeField();
  options = new Options();
  /** @type {EventTarget | null} the control that last changed the question, while it keeps the focus */
  #editing = null;
  #asked = "";

  /** @param {(edit: Edit) => void} edited */
  listen(edited) {
    for (const field of Object.values(this.places)) {
      new Suggestions(field.input, (place) => {
        field.take(place);
        edited("new");
      });
      field.input.addEventListener("blur", () => {
        if (JSON.stringify(this.#values()) !== this.#asked) edited("new");
      });
    }
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      edited("new");
    });
    this.element.addEventListener("change", ({ target }) => {
      if (target === this.places.from.input || target === this.places.to.input) return;
      const isBox = target instanceof HTMLInputElement && target.type !== "time";
      const edit = target === this.#editing && !isBox ? "amended" : "changed";
      this.#editing = target;
      edited(edit);
    });
    this.element.addEventListener("focusout", () => {
      this.#editing = null;
    });
    byId("swap", HTMLElement).addEventListener("click", () => {
      this.places.from.swap(this.places.to);
      edited("changed");
    });
  }

  /** Returns the question to ask, having put aside the controls that do not apply to it. */
  read() {
    for (const part of this.element.querySelectorAll("fieldset[data-only]")) {
      const [name, relation, value] = (part.getAttribute("data-only") ?? "").split(/(!?=)/);
      const isEqual = (this.#values()[name] ?? "") === value;
      part.toggleAttribute("disabled", isEqual !== (relation === "="));
    }
    const question = this.#values();
    this.#asked = JSON.stringify(question);
    return question;
  }

  /** Returns the values that are set. Boxes of one name give a list between commas. */
  #values() {
    const { from, to } = this.places;
    const fields = Object.entries({ from: from.value, to: to.input.matches(":disabled") ? "" : to.value, at: this.time.value });
    /** @type {Parameters} */
    const question = {};
    for (const [name, value] of [...fields, ...new FormData(this.element)]) {
      if (value) question[name] = name in question ? `${question[name]},${value}` : `${value}`;
    }
    return question;
  }

  /** Sets the controls at once, and is done when the places have their names. @param {Parameters} question @param {Info} info */
  write(question, info) {
    this.#editing = null;
    const named = Object.entries(this.places).map(([name, field]) => field.show(question[name]?.trim() ?? ""));
    this.time.show(question.at ?? "", info);
    this.options.hold(question, info);
    for (const control of this.element.querySelectorAll("input[name], select[name]")) {
      const value = question[control.getAttribute("name") ?? ""] ?? "";
      if (control instanceof HTMLSelectElement) select(control, value);
      // A radio button without a value comes first, and stays checked unless another is.
      if (control instanceof HTMLInputElement) control.checked = ["", ...itemsOf(value)].includes(control.value);
    }
    return Promise.all(named);
  }
}

/** Adds the value if it is not offered: the server then honours it, or says why not. @param {HTMLSelectElement} control @param {string} value */
function select(control, value) {
  if (![...control.options].some((option) => option.value === value)) control.append(el("option", { value }, value));
  control.value = value;
}
