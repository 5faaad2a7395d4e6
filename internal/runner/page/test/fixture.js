// Builds towns, serves them on loopback, and opens them in a headless browser.
// $HUBWALK_BIN holds prep and query. $CHROMIUM names the browser, unless one is on the PATH.

/** @import { BrowserContextOptions, Browser, Locator, Page } from "playwright-core" */
/** @import { TestContext } from "node:test" */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const root = path.join(import.meta.dirname, "../../../..");
const bin = process.env.HUBWALK_BIN ?? path.join(root, "bin");
const scratch = mkdtempSync(path.join(tmpdir(), "hubwalk-page-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** Writes files into a new folder, and returns it. @param {Record<string, string | Buffer>} files */
export function folder(files = {}) {
  const made = mkdtempSync(path.join(scratch, "files-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(made, name)), { recursive: true });
    writeFileSync(path.join(made, name), text);
  }
  return made;
}

/** Returns the artifact that `prep build` makes. @param {string[]} args */
export function build(...args) {
  const out = folder();
  execFileSync(path.join(bin, "prep"), ["build", ...args, "--out", out], { stdio: "pipe" });
  return out;
}

/**
 * Writes a town of one street, east along latitude 50 from longitude 4 to 4.2, and returns it as flags of `prep build`.
 * @param {Record<string, string>} tables of its feed, whose service "s" runs on Monday 2023-09-11
 * @param {string} ways more of its map
 */
export function oneStreet(tables, ways = "") {
  const feed = {
    agency: "agency_name,agency_url,agency_timezone\n<b>Buses</b>,https://example.org,Europe/Brussels",
    calendar_dates: "service_id,date,exception_type\ns,20230911,1",
    ...tables,
  };
  const files = folder({
    "streets.osm": `<osm version="0.6"><node id="1" lat="50" lon="4"/><node id="2" lat="50" lon="4.2"/>${ways}
      <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>`,
    ...Object.fromEntries(Object.entries(feed).map(([name, text]) => [`gtfs/${name}.txt`, text])),
  });
  return ["--osm", path.join(files, "streets.osm"), "--gtfs", path.join(files, "gtfs"), "--date", "2023-09-11"];
}

/** Returns the flags of a server that reads a live message from a file. @param {string} entities in protobuf's text format */
export const live = (entities) => [
  "--live",
  path.join(folder({ "live.txtpb": `header { gtfs_realtime_version: "2.0" }\n${entities}` }), "live.txtpb"),
];

/** Builds the demo town for the week from Monday 2023-09-11. @param {string[]} args */
export const buildDemo = (...args) => build(path.join(root, "cities/demo.toml"), "--date", "2023-09-11", ...args);

/** Serves an artifact until this process ends, and returns the address. @param {string[]} args */
export async function serve(...args) {
  const server = spawn(path.join(bin, "query"), ["serve", ...args, "--listen", "127.0.0.1:0"], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  process.on("exit", () => server.kill());
  for await (const line of createInterface(server.stderr)) {
    const address = /listening.*(http:\/\/[\d.:]+)/.exec(line)?.[1];
    if (!address) continue;
    server.unref();
    /** @type {import("node:net").Socket} */ (server.stderr).resume().unref();
    return `${address}/`;
  }
  throw new Error("the server ended before it listened");
}

export function launch() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((dir) => path.join(dir, name)));
  const executablePath = process.env.CHROMIUM || onPath.find((file) => existsSync(file));
  assert.ok(executablePath, "install Chromium, or name a browser of its family in $CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"] });
}

export const wide = { viewport: { width: 1200, height: 760 } };
export const phone = { viewport: { width: 360, height: 740 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

/**
 * Opens an address. The test fails on any exception, any breach of the page's policy, and any request to another server.
 * @param {TestContext} t @param {Browser} browser @param {string} address @param {BrowserContextOptions} screen
 * @param {string[]} others addresses on the other servers that it may ask
 */
export async function visit(t, browser, address, screen = wide, others = []) {
  const page = await browser.newPage({ timezoneId: "America/Lima", locale: "en-GB", ...screen }); // never the network's zone
  page.setDefaultTimeout(20_000);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => message.type() === "error" && !/^Failed to load/.test(message.text()) && faults.push(message.text()),
  );
  const origins = [address, ...others].map((allowed) => new URL(allowed).origin);
  page.on("request", (request) => !origins.includes(new URL(request.url()).origin) && faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.addInitScript(keepTexts);
  await go(page, address);
  return page;
}

/** Waits until the answer is shown and the map is drawn. @param {Page} page */
export async function settled(page) {
  await page.locator('#answer[aria-busy="false"]').waitFor({ state: "attached" });
  await page.locator('#map:not([aria-busy="true"])').waitFor();
}

/** Opens another address. @param {Page} page @param {string} address */
export async function go(page, address) {
  await page.goto(address);
  await settled(page);
}

/** Clicks the map, and waits for the question, which a second click could still turn into a zoom. @param {Page} page @param {number} x @param {number} y */
export async function clickMap(page, x, y) {
  const before = page.url();
  await page.mouse.click(x, y);
  await page.waitForURL((address) => address.href !== before);
  await settled(page);
}

/** Returns what the page says above the list. @param {Page} page */
export const status = (page) => page.getByRole("status").innerText();

/** Reports whether all of an element is in the window, with nothing over it. @param {Locator} locator */
export const inSight = (locator) =>
  locator.evaluate((element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return [top + 1, bottom - 1].every((y) => element.contains(document.elementFromPoint((left + right) / 2, y)));
  });

/** Returns the box of the map's pixels of a colour, in the window. @param {Page} page @param {string} colour as "rrggbb" */
export function boxOf(page, colour) {
  return page.locator("#map").evaluate(
    (/** @type {HTMLCanvasElement} */ canvas, want) => {
      const data = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      const frame = canvas.getBoundingClientRect();
      const density = canvas.width / frame.width;
      let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
      for (let i = 0; i < data.length / 4; i++) {
        if (data[4 * i + 3] < 255 || want.some((part, k) => data[4 * i + k] !== part)) continue;
        const [x, y] = [frame.left + (i % canvas.width) / density, frame.top + Math.floor(i / canvas.width) / density];
        [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
      }
      return { left, top, right, bottom, x: (left + right) / 2, y: (top + bottom) / 2 };
    },
    [...Buffer.from(colour, "hex")],
  );
}

/** Returns the texts that the map has written on its last frame. @param {Page} page @returns {Promise<string[]>} */
export const written = (page) => page.locator("#map").evaluate((canvas) => Reflect.get(canvas, "texts") ?? []);

/** Runs in the page, and keeps those texts. A frame starts by setting its scale. */
function keepTexts() {
  const pen = CanvasRenderingContext2D.prototype;
  const { fillText, scale } = pen;
  pen.scale = function (...args) {
    Reflect.set(this.canvas, "texts", []);
    scale.apply(this, args);
  };
  pen.fillText = function (...args) {
    Reflect.get(this.canvas, "texts").push(args[0]);
    fillText.apply(this, args);
  };
}

/** Counts the map's pixels of a colour, whatever their opacity. @param {Page} page @param {string} colour as "rrggbb" */
export function pixelsOf(page, colour) {
  return page.locator("#map").evaluate(
    (/** @type {HTMLCanvasElement} */ canvas, want) => {
      const data = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      let count = 0;
      for (let i = 0; i < data.length; i += 4)
        if (data[i + 3] > 64 && want.every((part, k) => Math.abs(data[i + k] - part) < 4)) count++;
      return count;
    },
    [...Buffer.from(colour, "hex")],
  );
}

/** Returns a parameter in the address bar. @param {Page} page @param {string} name */
export const asked = (page, name) => page.evaluate((key) => new URLSearchParams(location.search).get(key), name);

/** Writes a journey's times as the list does. @param {{departure: string, arrival: string}} journey */
export const times = ({ departure, arrival }) => `${departure.slice(11, 16)} – ${arrival.slice(11, 16)}`;

/** Returns the times of the journeys in the list. @param {Page} page */
export const listed = (page) => page.locator(".summary > b:first-child").allTextContents();
