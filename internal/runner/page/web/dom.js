// Elements are made here, from strings that always become text. No module writes markup.

/** @typedef {Node | string | boolean | undefined} Child a boolean is a condition that left the child out */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {Child[]} children
 */
export function el(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child) => typeof child !== "boolean" && child !== undefined));
  return element;
}

/** @param {string} kind its class @param {() => void} pressed @param {Child[]} children */
export function button(kind, pressed, ...children) {
  const element = el("button", { type: "button", class: kind }, ...children);
  element.addEventListener("click", () => pressed());
  return element;
}

/**
 * Returns an element of index.html.
 * @template {HTMLElement} T
 * @param {string} id @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}
