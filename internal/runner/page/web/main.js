// Joins the form, the address bar, the answer and the map. Any change asks the whole question again.

/** @import { Info, Line, Parameters, Position } from "./api.js" */
/** @import { Actions, Answer } from "./answer.js" */
/** @import { Edit } from "./form.js" */
/** @import { Framing, Pin } from "./map/map.js" */
import { fromAddress, toAddress } from "./address.js";
import { hint } from "./answer.js";
import * as api from "./api.js";
import { byId } from "./dom.js";
import { Form } from "./form.js";
import { liveNotice } from "./live.js";
import { StreetMap } from "./map/map.js";
import { locate } from "./place.js";
import { plan } from "./plan.js";
import { reach } from "./reach.js";
import { failure, refusal } from "./refusal.js";
import { pointText } from "./words.js";

const form = new Form();
const map = new StreetMap(byId("map", HTMLCanvasElement), pick);
const next = api.latest();
/** @type {Answer} */
let shown = { status: [] };

/** @type {Actions} */
const actions = {
  retry: () => answer("fit"),
  correct(pin, place) {
    form.places[pin].take(place);
    byId("answer", HTMLElement).focus({ preventScroll: true });
    ask("new");
  },
  clearFilters() {
    form.options.clearFilters();
    ask("new");
  },
  choose(scene, choice) {
    const { journey, cursor, ...question } = fromAddress();
    toAddress({ ...question, ...choice }, "replace");
    map.show(scene, "keep");
  },
  look: (path) => map.look(path),
  offerLines: (lines) => form.options.offer(lines),
};

/** @param {Edit} edit */
function ask(edit) {
  toAddress(form.read(), edit === "amended" ? "replace" : "push");
  answer(edit === "new" ? "fit" : "keep");
}

/** @param {Framing} framing @param {Promise<unknown>} [written] the form, if it is still being filled in */
async function answer(framing, written) {
  const [question, signal] = [form.read(), next()];
  byId("answer", HTMLElement).ariaBusy = "true";
  form.options.summarise();
  const found = await find(question, signal).catch((error) => failure(error, actions.retry));
  await written;
  if (signal.aborted) return;
  tell(found);
  map.show(found.scene ?? {}, framing);
  // On a phone the answer is under the map, and may be out of sight.
  if (found.urgent) byId("status", HTMLElement).scrollIntoView({ block: "nearest" });
}

/** @param {Parameters} question @param {AbortSignal} signal @returns {Promise<Answer>} */
async function find(question, signal) {
  /** @param {Answer} found */
  const pinned = async (found) => {
    const [from, to] = await Promise.all([locate(question.from, signal), locate(question.to, signal)]);
    return { ...found, scene: { from, to, ...found.scene } };
  };
  const missing = whatIsMissing(question);
  if (missing) return pinned({ status: [hint(missing)] });
  // The timetable and the state of its live updates change while the page is open.
  const info = await api.info(signal);
  form.time.cover(info);
  const view = question.view === "reach" ? reach : plan;
  try {
    const found = await view(question, { info, signal, actions, filters: form.options.filters });
    found.status.unshift(...liveNotice(question, info));
    return found.scene?.journey ? found : pinned(found);
  } catch (error) {
    return pinned(refusal(error, info, actions));
  }
}

/** @param {Parameters} question */
function whatIsMissing({ from, to, at, view }) {
  if (!at) return "Say at what time you travel.";
  if (!from) return "Say where you start: type a name, or click the map.";
  return !to && view !== "reach" ? "Say where you are going: type a name, or click the map." : undefined;
}

/** @param {Answer} found */
function tell(found) {
  shown = found;
  byId("status", HTMLElement).replaceChildren(...found.status);
  byId("results", HTMLElement).replaceChildren(found.results ?? "");
  byId("answer", HTMLElement).ariaBusy = "false";
}

/**
 * A pin that was dragged says which it is. A click gives the place that is at fault, or else the origin and then the destination.
 * @param {Position} position @param {Pin} [pin]
 */
function pick(position, pin = shown.atFault) {
  const { from, view } = form.read();
  form.places[pin ?? (!from || view === "reach" ? "from" : "to")].show(pointText(position));
  ask("changed");
}

/** @param {[Info, Line[]]} network */
function open([info, lines]) {
  document.title = `${info.name} · hubwalk`;
  byId("city", HTMLElement).textContent = info.name;
  byId("attribution", HTMLElement).textContent = [info.attribution, info.basemap_attribution ?? []].flat().join(" · ");
  byId("no-map", HTMLElement).hidden = info.bounds !== undefined;
  byId("reach-tab", HTMLElement).hidden = !info.has_streets;
  if (info.bounds) map.open(info.bounds, info.basemap);

  form.options.know(lines);
  const follow = () => answer("fit", form.write(fromAddress(), info));
  addEventListener("popstate", follow);
  form.listen(ask);
  byId("options", HTMLElement).addEventListener("toggle", () => map.reframe());
  byId("zoom-in", HTMLElement).addEventListener("click", () => map.zoomBy(1));
  byId("zoom-out", HTMLElement).addEventListener("click", () => map.zoomBy(-1));
  follow();
}

Promise.all([api.info(), api.lines()])
  .then(open)
  .catch((error) => tell(failure(error, () => location.reload())));
