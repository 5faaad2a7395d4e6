// Mouse, fingers and keys on the map.

/** @import { Pixel } from "./camera.js" */
/** @import { Pin, StreetMap } from "./map.js" */
import { apart } from "./camera.js";

/** A pointer that strays less than this many pixels has clicked. */
const slop = 5;
/** A second click within this time and this many pixels makes a double click. */
const [doubleMs, doubleSlop] = [350, 24];
const keyStep = 80;
/** @type {Record<string, Pixel>} */
const arrows = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number>} */
const zoomKeys = { "+": 1, "=": 1, "-": -1 };

/** @param {MouseEvent} event @returns {Pixel} */
const pixelOf = (event) => [event.offsetX, event.offsetY];

/** @param {StreetMap} map */
export function listen(map) {
  pointers(map);
  map.canvas.addEventListener("keydown", (event) => key(map, event));
  map.canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const perLevel = event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL ? 6 : event.ctrlKey ? 60 : 240; // a pinch comes with Ctrl
      map.zoomBy(-event.deltaY / perLevel, pixelOf(event));
    },
    { passive: false },
  );
}

/** Returns what to call for each click or tap. One chooses a point, once no second has come. Two zoom. @param {StreetMap} map */
function clicks(map) {
  /** @type {{pixel: Pixel, finish: () => void, timer: number} | undefined} */
  let first;
  /** @param {Pixel} pixel @param {boolean} chooses */
  return (pixel, chooses) => {
    window.clearTimeout(first?.timer);
    if (first && apart(first.pixel, pixel) < doubleSlop) {
      first = undefined;
      return map.zoomBy(1, pixel);
    }
    first?.finish();
    const position = map.camera.position(pixel); // the map may move meanwhile
    const finish = () => {
      first = undefined;
      if (chooses) map.choose(map.camera.pixel(position));
    };
    first = { pixel, finish, timer: window.setTimeout(finish, doubleMs) };
  };
}

/** One pointer clicks, drags a pin or pans. Two pinch. @param {StreetMap} map */
function pointers(map) {
  /** @type {Map<number, Pixel>} */
  const down = new Map();
  /** @type {Pin | undefined} */
  let pin;
  let moved = false;
  const click = clicks(map);

  map.canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    map.canvas.setPointerCapture(event.pointerId);
    down.set(event.pointerId, pixelOf(event));
    moved = down.size > 1;
    pin = moved ? undefined : map.pinAt(pixelOf(event));
  });
  map.canvas.addEventListener("pointermove", (event) => {
    const [before, now] = [down.get(event.pointerId), pixelOf(event)];
    if (!before) map.canvas.style.cursor = map.pinAt(now) ? "grab" : "";
    if (!before || (!moved && apart(before, now) < slop)) return;
    moved = true;
    const other = [...down.values()].find((pixel) => pixel !== before);
    down.set(event.pointerId, now);
    if (pin) return map.movePin(pin, now);
    map.pan((now[0] - before[0]) / down.size, (now[1] - before[1]) / down.size);
    if (other)
      map.zoomBy(Math.log2((apart(now, other) + 1) / (apart(before, other) + 1)), [
        (now[0] + other[0]) / 2,
        (now[1] + other[1]) / 2,
      ]);
  });
  map.canvas.addEventListener("pointerup", (event) => {
    if (!down.has(event.pointerId)) return;
    down.delete(event.pointerId);
    if (!moved) click(pixelOf(event), pin === undefined);
    else if (pin) map.choose(pixelOf(event), pin);
  });
  map.canvas.addEventListener("pointercancel", (event) => down.delete(event.pointerId));
}

/** @param {StreetMap} map @param {KeyboardEvent} event */
function key(map, event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = event.shiftKey ? keyStep / 8 : keyStep;
  if (event.key in arrows) map.pan(arrows[event.key][0] * step, arrows[event.key][1] * step);
  else if (event.key in zoomKeys) map.zoomBy(zoomKeys[event.key]);
  else if (event.key === "Enter") map.choose(map.camera.middle, event.shiftKey ? "from" : undefined);
  else return;
  event.preventDefault();
}
