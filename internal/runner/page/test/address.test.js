// The address, the browser's history, and the day and the time.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { asked, buildDemo, go, launch, listed, serve, settled, status, visit } from "./fixture.js";

const [browser, town] = await Promise.all([launch(), serve(buildDemo())]);
after(() => browser.close());

const trip = `${town}?from=Observatoire&to=Stade`;

/** @param {Page} page */
const clockOf = (page) => page.getByLabel("Time", { exact: true });
/** @param {Page} page */
const when = async (page) =>
  `${await page.getByLabel("Day").locator(":checked").textContent()} ${await clockOf(page).inputValue()}`;
/** @param {Page} page */
const chosen = (page) => page.locator('.summary[aria-expanded="true"] > b:first-child').textContent();

test("typing over the time is one step back, and so are several keys in a list", async (t) => {
  const page = await visit(t, browser, `${trip}&at=08:30`);
  const before = await listed(page);
  await clockOf(page).focus();
  await page.keyboard.type("0945");
  await page.getByLabel("Day").focus();
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  assert.equal(await asked(page, "at"), "2023-09-13T09:45");

  await page.goBack();
  await settled(page);
  assert.equal(await when(page), "Mon 11 Sep 09:45");
  await page.goBack();
  await settled(page);
  assert.deepEqual([await when(page), await listed(page)], ["Mon 11 Sep 08:30", before]);
});

test("an address may write its time in any way that the server reads", async (t) => {
  const page = await visit(t, browser, town);
  for (const [at, want] of Object.entries({
    "2023-09-12T08:30:00": "Tue 12 Sep 08:30",
    "2023-09-12": "Tue 12 Sep 00:00",
    "2023-09-12 8:30:15": "Tue 12 Sep 08:30:15",
    "2023-09-12T23:30:00.000Z": "Wed 13 Sep 01:30",
    "2023-09-12T08:30+01:00": "Tue 12 Sep 09:30",
    90000: "Tue 12 Sep 01:00",
  })) {
    await go(page, `${trip}&at=${at}`);
    assert.equal(await when(page), want);
    assert.ok((await listed(page)).length > 0, at);
  }
  for (const at of ["nonsense", "2023-02-30", "25:00"]) {
    await go(page, `${trip}&at=${at}`);
    assert.deepEqual([await status(page), await listed(page)], ["Say at what time you travel.", []]);
  }
});

test("a day outside the timetable is answered with the days that it covers", async (t) => {
  const page = await visit(t, browser, `${trip}&at=2031-01-01T08:00`);
  assert.match(await status(page), /no timetable for that day\s+It covers Mon 11 Sep 2023 to Sun 17 Sep 2023\./);
  assert.equal(await when(page), "Wed 1 Jan 2031 08:00");
  await page.getByLabel("Day").selectOption("Sat 16 Sep");
  await settled(page);
  assert.ok((await listed(page)).length > 0);
  assert.equal(await page.getByLabel("Day").locator("option").count(), 7);
});

test("the address holds the chosen journey, until the question changes", async (t) => {
  const page = await visit(t, browser, `${trip}&at=08:00`);
  await page.locator(".summary").nth(1).click();
  await go(page, page.url());
  assert.equal(await chosen(page), (await listed(page))[1]);
  await clockOf(page).fill("08:01");
  await settled(page);
  assert.deepEqual([await chosen(page), await asked(page, "journey")], [(await listed(page))[0], null]);
});
