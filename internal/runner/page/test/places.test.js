// Places that are mistaken, changed, or share their name.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import * as fixture from "./fixture.js";

const { asked, boxOf, clickMap, go, inSight, listed, settled, status, visit, written } = fixture;

/** Two places are called Mill, and one of them has a stop on each side of the street. Isle and Far are off the streets. */
const sources = fixture.oneStreet({
  stops: `stop_id,stop_name,stop_lat,stop_lon
q,Quay,50,4\nm1,St. Mill,50,4.05\nm2,St. Mill,50.0002,4.05\nm3,St Mill,50,4.15\nh,Hill,50,4.2\ni,Isle,50.1,4\nf,Far,50.1,4.2`,
  routes: "route_id,route_short_name,route_type\nr,1,3",
  trips: "route_id,service_id,trip_id\nr,s,out\nr,s,back\nr,s,off",
  stop_times: `trip_id,arrival_time,departure_time,stop_id,stop_sequence
out,8:00:00,8:00:00,q,1\nout,8:10:00,8:10:00,m1,2\nout,8:20:00,8:20:00,m3,3\nout,8:30:00,8:30:00,h,4
back,9:00:00,9:00:00,h,1\nback,9:20:00,9:20:00,m2,2\noff,8:00:00,8:00:00,i,1\noff,8:40:00,8:40:00,h,2\noff,9:00:00,9:00:00,f,3`,
});
const [browser, town] = await Promise.all([fixture.launch(), fixture.serve(fixture.build(...sources))]);
after(() => browser.close());

/** @param {Page} page */
const destination = (page) => page.getByLabel("To", { exact: true });
/** @param {Page} page */
const best = async (page) => (await listed(page))[0];

test("suggestions keep namesakes apart, and say which is which", async (t) => {
  const page = await visit(t, browser, `${town}?from=Quay&at=08:00`);
  await destination(page).fill("St. Mill");
  const options = page.getByRole("listbox").getByRole("option");
  await options.first().waitFor();
  assert.equal(await options.count(), 2);
  await options.filter({ hasText: /near .?Hill/ }).click();
  await settled(page);
  assert.deepEqual([await best(page), await destination(page).inputValue()], ["08:00 – 08:20", "St Mill"]);
});

test("namesakes are numbered on the map, and the chosen one keeps its name, also after a reload", async (t) => {
  const page = await visit(t, browser, `${town}?from=Quay&to=st mill&at=08:00`);
  assert.deepEqual(await page.locator(".choice .number").allTextContents(), ["1", "2"]);
  const texts = await written(page);
  assert.ok(texts.includes("1") && texts.includes("2"), `${texts}`);
  await page.locator(".choice").first().click();
  await settled(page);
  assert.deepEqual([await best(page), await destination(page).inputValue()], ["08:00 – 08:10", "St. Mill"]);
  assert.equal(await asked(page, "to"), "@m1");

  await go(page, page.url());
  assert.equal(await destination(page).inputValue(), "St. Mill");
  await page.getByRole("button", { name: "Swap" }).click();
  assert.deepEqual([await asked(page, "from"), await page.getByLabel("From").inputValue()], ["@m1", "St. Mill"]);
});

test("on a phone the question of which is in sight, and a number on the map answers it", async (t) => {
  const page = await visit(t, browser, `${town}?from=Quay&to=st mill&at=08:00`, fixture.phone);
  assert.ok((await inSight(page.getByText("Which is it?"))) && (await inSight(page.locator(".choice").first())));
  const [numbers, origin] = [await boxOf(page, "1d2733"), await boxOf(page, "157347")];
  await clickMap(page, numbers.right - 10, origin.y);
  assert.deepEqual([await best(page), await asked(page, "to")], ["08:00 – 08:20", "m3"]);
});

test("a place that is retyped and left is asked for", async (t) => {
  const page = await visit(t, browser, `${town}?from=Quay&to=m1&at=08:00`);
  await destination(page).fill("Hill");
  await page.keyboard.press("Tab");
  await settled(page);
  assert.deepEqual([await best(page), await asked(page, "to")], ["08:00 – 08:30", "Hill"]);
});

test("a pin far from the streets is named, and the next click moves that one", async (t) => {
  const page = await visit(t, browser, `${town}?at=08:00`);
  await clickMap(page, 600, 100);
  await clickMap(page, 1000, 380);
  assert.match(await status(page), /The origin is too far from any street\s+Drag pin A/);
  const to = await asked(page, "to");
  await clickMap(page, 600, 380);
  assert.equal(await asked(page, "to"), to);
  assert.ok((await listed(page)).length > 0);
});

test("Reach says why a stop off the streets reaches none", async (t) => {
  const page = await visit(t, browser, `${town}?from=Far&view=reach&at=08:00`);
  assert.match(await status(page), /off the streets/);
  await go(page, `${town}?from=Isle&view=reach&at=08:00`);
  assert.match(await status(page), /off the streets/);
  assert.match(await page.locator(".legend").innerText(), /30 min\s+next to none.*1 h\s+[\d.]+ km²/s);
  await go(page, `${town}?from=Quay&view=reach&at=08:00`);
  assert.doesNotMatch(await status(page), /off the streets/);
});
