// The operator's notices.

/** @import { Alert } from "./api.js" */
import { el } from "./dom.js";
import { capital, clock, dayOf } from "./words.js";

/** Any other kind of address could run a script, or open a program. @param {string} address */
const isWeb = (address) => URL.canParse(address) && ["http:", "https:"].includes(new URL(address).protocol);

/** @param {string} time */
const moment = (time) => `${dayOf(time, false)} ${clock(time)}`;

/** An alert's header, which unfolds into whatever else it says. @param {Alert} alert */
export function alertBox({ header, description, effect, url = "", start, end }) {
  const title = header ?? capital((effect ?? "notice").replaceAll("_", " "));
  const period = [start && `from ${moment(start)}`, end && `until ${moment(end)}`].filter(Boolean).join(" ");
  const link = isWeb(url) && el("a", { href: url, target: "_blank", rel: "noopener noreferrer" }, `More at ${new URL(url).host}`);
  const rest = [description, capital(period), link].filter(Boolean).map((part) => el("p", {}, part));
  if (rest.length === 0) return el("p", { class: "alert" }, title);
  return el("details", { class: "alert" }, el("summary", {}, title), ...rest);
}
