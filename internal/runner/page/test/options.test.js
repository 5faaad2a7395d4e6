// Filters, the wheelchair and live updates.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  asked,
  build,
  go,
  inSight,
  launch,
  listed,
  live,
  oneStreet,
  phone,
  serve,
  settled,
  status,
  visit,
  written,
} from "./fixture.js";

/**
 * From Quay to Hill go a funicular that takes no wheelchair, and a bus that does. Two trams go there too, with a walk
 * between them, and nothing is known of the second. The bus goes on as another line.
 */
const sources = oneStreet({
  stops: `stop_id,stop_name,stop_lat,stop_lon,wheelchair_boarding
q,Quay,50,4,1\nm,Mill,50,4.05,1\nf,Farm,50,4.056,1\nw,Well,50,4.1,1\nh,Hill,50,4.2,0`,
  routes: 'route_id,route_short_name,route_type\n"f,""1""",<b>F</b>,7\nb,B,3\nc,C,3\nt,T,0\nu,U,0',
  trips: `route_id,service_id,trip_id,wheelchair_accessible,block_id
"f,""1""",s,f,2,\nb,s,b,1,k\nc,s,c,1,k\nt,s,t,1,\nu,s,u,0,`,
  stop_times: `trip_id,arrival_time,departure_time,stop_id,stop_sequence
f,8:00:00,8:00:00,q,1\nf,8:20:00,8:20:00,h,2
t,8:10:00,8:10:00,q,1\nt,8:15:00,8:15:00,m,2\nu,8:25:00,8:25:00,f,1\nu,8:35:00,8:35:00,h,2
b,8:30:00,8:30:00,q,1\nb,8:40:00,8:40:00,m,2\nb,8:50:00,8:50:00,w,3\nc,8:58:00,8:58:00,w,1\nc,9:10:00,9:10:00,h,2`,
});
const updates = live(`
    entity { id: "f" trip_update { trip { trip_id: "f" start_date: "20230911" schedule_relationship: CANCELED } } }
    entity { id: "t" trip_update { trip { trip_id: "t" start_date: "20230911" }
      stop_time_update { stop_sequence: 1 departure { delay: 0 } } } }
    entity { id: "b" trip_update { trip { trip_id: "b" start_date: "20230911" }
      stop_time_update { stop_sequence: 1 departure { delay: 240 } }
      stop_time_update { stop_sequence: 2 schedule_relationship: SKIPPED }
      stop_time_update { stop_sequence: 3 arrival { delay: 60 } } } }`);
const [browser, town, liveTown] = await Promise.all([
  launch(),
  serve(build(...sources, "--traveller", "wheelchair"), "--traveller", "wheelchair"),
  serve(build(...sources), ...updates),
]);
after(() => browser.close());

const trip = "?from=Quay&to=Hill&at=08:00";
const [funicular, trams, bus] = ["08:00 – 08:20", "08:10 – 08:35", "08:30 – 09:10"];

/** Presses keys, and returns the journeys then listed. @param {Page} page @param {string[]} keys */
async function afterKeys(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
  return listed(page);
}

test("the keyboard sets each filter, and the address keeps it", async (t) => {
  const page = await visit(t, browser, town + trip);
  assert.deepEqual(await listed(page), [funicular, trams, bus]);
  assert.match((await page.locator(".chain").last().textContent()) ?? "", /^BasC$/);
  await page.getByRole("button", { name: "Go" }).focus();
  assert.deepEqual(await afterKeys(page, "Tab", "Enter", "Tab", "Tab", "Space"), [bus]);
  assert.deepEqual(await afterKeys(page, "Tab", "Tab", "Space"), [trams, bus]);
  assert.equal(await asked(page, "vehicles"), "bus,tram");

  await page.getByLabel("Most rides").focus();
  assert.deepEqual(await afterKeys(page, "ArrowDown"), [bus]);
  assert.deepEqual(await afterKeys(page, "ArrowDown"), [trams, bus]);
  assert.deepEqual(await afterKeys(page, "Tab", "ArrowDown"), [bus]);

  await page.reload();
  await settled(page);
  assert.deepEqual(await listed(page), [bus]);
  assert.equal(await page.locator("#in-force").textContent(), "only Bus, Tram · up to 2 rides · up to 5 min on foot");
});

test("on a phone, a line of the answer can be avoided and let in again, whatever its id and name", async (t) => {
  const page = await visit(t, browser, town + trip, phone);
  await page.locator("#options summary").tap();
  assert.ok(await page.getByRole("checkbox", { name: "Funicular" }).isVisible());
  await page.getByRole("checkbox", { name: "<b>F</b>" }).tap();
  await settled(page);
  assert.deepEqual(await listed(page), [trams, bus]);
  assert.equal(await page.locator("#in-force").textContent(), "not <b>F</b>");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), phone.viewport.width);

  await page.reload();
  await settled(page);
  assert.deepEqual(await listed(page), [trams, bus]);
  await page.locator("#options summary").tap();
  await page.getByRole("group", { name: "Lines to avoid" }).getByRole("checkbox", { checked: true }).tap();
  await settled(page);
  assert.deepEqual([await listed(page), await asked(page, "avoid_lines")], [[funicular, trams, bus], null]);
});

test("an address loses no filter: it is honoured, or refused with the reason", async (t) => {
  const page = await visit(t, browser, `${town}${trip}&vehicles=tram&max_walk=7m`);
  assert.deepEqual(await listed(page), [trams]);
  for (const [address, message] of Object.entries({
    [`${town}${trip}&vehicles=tram&max_walk=6m`]: /Your options leave no journey.*only Tram · up to 6m on foot/s,
    [`${town}${trip}&vehicles=buss`]: /did you mean "bus"/,
    [`${town}${trip}&avoid_lines=zz9`]: /No line has the id "zz9"/,
    [`${town}${trip}&max_rides=many`]: /"many" is not a whole number/,
  })) {
    await go(page, address);
    assert.match(await status(page), message);
  }
});

test("only the town's vehicles are offered, and on a low screen the options leave the journeys in view", async (t) => {
  const page = await visit(t, browser, `${town}${trip}&vehicles=tram`, { viewport: { width: 1366, height: 650 } });
  await page.locator("#options summary").click();
  assert.deepEqual(await page.locator("#vehicles .chip").allTextContents(), ["Bus", "Funicular", "Tram"]);
  assert.ok(await inSight(page.locator(".summary").first()));
  assert.ok(await inSight(page.getByLabel("Most rides")));
  await page.waitForFunction(() => document.querySelector("canvas")?.width === 1366 - 701);
  await settled(page);
  assert.ok((await written(page)).includes("Quay"), "the map has made room");
});

test("options that leave hours on foot are blamed, and not walking", async (t) => {
  const page = await visit(t, browser, `${town}${trip}&vehicles=tram&avoid_lines=u&max_rides=1`);
  assert.match(
    await status(page),
    /options cost 2 h \d+ min.*only Tram · not U · up to 1 ride\. Without them you can arrive at 08:20/s,
  );
  assert.doesNotMatch(await status(page), /walking/);
  assert.equal(await page.locator(".journey:visible").count(), 0);
  await page.getByText(/What is left takes 2 h \d+ min on foot/).click();
  assert.match(await page.locator(".chain:visible").first().innerText(), /^T/);
  await page.getByRole("button", { name: "Clear these options" }).click();
  await settled(page);
  assert.deepEqual([await listed(page), await asked(page, "vehicles")], [[funicular, trams, bus], null]);
});

test("isochrones take the filters, but for the limit on walking", async (t) => {
  const page = await visit(t, browser, `${town}${trip}&max_walk=5m&view=reach`);
  const size = async () => Number.parseFloat((await page.locator(".legend span").last().textContent()) ?? "");
  const unfiltered = await size();
  await page.locator("#options summary").click();
  await page.getByRole("checkbox", { name: "Tram" }).check();
  await settled(page);
  assert.ok((await size()) < unfiltered);
  assert.ok(await page.getByLabel("Most walk").isHidden());
});

test("the wheelchair's rides say whether they are known to be accessible", async (t) => {
  const page = await visit(t, browser, town + trip);
  await page.locator("#options summary").click();
  assert.equal(await page.getByRole("switch", { name: "Timetable only" }).count(), 0);
  await page.getByRole("radio", { name: "Wheelchair" }).check();
  await settled(page);
  assert.deepEqual([await listed(page), await asked(page, "traveller")], [[trams, bus], "wheelchair"]);
  assert.deepEqual(await page.locator(".notes").allTextContents(), [
    "Not all vehicles are known to be accessible",
    "Accessible vehicles; some stops unknown",
  ]);
  const [first, second] = await page.locator(".steps").allTextContents();
  assert.match(
    first,
    /Accessible by wheelchair.*Mill.*Not checked: slopes.*Farm.*Nothing is known of the vehicle's access, or of the last stop/,
  );
  assert.match(second, /The vehicle is accessible. Nothing is known of the last stop/);
});

test("an artifact without the wheelchair or the bicycle offers neither, and tells an address how to build it", async (t) => {
  const page = await visit(t, browser, liveTown + trip);
  await page.locator("#options summary").click();
  assert.equal(await page.locator("#options").getByRole("radio").count(), 0);
  assert.equal(await page.getByRole("checkbox", { name: "First leg" }).count(), 0);
  await page.goto(`${liveTown}${trip}&traveller=wheelchair`);
  await settled(page);
  assert.match(await status(page), /--traveller wheelchair/);
  await page.locator("#options summary").click();
  assert.ok(await page.getByRole("radio", { name: "Wheelchair" }).isChecked());
});

test("rides show live delays, and a switch gives the plain timetable", { timeout: 120_000 }, async (t) => {
  while (!(await (await fetch(`${liveTown}v1/info`)).json()).live[0].in_force) t.signal.throwIfAborted();
  const page = await visit(t, browser, liveTown + trip);
  assert.deepEqual(await listed(page), [trams, "08:34 – 09:10"]);
  assert.deepEqual(await page.locator(".notes").allTextContents(), [
    "Live times for part of the way",
    "Live times for part of the way",
  ]);
  await page.locator(".summary").last().click();
  await page.locator(".steps:visible .ride summary").click();
  const steps = await page.locator(".steps:visible").innerText();
  assert.match(steps, /Live: leaves 4 min late, arrives 1 min late, planned for 08:30.*Mill not served/s);

  await page.locator("#options summary").click();
  await page.getByRole("switch", { name: "Timetable only" }).check();
  await settled(page);
  assert.deepEqual([await listed(page), await asked(page, "live")], [[funicular, trams, bus], "false"]);
  assert.equal(await page.locator(".notes").count(), 0);
});
