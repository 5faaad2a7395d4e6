// Alerts, cancellations, termini and codes.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { build, go, launch, listed, live, oneStreet, serve, status, visit, wide } from "./fixture.js";

/** Three runs go from Quay by Mill to Hill. The first is cancelled, and the second passes Mill. */
const sources = oneStreet({
  stops: "stop_id,stop_code,stop_name,stop_lat,stop_lon\nq,<i>4711</i>,Quay,50,4\nm,,Mill,50,4.1\nh,,Hill,50,4.2",
  routes: "route_id,route_short_name,route_type\nr,R,2",
  trips: "route_id,service_id,trip_id,trip_headsign,trip_short_name\nr,s,a,201,\nr,s,b,201,\nr,s,c,201,IC 30",
  stop_times: `trip_id,arrival_time,departure_time,stop_id,stop_sequence
a,8:00:00,8:00:00,q,1\na,8:10:00,8:10:00,m,2\na,8:20:00,8:20:00,h,3
b,8:15:00,8:15:00,q,1\nb,8:25:00,8:25:00,m,2\nb,8:35:00,8:35:00,h,3
c,8:30:00,8:30:00,q,1\nc,8:40:00,8:40:00,m,2\nc,8:50:00,8:50:00,h,3`,
});
const updates = live(`
  entity { id: "1" trip_update { trip { trip_id: "a" start_date: "20230911" schedule_relationship: CANCELED } } }
  entity { id: "2" trip_update { trip { trip_id: "b" start_date: "20230911" }
    stop_time_update { stop_sequence: 2 schedule_relationship: SKIPPED } } }
  entity { id: "3" alert { informed_entity { trip { trip_id: "a" } } header_text { translation { text: "No driver" } } } }
  entity { id: "4" alert { informed_entity { trip { trip_id: "c" } } active_period { end: 1694433600 }
    header_text { translation { text: "<b>Works</b>" language: "en" } translation { text: "Travaux" language: "fr" } }
    description_text { translation { text: "<img src=x> Slow running" } } url { translation { text: "https://example.org/works" } } } }`);
const [browser, town] = await Promise.all([launch(), serve(build(...sources), ...updates)]);
after(() => browser.close());

const trip = `${town}?from=Quay&to=Mill&at=08:00`;

test("a ride that is cancelled, or passes the stop, is named with its alerts", async (t) => {
  const page = await visit(t, browser, trip);
  assert.equal((await listed(page))[0], "08:30 – 08:40");
  assert.match(await status(page), /R at 08:00 from Quay is cancelled\s+No driver\s+R at 08:15 from Quay does not stop at Mill/);
  await go(page, `${trip}&live=false`);
  assert.doesNotMatch(await status(page), /cancelled/);
});

test("a ride shows its terminus for a headsign that is a code, its number, and its stop's code", async (t) => {
  const page = await visit(t, browser, trip);
  assert.match(await page.locator(".steps:visible").innerText(), /Quay stop <i>4711<\/i>\s+R IC 30 towards Hill \(201\)/);
});

test("an alert is text, in the browser's language, with its period and its link", async (t) => {
  const page = await visit(t, browser, trip);
  assert.equal(await page.locator(".notes").first().textContent(), "1 alert");
  await page.locator(".steps").getByText("<b>Works</b>").click();
  assert.match(await page.locator(".steps .alert").innerText(), /<img src=x> Slow running\s+Until Mon 11 Sep 14:00/);
  assert.equal(await page.getByRole("link", { name: "More at example.org" }).getAttribute("href"), "https://example.org/works");

  const french = await visit(t, browser, trip, { ...wide, locale: "fr-BE" });
  assert.equal(await french.locator(".steps .alert summary").textContent(), "Travaux");
});

test("an alert's address is a link only if it is http or https", async (t) => {
  const page = await visit(t, browser, town);
  // The server drops the others, so they are put back here: the page must not lean on that.
  const urls = ["javascript:void 0", " JavaScript:void 0", "data:text/html,x", "//example.org", "http://", "HTTP://example.org/"];
  await page.route("**/v1/plan?*", async (route) => {
    const json = await (await route.fetch()).json();
    json.journeys[0].legs[0].alerts = urls.map((url) => ({ effect: "reduced_service", url }));
    await route.fulfill({ json });
  });
  await go(page, trip);
  assert.equal(await page.locator(".steps").getByText("Reduced service").count(), urls.length);
  assert.deepEqual(
    await page.locator("a").evaluateAll((links) => links.map((link) => link.getAttribute("href"))),
    urls.slice(-1),
  );
});
