// Says why there is no answer, in a rider's words, and what to do about it.

/** @import { Info, Place } from "./api.js" */
/** @import { Actions, Answer } from "./answer.js" */
/** @import { Pin } from "./map/map.js" */
import { inRidersWords, notice } from "./answer.js";
import { Problem } from "./api.js";
import { button, el } from "./dom.js";
import { describe } from "./lines.js";
import { capital, dayOf, positionOf } from "./words.js";

const ends = { from: { name: "The origin", letter: "A" }, to: { name: "The destination", letter: "B" } };

/**
 * For a fault that is not the question's: the same one may be answered the next time.
 * @param {unknown} error @param {() => void} retry @returns {Answer}
 */
export function failure(error, retry) {
  const cause = error instanceof Problem ? error.message : "the server's answer cannot be read";
  const again = button("action", retry, "Try again");
  return { status: [notice("problem", "There is no answer", `${capital(cause)}.`, again)], urgent: true };
}

/** @param {unknown} error @param {Info} info @param {Actions} actions @returns {Answer} */
export function refusal(error, info, actions) {
  if (!(error instanceof Problem && error.refused)) return failure(error, actions.retry);
  const [field, message] = [error.field, error.message.replace(/^((invalid query|from|to): )+/, "")];
  /** @param {string} title @param {string} detail @returns {Answer} */
  const say = (title, detail) => ({ status: [notice("problem", title, detail)], urgent: true });

  if (error.code === "outside_dates") {
    const days = [...new Set([info.first_date, info.last_date])].map((day) => dayOf(day, true));
    return say("There is no timetable for that day", `It covers ${days.join(" to ")}.`);
  }
  if (field !== "from" && field !== "to") return say("This cannot be asked", capital(inRidersWords(message)));
  const { name, letter } = ends[field];
  if (error.code === "far_from_streets") {
    const swapped = /the latitude goes first.*/.exec(message);
    const remedy = swapped ? `${capital(swapped[0])}?` : `Drag pin ${letter} to a street, or click the map to put it there.`;
    return { ...say(`${name} is too far from any street`, remedy), atFault: field };
  }
  if (error.suggestions.length === 0) return { ...say(name, capital(message)), atFault: field };
  const question =
    error.code === "ambiguous_place" ? "Several places have this name. Which is it?" : "No place has this name. Did you mean:";
  return { ...say(name, question), ...choices(field, error.suggestions, actions), atFault: field };
}

/** Numbers some places, in a list and on the map. @param {Pin} pin @param {Place[]} places @param {Actions} actions */
function choices(pin, places, actions) {
  const all = places.map((place, i) => ({ place, text: `${i + 1}`, choose: () => actions.correct(pin, place) }));
  const buttons = all.map(({ place, text, choose }) =>
    button("choice", choose, el("span", { class: "number" }, text), el("span", {}, ...describe(place))),
  );
  const marks = all.flatMap(({ place, text, choose }) => {
    const position = positionOf(place);
    return position ? [{ position, text, choose }] : [];
  });
  return { results: el("div", {}, ...buttons), scene: { marks } };
}
