// The list of journeys, which grows by earlier and later pages. The chosen journey is unfolded.

/** @import { Journey, Plan } from "./api.js" */
/** @import { Context } from "./answer.js" */
/** @import { Scene } from "./map/map.js" */
import { hint } from "./answer.js";
import { button, el } from "./dom.js";
import { itinerary } from "./itinerary.js";
import { failure } from "./refusal.js";
import { summary } from "./summary.js";
import { hashOf, positionOf } from "./words.js";

/** @typedef {{journey: Journey, cursor?: string, row: HTMLElement, head: HTMLElement, body: HTMLElement}} Item */

/** Names a journey by its runs, which stay the same when live updates move its times. @param {Journey} journey */
const keyOf = ({ legs }) => hashOf(legs.map((leg) => `${leg.mode} ${leg.trip} ${leg.trip_start}`).join()).toString(36);

export class JourneyList {
  /** @type {Item[]} */
  #items = [];
  #rows = el("ol", {});
  #ends = { earlier: el("div", { class: "more" }), later: el("div", { class: "more" }) };
  element = el("div", {}, this.#ends.earlier, this.#rows, this.#ends.later);

  /** @param {string} at the time asked for @param {(cursor: string) => Promise<Plan>} load @param {Context} context */
  constructor(at, load, context) {
    this.at = at;
    this.load = load;
    this.context = context;
  }

  /**
   * Lists the first page, with the journey of a key chosen, or else the best.
   * @param {Plan} page @param {string | undefined} cursor that gave the page @param {string | undefined} key
   */
  open(page, cursor, key) {
    const items = this.#add(page.journeys, cursor, "later");
    this.#offer("earlier", page.earlier);
    this.#offer("later", page.later);
    return this.#unfold(items.find(({ journey }) => keyOf(journey) === key) ?? items[0]);
  }

  /** @param {Journey[]} journeys @param {string | undefined} cursor @param {"earlier" | "later"} end */
  #add(journeys, cursor, end) {
    const items = journeys.map((journey) => {
      const choice = { journey: keyOf(journey), ...(cursor && { cursor }) };
      const head = button("summary", () => this.context.actions.choose(this.#unfold(item), choice), ...summary(journey, this.at));
      const body = itinerary(journey, this.context.actions.look);
      head.ariaExpanded = "false";
      body.hidden = true;
      /** @type {Item} */
      const item = { journey, cursor, head, body, row: el("li", { class: "journey" }, head, body) };
      return item;
    });
    this.#rows[end === "earlier" ? "prepend" : "append"](...items.map(({ row }) => row));
    this.#items.push(...items);
    this.context.actions.offerLines(this.#items.flatMap(({ journey }) => journey.legs.flatMap((leg) => leg.line ?? [])));
    return items;
  }

  /** The map shows the other journeys of the same page too. @param {Item} open @returns {Scene} */
  #unfold(open) {
    for (const item of this.#items) {
      item.head.ariaExpanded = `${item === open}`;
      item.body.hidden = item !== open;
    }
    const { journey, cursor } = open;
    const others = this.#items.filter((item) => item !== open && item.cursor === cursor).map((item) => item.journey);
    return { from: positionOf(journey.legs[0].from), to: positionOf(journey.legs[journey.legs.length - 1].to), journey, others };
  }

  /** @param {"earlier" | "later"} end @param {string | undefined} cursor */
  #offer(end, cursor) {
    const label = end === "earlier" ? "Earlier" : "Later";
    this.#ends[end].replaceChildren(cursor ? button("action", () => this.#extend(end, cursor), label) : "");
  }

  /** @param {"earlier" | "later"} end @param {string} cursor */
  async #extend(end, cursor) {
    this.#ends[end].replaceChildren(el("p", { "aria-busy": "true" }, "Searching…"));
    try {
      const page = await this.load(cursor);
      if (page.journeys.length === 0) return this.#ends[end].replaceChildren(hint(`There is no ${end} journey.`));
      const inOrder = page.journeys.toSorted((a, b) => Date.parse(a.departure) - Date.parse(b.departure));
      this.#offer(end, page[end]);
      this.#add(inOrder, cursor, end)[0].head.focus();
    } catch (error) {
      this.#ends[end].replaceChildren(...failure(error, () => this.#extend(end, cursor)).status);
    }
  }
}
