// Bicycles, paces, limits on the first and last leg, and pages of journeys, in the demo town.

/** @import { Page } from "playwright-core" */
/** @import { Journey } from "../web/api.js" */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { asked, buildDemo, go, launch, listed, pixelsOf, serve, settled, times, visit } from "./fixture.js";

const [browser, town] = await Promise.all([launch(), serve(buildDemo("--traveller", "bicycle"))]);
after(() => browser.close());

const trip = "from=48.1905,1.5990&to=48.1700,1.6430&at=2023-09-11T08:00";

/** @param {string} query @returns {Promise<Journey[]>} */
const planned = async (query) => (await (await fetch(`${town}v1/plan?${query}`)).json()).journeys;

/** Checks that the page has asked with some options, and that they matter. @param {Page} page @param {string} options */
async function expectPlan(page, options) {
  await settled(page);
  const want = (await planned(`${trip}&${options}`)).map(times);
  assert.deepEqual(await listed(page), want);
  assert.notDeepEqual(want, (await planned(trip)).map(times));
}

test("the walking speed and the limits on the first and last leg are asked for, and kept", async (t) => {
  const page = await visit(t, browser, `${town}?${trip}`);
  await page.locator("#options summary").click();
  await page.getByLabel("Walking speed").selectOption("2 km/h");
  await expectPlan(page, "walk_speed=2");
  await page.getByLabel("First leg at most").selectOption("5 min");
  await page.getByLabel("Last leg at most").selectOption("10 min");
  await go(page, page.url());
  await expectPlan(page, "walk_speed=2&max_first_leg=5m&max_last_leg=10m");
  assert.equal(await page.locator("#in-force").textContent(), "first leg up to 5 min · last leg up to 10 min · 2 km/h");
});

test("a bicycle is ridden on one leg or taken along, and its legs are told from walks", async (t) => {
  const page = await visit(t, browser, `${town}?${trip}&walk_speed=3`);
  await page.locator("#options summary").click();
  await page.getByRole("checkbox", { name: "First leg" }).check();
  await expectPlan(page, "walk_speed=3&first_leg=bicycle");
  await page.getByRole("radio", { name: "Bicycle along" }).check();
  await expectPlan(page, "traveller=bicycle");
  assert.deepEqual([await asked(page, "first_leg"), await asked(page, "walk_speed")], [null, null]);
  assert.match(await page.locator(".summary").first().innerText(), /\d+ min by bicycle$/);
  assert.ok(
    await page
      .getByRole("img", { name: /^cycle/ })
      .first()
      .isVisible(),
  );
  assert.match(await page.locator(".steps:visible").innerText(), /Cycle \d+ min, [\d.]+ km/);
});

test("earlier and later pages join the list, repeat nothing, and a journey of theirs can be shared", async (t) => {
  const page = await visit(t, browser, `${town}?${trip}`);
  const first = await listed(page);
  for (const name of ["Later", "Later", "Earlier"]) {
    const before = (await listed(page)).length;
    await page.getByRole("button", { name }).click();
    await page.locator(".journey").nth(before).waitFor();
  }
  const all = await listed(page);
  const start = all.indexOf(first[0]);
  assert.deepEqual(all.slice(start, start + first.length), first);
  assert.ok(start > 0 && all[0] < first[0] && first.every((journey) => journey < all[start + first.length]), `${all}`);
  assert.equal(new Set(all).size, all.length);

  await page.locator(".summary").last().click();
  await go(page, page.url());
  assert.equal(await page.locator('.summary[aria-expanded="true"] > b:first-child').textContent(), all.at(-1));
});

test("a walk unfolds into its steps with their streets, tells its climb, and a step can be seen on the map", async (t) => {
  const uphill = "from=48.1905,1.5990&to=Abbaye&at=08:00&max_rides=0";
  const [{ steps = [], ascent_metres = 0 }] = (await planned(uphill))[0].legs;
  const page = await visit(t, browser, `${town}?${uphill}`);
  await page.getByText(new RegExp(`^Walk .* km, ${Math.round(ascent_metres)} m up`)).click();
  const rows = await page.locator(".turn:visible").allTextContents();
  assert.ok(steps.length > 2 && rows.length === steps.length, `${rows}`);
  for (const [i, { turn, street = "" }] of steps.entries()) {
    assert.ok(
      rows[i].includes(street) && rows[i].includes(/left|right/.exec(turn)?.[0] ?? ""),
      `${turn} on ${street} is ${rows[i]}`,
    );
  }
  assert.match(rows[0], /Head (north|south|east|west)/);
  await page.locator(".turn:visible").first().click();
  await settled(page);
  assert.deepEqual([(await pixelsOf(page, "157347")) > 0, await pixelsOf(page, "c22b36")], [true, 0], "only pin A is in view");
});
