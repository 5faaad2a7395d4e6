// Servers and live sources that fail, and answers that must not mislead.

/** @import { Route } from "playwright-core" */
import assert from "node:assert/strict";
import path from "node:path";
import { after, test } from "node:test";
import { build, folder, go, launch, listed, live, oneStreet, serve, settled, status, visit } from "./fixture.js";

/**
 * From Quay to Hill one changes at Mill.
 * From Quay to End one walks from Mill to Farm, or waits for the next morning. A tram and a bus are both called 7.
 */
const artifact = build(
  ...oneStreet({
    stops: "stop_id,stop_name,stop_lat,stop_lon\nq,Quay,50,4\nm,Mill,50,4.05\nf,Farm,50,4.056\nh,Hill,50,4.1\ne,End,50,4.2",
    routes: "route_id,route_short_name,route_type\n7,7,0\n107,7,3\nx,X,3",
    trips: "route_id,service_id,trip_id\n7,s,first\n107,s,last\nx,s,tonight\nx,s,tomorrow",
    stop_times: `trip_id,arrival_time,departure_time,stop_id,stop_sequence
first,22:10:00,22:10:00,q,1\nfirst,22:20:00,22:20:00,m,2\nlast,22:30:00,22:30:00,m,1\nlast,22:40:00,22:40:00,h,2
tonight,22:40:00,22:40:00,f,1\ntonight,22:50:00,22:50:00,e,2\ntomorrow,29:00:00,29:00:00,m,1\ntomorrow,29:10:00,29:10:00,e,2`,
  }),
);
const updates = live(`
  entity { id: "1" trip_update { trip { trip_id: "first" start_date: "20230911" } delay: -300 } }
  entity { id: "2" trip_update { trip { trip_id: "last" start_date: "20230911" } delay: 240 } }`);
const [browser, town, cutOff] = await Promise.all([
  launch(),
  serve(artifact, ...updates),
  serve(artifact, "--live", path.join(folder(), "absent.pb")),
]);
after(() => browser.close());

const trip = "?from=Quay&to=Hill&at=22:00";

test("a journey is headed with the delay of its arrival", async (t) => {
  const page = await visit(t, browser, town + trip);
  assert.equal((await listed(page))[0], "22:05 – 22:44");
  assert.equal(await page.locator(".notes").first().textContent(), "Live: arrives 4 min late");
  assert.doesNotMatch(await status(page), /Live/);
});

test("it says when live times are missing, unless they are not wanted", async (t) => {
  const page = await visit(t, browser, cutOff + trip);
  assert.match(await status(page), /Live times are missing/);
  assert.equal((await listed(page))[0], "22:10 – 22:40");
  await go(page, `${cutOff}${trip}&live=false`);
  assert.doesNotMatch(await status(page), /Live/);
});

test("the saving is that of the earliest arrivals, whatever the plans list, with the day where it differs", async (t) => {
  const page = await visit(t, browser, `${town}?from=Quay&to=End&at=22:00`);
  assert.match(await status(page), /saves 6 h 20 min\s+The earliest arrival is at 22:50 with it, and at 05:10 on Tue without/);

  await page.route("**/v1/plan?*", async (route) => {
    const json = await (await route.fetch()).json();
    if (route.request().url().includes("walking=restricted")) json.journeys[0].arrival = "2023-09-11T22:56:00+02:00";
    await route.fulfill({ json });
  });
  await go(page, `${town}${trip}&walking=restricted`);
  assert.equal((await listed(page))[0], "22:05 – 22:56");
  assert.match(await status(page), /costs no time/);
});

test("a tram and a bus of one name are told apart, also after a reload", async (t) => {
  const page = await visit(t, browser, town + trip);
  await page.locator("#options summary").click();
  assert.ok(await page.getByRole("checkbox", { name: "7 tram" }).isVisible());
  await page.getByRole("checkbox", { name: "7 bus" }).check();
  await go(page, page.url());
  assert.equal(await page.locator("#in-force").textContent(), "not 7 bus");
});

test("an answer that cannot be read, or never comes, is said to be so, and can be asked for again", async (t) => {
  const page = await visit(t, browser, town + trip);
  const journeys = await listed(page);
  await page.clock.install();
  /** @type {[RegExp, (route: Route) => Promise<void>][]} */
  const faults = [
    [/cannot be read/, (route) => route.fulfill({ body: "<html>Sign in</html>" })],
    [/cannot be read/, (route) => route.fulfill({ json: { journeys: [{ legs: [null] }] } })],
    [/status 502/, (route) => route.fulfill({ status: 502, body: "null" })],
    [/The queue is full/, (route) => route.fulfill({ status: 503, json: { error: "the queue is full" } })],
    [/cannot be reached/, (route) => route.abort()],
    [/not answered in 20 seconds/, () => page.clock.fastForward(21_000)],
  ];
  for (const [message, fail] of faults) {
    await page.route("**/v1/plan?*", fail, { times: 1 });
    await page.getByRole("button", { name: "Go" }).click();
    await settled(page);
    assert.match(await status(page), message);
    await page.getByRole("button", { name: "Try again" }).click();
    await settled(page);
    assert.deepEqual(await listed(page), journeys);
  }
});

test("so is a page that cannot start", async (t) => {
  const page = await visit(t, browser, town);
  await page.route("**/v1/info?*", (route) => route.fulfill({ body: "" }), { times: 1 });
  await go(page, town + trip);
  await page.getByRole("button", { name: "Try again" }).click();
  await page.locator(".journey").first().waitFor();
});
