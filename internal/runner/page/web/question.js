// The question is the form's values. The address bar holds the same, so that it can be shared.

/** @import { Info, Parameters } from "./api.js" */

/** Splits a list between commas. An item in double quotes may have some, and keeps its quotes. */
export const itemsOf = (list = "") => (list.match(/\s*(?:"[^"]*")+|[^,]+/g) ?? []).map((item) => item.trim()).filter(Boolean);

/** Writes a text as an item of such a list. @param {string} text */
export const quoted = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Returns the values that are set. Boxes of one name give a list between commas. @param {HTMLFormElement} form */
export function read(form) {
  /** @type {Parameters} */
  const question = {};
  for (const [name, value] of new FormData(form)) {
    const text = String(value).trim();
    if (text) question[name] = name in question ? `${question[name]},${text}` : text;
  }
  return question;
}

/** @param {HTMLFormElement} form @param {Parameters} question */
export function write(form, question) {
  for (const control of form.elements) {
    if (!(control instanceof HTMLInputElement || control instanceof HTMLSelectElement)) continue;
    const value = question[control.name] ?? "";
    if (control instanceof HTMLInputElement && ["checkbox", "radio"].includes(control.type)) {
      control.checked = value === control.value || itemsOf(value).includes(control.value);
    } else {
      control.value = value;
    }
  }
}

/** Returns the question in the address bar, always with a time. @param {Info} info @returns {Parameters} */
export function fromAddress(info) {
  const question = Object.fromEntries(new URLSearchParams(location.search));
  const [, date = info.first_date, clock] = /^(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d:\d\d)$/.exec(question.at ?? "") ?? [];
  return { ...question, at: clock ? `${date}T${clock}` : defaultTime(info) };
}

/** Puts a question in the address bar, as a step that the browser can go back from. @param {Parameters} question */
export function toAddress(question) {
  const search = `?${new URLSearchParams(question)}`.replaceAll("%2C", ",").replaceAll("%3A", ":");
  if (search !== location.search) history.pushState(null, "", search);
}

/** Returns the time in the network's zone if the artifact covers it, or else its first morning. @param {Info} info */
function defaultTime({ zone, first_date, last_date }) {
  // Swedish writes dates as the form does.
  const now = new Date().toLocaleString("sv-SE", { timeZone: zone }).replace(" ", "T").slice(0, 16);
  return now >= first_date && now.slice(0, 10) <= last_date ? now : `${first_date}T08:00`;
}
