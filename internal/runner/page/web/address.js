// The address bar holds the question and the chosen journey, so that both can be shared.

/** @import { Parameters } from "./api.js" */

/** @returns {Parameters} */
export const fromAddress = () => Object.fromEntries(new URLSearchParams(location.search));

/** @param {Parameters} parameters @param {"push" | "replace"} step whether Back returns to the address before */
export function toAddress(parameters, step) {
  const search = `?${new URLSearchParams(parameters)}`.replace(/%2C|%3A|%40/g, decodeURIComponent);
  if (search !== location.search) history[`${step}State`](null, "", search);
}
