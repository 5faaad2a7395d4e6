// An operator's own tiles, from a second server.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { buildDemo, launch, serve, settled, visit } from "./fixture.js";

const [closestZoom, blue] = [14, "rgb(0, 200, 255)"];
/** @type {number[][]} the tiles that were given */
const given = [];
const tiles = createServer((request, response) => {
  const tile = (request.url ?? "").split("/").slice(1).map(Number);
  if (tile[0] > closestZoom) return response.writeHead(404).end();
  given.push(tile);
  response.writeHead(200, { "Content-Type": "image/svg+xml" });
  response.end(
    `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0h256v256H0z" fill="${blue}"/></svg>`,
  );
});
await once(tiles.listen(0, "127.0.0.1").unref(), "listening");
const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (tiles.address()).port}`;
const flags = ["--basemap", `${origin}/{z}/{x}/{y}`, "--basemap-attribution", "<b>Tiles</b>"];
const [browser, town] = await Promise.all([launch(), serve(buildDemo(), ...flags)]);
after(() => browser.close());

test("a basemap lies under the map with its credit, also closer than its tiles go", async (t) => {
  const page = await visit(t, browser, town, undefined, [origin]);
  assert.match((await page.locator("#attribution").textContent()) ?? "", /<b>Tiles<\/b>$/);
  // The town is at 48.18 north and 1.62 east.
  assert.ok(
    given.some(([z, x, y]) => x === Math.floor(0.5045 * 2 ** z) && y === Math.floor(0.3469 * 2 ** z)),
    given.join(" "),
  );

  for (const key of ["+", "+", "+", "ArrowLeft"]) await page.locator("#map").press(key);
  await settled(page);
  // A canvas that holds another server's pictures cannot be read, but a screenshot of it can.
  const shot = await page.locator("#map").screenshot();
  const share = await page.evaluate(
    async ({ bytes, want }) => {
      const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))]));
      const pen = new OffscreenCanvas(20, 20).getContext("2d");
      pen?.drawImage(picture, 0, 0, 20, 20);
      const pixels = Array.from({ length: 400 }, (_, i) => pen?.getImageData(i % 20, i / 20, 1, 1).data.slice(0, 3));
      return pixels.filter((pixel) => `rgb(${pixel?.join(", ")})` === want).length / pixels.length;
    },
    { bytes: shot.toString("base64"), want: blue },
  );
  assert.ok(share > 0.8, `${share} of the map shows the basemap`);
});
