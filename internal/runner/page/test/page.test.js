// The page as its users see it, in a real browser against a real server.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  asked,
  boxOf,
  buildDemo,
  clickMap,
  go,
  launch,
  listed,
  phone,
  pixelsOf,
  serve,
  settled,
  status,
  times,
  visit,
  written,
} from "./fixture.js";

const [browser, town] = await Promise.all([launch(), serve(buildDemo())]);
after(() => browser.close());

/** The best way crosses the river on foot, from line 1 to line 2. */
const trip = "from=Observatoire&to=Stade&at=2023-09-11T08:00";
const colours = {
  streets: "8f99a6",
  line1: "0067b1",
  line2: "00843d",
  origin: "157347",
  destination: "c22b36",
  nearest: "68a6dc",
};

/** @param {string} query @returns {Promise<import("../web/api.js").Journey[]>} */
const planned = async (query, search = "plan") => (await (await fetch(`${town}v1/${search}?${query}`)).json()).journeys;
/** @param {Page} page @param {string} name */
const point = async (page, name) => ((await asked(page, name)) ?? "").split(",").map(Number);

test("it opens on the town's streets, with their credit and a time that the artifact covers", async (t) => {
  const page = await visit(t, browser, town);
  const info = await (await fetch(`${town}v1/info`)).json();
  assert.equal(await page.title(), `${info.name} · hubwalk`);
  assert.equal(await page.locator("#attribution").textContent(), info.attribution.join(" · "));
  assert.equal(await page.getByLabel("Time", { exact: true }).inputValue(), "08:00");
  assert.equal(await page.getByLabel("Day").locator(":checked").textContent(), "Mon 11 Sep");
  assert.ok((await pixelsOf(page, colours.streets)) > 5000);
});

test("the map names main streets and stations, and minor streets from closer", async (t) => {
  const page = await visit(t, browser, town);
  const afar = await written(page);
  assert.ok(afar.includes("Gare Centrale") && afar.some((text) => /^(Boulevard|Avenue|Quai) /.test(text)), `${afar}`);
  assert.equal(new Set(afar).size, afar.length);
  for (const key of "++") await page.locator("#map").press(key);
  await settled(page);
  assert.ok((await written(page)).some((text) => text.startsWith("Rue ") && !afar.includes(text)));
});

test("an address gives its plan, as a list and in the lines' colours", async (t) => {
  const page = await visit(t, browser, `${town}?${trip}`);
  assert.deepEqual(await listed(page), (await planned(trip)).map(times));
  assert.match(
    await page.locator(".steps:visible").innerText(),
    /Observatoire.*towards Bellevue.*Passerelle.*Walk.*Tanneurs.*Stade/s,
  );
  assert.ok((await pixelsOf(page, colours.line1)) > 500 && (await pixelsOf(page, colours.line2)) > 500);

  await page.locator(".steps:visible .ride summary").first().click();
  assert.match(await page.locator(".steps:visible").innerText(), /08:\d\d Cathédrale/);
  await page.locator(".summary").nth(1).click();
  assert.deepEqual(await page.locator(".summary").evaluateAll((all) => all.map((one) => one.ariaExpanded)), [
    "false",
    "true",
    "false",
  ]);
});

test("the switch shows the trip with restricted walking and the minutes saved, and Back undoes it", async (t) => {
  const page = await visit(t, browser, `${town}?${trip}`);
  const [free, restricted] = [await planned(trip), await planned(`${trip}&walking=restricted`)];
  const fastest = await Promise.all([trip, `${trip}&walking=restricted`].map((query) => planned(query, "route")));
  const [early, late] = fastest.map((list) => Math.min(...list.map((j) => Math.floor(Date.parse(j.arrival) / 60_000))));
  assert.ok(late > early);

  await page.getByRole("switch", { name: "Restrict walking" }).check();
  await settled(page);
  assert.deepEqual(await listed(page), restricted.map(times));
  assert.equal(await page.locator(".saving strong").textContent(), `Unrestricted walking saves ${late - early} min`);
  assert.equal(await asked(page, "walking"), "restricted");

  await page.goBack();
  await page.getByRole("switch", { name: "Restrict walking", checked: false }).waitFor();
  await settled(page);
  assert.deepEqual(await listed(page), free.map(times));
});

test("the keyboard alone asks by name, with suggestions, and arrives by a time", async (t) => {
  const page = await visit(t, browser, town);
  await page.keyboard.press("Tab"); // the tabs
  for (const text of ["hotel de", "stad"]) {
    await page.keyboard.press("Tab");
    await page.keyboard.type(text);
    await page.getByRole("listbox").waitFor();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
  }
  for (const key of ["Tab", "Tab", "ArrowDown"]) await page.keyboard.press(key);
  await settled(page);
  assert.deepEqual(await listed(page), (await planned("from=Hôtel de Ville&to=Stade&at=08:00&arrive_by=true")).map(times));
  assert.equal(await page.getByLabel("From").inputValue(), "Hôtel de Ville");
});

test("a street is suggested, and a point is known by its street", async (t) => {
  const page = await visit(t, browser, `${town}?to=Stade&at=08:00`);
  await page.getByLabel("From").fill("rue des lauri");
  await page.getByRole("option", { name: "Rue des Lauriers street" }).click();
  await settled(page);
  assert.equal(await page.getByLabel("From").inputValue(), "Rue des Lauriers");
  assert.match((await asked(page, "from")) ?? "", /^48\.\d+,1\.\d+$/);
  await go(page, page.url());
  assert.equal(await page.getByLabel("From").inputValue(), "Near Rue des Lauriers");
  assert.match(await page.locator(".halt:visible").first().innerText(), /Near Rue des Lauriers/);
});

test("two clicks ask, dragging the map does not, and dragging a pin asks again", async (t) => {
  const page = await visit(t, browser, town);
  await page.mouse.click(650, 250);
  await page.mouse.click(950, 500);
  await page.waitForURL(/to=/);
  await settled(page);
  const [from, to] = [await point(page, "from"), await point(page, "to")];
  assert.ok(from[0] > to[0] && from[1] < to[1], "the origin is to the north-west");
  assert.deepEqual(await listed(page), (await planned(`from=${from}&to=${to}&at=08:00`)).map(times));

  /** @param {number[]} start @param {number[]} end */
  const drag = async ([x, y], [toX, toY]) => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(toX, toY, { steps: 3 });
    await page.mouse.up();
    await settled(page);
  };
  await drag([800, 600], [830, 600]);
  assert.deepEqual([await point(page, "from"), await point(page, "to")], [from, to]);
  await drag([680, 250], [680, 300]); // where the origin's pin now is
  const moved = await point(page, "from");
  assert.ok(moved[0] < from[0] && Math.abs(moved[1] - from[1]) < 1e-4, `${from} moved south, to ${moved}`);
});

test("the keys and the wheel move and zoom the map, and Enter chooses its middle", async (t) => {
  const page = await visit(t, browser, town);
  /** Returns the longitude in the middle, after some keys. @param {string[]} keys */
  const middle = async (...keys) => {
    for (const key of [...keys, "Shift+Enter"]) await page.locator("#map").press(key);
    await settled(page);
    return (await point(page, "from"))[1];
  };
  const [start, east, closer] = [await middle(), await middle("ArrowRight"), await middle("+", "ArrowRight")];
  await page.mouse.move(800.5, 380);
  await page.mouse.wheel(0, 240);
  await settled(page);
  const wider = await middle("ArrowRight");
  const steps = [closer - east, wider - closer].map((step) => (step / (east - start)).toFixed(1));
  assert.deepEqual([east > start, ...steps], [true, "0.5", "1.0"]);
});

test("isochrones need only an origin, and grow with time", async (t) => {
  const page = await visit(t, browser, `${town}?${trip}`);
  await page.getByRole("radio", { name: "Reach" }).check();
  await settled(page);
  const sizes = (await page.locator(".legend span").allTextContents()).map(Number.parseFloat);
  assert.ok(sizes.length === 4 && sizes[0] > 0.5 && sizes[0] < sizes[1] && sizes[1] <= sizes[3] && sizes[3] < 30, `${sizes} km²`);
  assert.ok((await pixelsOf(page, colours.nearest)) > 5000 && (await pixelsOf(page, colours.origin)) > 100);
  assert.deepEqual([await asked(page, "view"), await asked(page, "to")], ["reach", null]);
});

test("Reach takes a window and its percentile, and can arrive by a time", async (t) => {
  const page = await visit(t, browser, `${town}?from=Observatoire&view=reach&at=08:00`);
  const size = async () => {
    await settled(page);
    return Number.parseFloat((await page.locator(".legend span").first().textContent()) ?? "");
  };
  assert.ok(await page.getByLabel("Reached in").isHidden());
  await page.getByLabel("Window").selectOption("30 min");
  const sizes = [];
  for (const percentile of ["10", "", "90"]) {
    await page.getByLabel("Reached in").selectOption(percentile);
    sizes.push(await size());
  }
  assert.ok(sizes[0] > sizes[1] && sizes[1] > sizes[2], `${sizes} km²`);

  await page.getByLabel("Leave or arrive").selectOption("Arrive by");
  await go(page, page.url());
  assert.ok((await size()) > 0);
  assert.match(await page.locator(".caption").innerText(), /^From where you reach A .* 90% of the arrivals.* 30 min up to 08:00/);
  await page.getByRole("radio", { name: "Journey" }).check();
  assert.deepEqual([await asked(page, "window"), await asked(page, "percentiles")], [null, null]);
});

test("a mistake is explained, and a misspelled name can be mended", async (t) => {
  const page = await visit(t, browser, `${town}?from=Observatoire&to=Stadde&at=08:00`);
  await page.locator(".choice", { hasText: "Stade" }).click();
  await settled(page);
  assert.deepEqual(await listed(page), (await planned(trip)).map(times));
  assert.equal(await page.getByLabel("To", { exact: true }).inputValue(), "Stade");

  for (const [query, message] of Object.entries({
    "from=10,10&to=Stade": /origin is too far from any street/,
    "from=1.599,48.1905&to=Stade": /The latitude goes first: did you mean 48.1905,1.599\?/,
    "from=Stade&to=Stade&colour=red": /there already/,
  })) {
    await go(page, `${town}?${query}`);
    assert.match(await status(page), message);
  }
});

test("a double click zooms in, and chooses nothing", async (t) => {
  const page = await visit(t, browser, `${town}?${trip}`);
  const [address, before] = [page.url(), await boxOf(page, colours.origin)];
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000); // so that a slow machine does not part the two clicks
  await page.mouse.dblclick(before.x + 40, before.y + 30);
  await page.clock.runFor(2000);
  await page.clock.resume();
  await settled(page);
  const { x, y } = await boxOf(page, colours.origin);
  assert.ok(
    Math.hypot(x - (before.x - 40), y - (before.y - 30)) < 3,
    `the origin went from ${before.x},${before.y} to ${x},${y}`,
  );
  assert.equal(page.url(), address);
});

test("on a phone the map zooms to a journey between two taps", async (t) => {
  const page = await visit(t, browser, town, phone);
  const map = await page.locator("#map").boundingBox();
  assert.ok(map);
  for (const x of [160, 200]) await clickMap(page, x, map.y + map.height / 2);
  const [from, to] = [await boxOf(page, colours.origin), await boxOf(page, colours.destination)];
  assert.ok(to.x - from.x > 120, `the pins are at ${from.x} and ${to.x}`);
});

test("on a phone nothing is too wide, two fingers zoom, and a tap asks", async (t) => {
  const page = await visit(t, browser, `${town}?${trip}`, phone);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), phone.viewport.width);
  const map = await page.locator("#map").boundingBox();
  assert.ok(map && map.height >= 240 && map.y + map.height < phone.viewport.height);
  assert.ok((await pixelsOf(page, colours.origin)) > 500);

  const [x, y, fingers] = [180, map.y + map.height / 2, await page.context().newCDPSession(page)];
  for (const [type, apart] of /** @type {const} */ ([
    ["touchStart", 20],
    ["touchMove", 40],
    ["touchMove", 120],
  ])) {
    await fingers.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: [
        { x: x - apart, y },
        { x: x + apart, y },
      ],
    });
  }
  await fingers.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await settled(page);
  assert.equal(await pixelsOf(page, colours.origin), 0, "the origin is out of view");
  assert.equal(await asked(page, "to"), "Stade");

  await page.touchscreen.tap(x, y);
  await page.waitForURL(/to=48\.\d+,1\.\d+/);
});
