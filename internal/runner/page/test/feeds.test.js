// Feeds that are not like the demo's.

import assert from "node:assert/strict";
import path from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { asked, build, folder, launch, serve, settled, visit } from "./fixture.js";

const browser = await launch();
after(() => browser.close());

const [name, headsign, line] = ["<b>Quay</b> &amp; <img src=x>", "<i>Far</i><script>end</script>", "<u>9</u>"];
const colour = "0;color:red'><b>";

/** A long street, with a stop at one end and two namesakes far apart. */
const files = folder({
  "streets.osm": `<osm version="0.6"><node id="1" lat="50" lon="4"/><node id="2" lat="50" lon="4.1"/>
    <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>`,
  "gtfs/agency.txt": "agency_name,agency_url,agency_timezone\n<b>Buses</b>,https://example.org,Europe/Brussels",
  "gtfs/stops.txt": `stop_id,stop_name,stop_lat,stop_lon\nq,${name},50,4\nm1,<b>Mill</b>,50,4.05\nm2,<b>Mill</b>,50,4.1`,
  "gtfs/routes.txt": `route_id,route_short_name,route_type,route_color\nr,${line},3,${colour}`,
  "gtfs/trips.txt": `route_id,service_id,trip_id,trip_headsign\nr,s,t,${headsign}`,
  "gtfs/calendar_dates.txt": "service_id,date,exception_type\ns,20230911,1",
  "gtfs/stop_times.txt": `trip_id,arrival_time,departure_time,stop_id,stop_sequence
t,23:50:00,23:50:00,q,1\nt,24:00:00,24:00:00,m1,2\nt,24:10:00,24:10:00,m2,3`,
});
const sources = ["--osm", path.join(files, "streets.osm"), "--gtfs", path.join(files, "gtfs")];
const town = await serve(build(...sources, "--date", "2023-09-11", "--days", "1"));

test("markup in names, headsigns and colours stays text", async (t) => {
  const page = await visit(t, browser, `${town}?to=m2&at=23:45`);
  const markup = page.locator("body :is(b:not(.summary > b), i, u, script, img:not(h1 > img))");
  // The builder drops a colour that is none, so it is put back here: the page must not lean on that.
  await page.route("**/v1/plan?*", async (route) => {
    const json = await (await route.fetch()).json();
    for (const journey of json.journeys) for (const leg of journey.legs) if (leg.line) leg.line.color = colour;
    await route.fulfill({ json });
  });

  await page.getByLabel("From").fill("quay");
  assert.equal(await page.getByRole("listbox").getByRole("option").textContent(), name + line);
  assert.equal(await markup.count(), 0);
  await page.getByRole("listbox").getByRole("option").click();
  await settled(page);

  const steps = await page.locator(".steps:visible").innerText();
  for (const text of [name, headsign, line, "<b>Mill</b>"]) assert.ok(steps.includes(text), `${text} is not in ${steps}`);
  assert.match((await page.locator(".badge").first().getAttribute("style")) ?? "", /^--line: #\w{6}; --on-line: #\w{6};$/);
  assert.equal(await page.locator(".summary > b").first().textContent(), "23:50 – 00:10+1 day");
  assert.equal(await markup.count(), 0);

  await page.unrouteAll();
  await page.goto(`${town}?from=q&to=${encodeURIComponent("<i>zzzzzzzzzzzz</i>")}&at=23:45`);
  await settled(page);
  assert.match(await page.getByRole("status").innerText(), /<i>z+<\/i>/);
  assert.equal(await markup.count(), 0);
});

test("a name of several places offers them", async (t) => {
  const page = await visit(t, browser, `${town}?from=q&to=${encodeURIComponent("<b>Mill</b>")}&at=23:45`);
  const choices = await page.locator(".choice").allTextContents();
  assert.ok(choices.length === 2 && choices[0] !== choices[1], `${choices}`);
  await page.locator(".choice").first().click();
  await settled(page);
  assert.notEqual(await asked(page, "to"), "<b>Mill</b>");
  assert.ok((await page.locator(".journey").count()) > 0);
});

test("a plain instance has a list and no map", async (t) => {
  const instance = folder({
    "stop_times.csv.gz": gzipSync(
      "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,30000,30000,a,1\nt,30600,30600,b,2\n",
    ),
    "transfers.csv.gz": gzipSync("from_stop_id,to_stop_id,min_transfer_time\n"),
    "walking_graph.gr.gz": gzipSync("a b 5000\nb a 5000\n"),
  });
  const page = await visit(t, browser, `${await serve(build("--plain", instance))}?from=a&to=b&at=08:10`);
  assert.equal(await page.locator(".summary > b").first().textContent(), "08:20 – 08:30");
  assert.ok(await page.getByText("there is no map").isVisible());
});
