// Builds towns, serves them on loopback, and opens them in a headless browser.
// $HUBWALK_BIN holds prep and query. $CHROMIUM names the browser, unless one is on the PATH.

/** @import { BrowserContextOptions, Browser, Page } from "playwright-core" */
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

/** Builds the demo town for the week from Monday 2023-09-11. */
export const buildDemo = () => build(path.join(root, "cities/demo.toml"), "--date", "2023-09-11");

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
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export const wide = { viewport: { width: 1200, height: 760 } };
export const phone = { viewport: { width: 360, height: 740 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

/**
 * Opens an address. The test fails on any exception, any breach of the page's policy, and any request to another server.
 * @param {TestContext} t @param {Browser} browser @param {string} address @param {BrowserContextOptions} screen
 */
export async function visit(t, browser, address, screen = wide) {
  const page = await browser.newPage({ timezoneId: "America/Lima", ...screen }); // never the network's zone
  page.setDefaultTimeout(20_000);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => message.type() === "error" && !/^Failed to load/.test(message.text()) && faults.push(message.text()),
  );
  page.on("request", (request) => new URL(request.url()).origin !== new URL(address).origin && faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  await settled(page);
  return page;
}

/** Waits until the answer is shown and the map is drawn. @param {Page} page */
export async function settled(page) {
  await page.locator('#answer[aria-busy="false"]').waitFor({ state: "attached" });
  await page.locator('#map:not([aria-busy="true"])').waitFor();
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

/** Returns the times of the journeys in the list. @param {Page} page */
export const listed = (page) => page.locator(".summary > b:first-child").allTextContents();
