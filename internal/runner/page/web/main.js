// Joins the form, the address bar, the answer and the map. Any change asks the whole question again.

/** @import { Info, Parameters, Position } from "./api.js" */
/** @import { Answer } from "./answer.js" */
import { hint, locate, refusal } from "./answer.js";
import * as api from "./api.js";
import { byId } from "./dom.js";
import { StreetMap } from "./map/map.js";
import { Options } from "./options.js";
import { plan } from "./plan.js";
import { fromAddress, read, toAddress, write } from "./question.js";
import { reach } from "./reach.js";
import { Suggestions } from "./suggest.js";
import { pointText } from "./words.js";

const form = byId("question", HTMLFormElement);
const fields = { from: byId("from", HTMLInputElement), to: byId("to", HTMLInputElement) };
const map = new StreetMap(byId("map", HTMLCanvasElement), pick);
const options = new Options();
const next = api.latest();

/** Returns the question, having put aside the controls that its view does not take. */
function current() {
  const onlyOrigin = read(form).view === "reach";
  for (const part of form.querySelectorAll("[data-journey]")) part.toggleAttribute("disabled", onlyOrigin);
  return read(form);
}

/** @param {"fit" | "keep"} framing whether the map fits the answer, or stays as it is if that shows it */
function ask(framing) {
  toAddress(current());
  return answer(framing);
}

/** @param {"fit" | "keep"} framing */
async function answer(framing) {
  const [question, signal] = [current(), next()];
  byId("answer", HTMLElement).ariaBusy = "true";
  options.summarise(question);
  const found = await find(question, signal);
  if (signal.aborted) return;
  options.offer(found.lines ?? []);
  tell(found);
  map.show(found.scene, framing);
}

/** @param {Parameters} question @param {AbortSignal} signal @returns {Promise<Answer>} */
async function find(question, signal) {
  const pinned = async () => ({ from: await locate(question.from, signal), to: await locate(question.to, signal) });
  const missing = !question.from ? "where you start" : !question.to && question.view !== "reach" ? "where you are going" : "";
  if (missing) return { status: [hint(`Say ${missing}: type the name of a stop, or click the map.`)], scene: await pinned() };
  if (!question.at) return { status: [hint("Choose a date and a time.")], scene: await pinned() };
  try {
    return await (question.view === "reach"
      ? reach(question, signal)
      : plan(question, signal, (scene) => map.show(scene, "keep")));
  } catch (error) {
    return { ...(signal.aborted ? { status: [] } : refusal(error, fill)), scene: await pinned() };
  }
}

/** @param {{status: Node[], results?: Node}} answer */
function tell({ status, results }) {
  byId("status", HTMLElement).replaceChildren(...status);
  byId("results", HTMLElement).replaceChildren(results ?? "");
  byId("answer", HTMLElement).ariaBusy = "false";
}

/** @param {string} field @param {string} text */
function fill(field, text) {
  const input = field === "from" ? fields.from : fields.to;
  input.value = text;
  input.focus();
  ask("fit");
}

/**
 * A click gives the origin and then the destination. A pin that was dragged says which it is.
 * @param {Position} position @param {"from" | "to"} [pin]
 */
function pick(position, pin) {
  const { from, view } = read(form);
  fields[pin ?? (!from || view === "reach" ? "from" : "to")].value = pointText(position);
  ask("keep");
}

function listen() {
  for (const field of Object.values(fields)) new Suggestions(field, () => ask("fit"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    ask("fit");
  });
  // A place is asked for when it is complete, not when its field is left.
  form.addEventListener("change", ({ target }) => target === fields.from || target === fields.to || ask("keep"));
  byId("swap", HTMLElement).addEventListener("click", () => {
    [fields.from.value, fields.to.value] = [fields.to.value, fields.from.value];
    ask("keep");
  });
  byId("zoom-in", HTMLElement).addEventListener("click", () => map.zoomBy(1));
  byId("zoom-out", HTMLElement).addEventListener("click", () => map.zoomBy(-1));
}

/** @param {Info} info */
function open(info) {
  document.title = `${info.name} · hubwalk`;
  byId("city", HTMLElement).textContent = info.name;
  byId("attribution", HTMLElement).textContent = info.attribution.join(" · ");
  byId("no-map", HTMLElement).hidden = info.bounds !== undefined;
  byId("reach-tab", HTMLElement).hidden = !info.has_streets;
  const title = `Local time in ${info.zone}`;
  Object.assign(byId("at", HTMLInputElement), { min: `${info.first_date}T00:00`, max: `${info.last_date}T23:59`, title });
  if (info.bounds) map.open(info.bounds);

  const follow = () => {
    const question = fromAddress(info);
    options.hold(question, info);
    write(form, question);
    answer("fit");
  };
  addEventListener("popstate", follow);
  listen();
  follow();
}

api.info().then(open, (error) => tell(refusal(error, fill)));
