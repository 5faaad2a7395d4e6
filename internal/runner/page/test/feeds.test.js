// Feeds that are not like the demo's.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { build, folder, launch, oneStreet, serve, settled, visit } from "./fixture.js";

const browser = await launch();
after(() => browser.close());

const [name, headsign, line] = ["<b>Quay</b> &amp; <img src=x>", "<i>Far</i><script>end</script>", "<u>9</u>"];
const colour = "0;color:red'><b>";

const sources = oneStreet({
  stops: `stop_id,stop_name,stop_lat,stop_lon\nq,${name},50,4\nm1,<b>Mill</b>,50,4.05\nm2,<b>Mill</b>,50,4.1`,
  routes: `route_id,route_short_name,route_type,route_color\nr,${line},3,${colour}`,
  trips: `route_id,service_id,trip_id,trip_headsign\nr,s,t,${headsign}`,
  stop_times: `trip_id,arrival_time,departure_time,stop_id,stop_sequence
t,23:50:00,23:50:00,q,1\nt,24:00:00,24:00:00,m1,2\nt,24:10:00,24:10:00,m2,3`,
});
const town = await serve(build(...sources, "--days", "1"));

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
  assert.match((await page.locator(".badge").first().getAttribute("style")) ?? "", /^color: rgb\([\d, ]+\); --line: #\w{6};$/);
  assert.equal(await page.locator(".summary > b").first().textContent(), "23:50 – 00:10 Tue");
  assert.equal(await markup.count(), 0);

  await page.unrouteAll();
  await page.goto(`${town}?from=q&to=${encodeURIComponent("<i>zzzzzzzzzzzz</i>")}&at=23:45`);
  await settled(page);
  assert.match(await page.getByRole("status").innerText(), /<i>z+<\/i>/);
  assert.equal(await markup.count(), 0);
});

test("a badge is legible, whatever colours the feed gives it", async (t) => {
  const page = await visit(t, browser, town);
  const levels = ["00", "33", "66", "99", "cc", "ff"];
  const colours = levels.flatMap((red) => levels.flatMap((green) => levels.map((blue) => red + green + blue)));
  const lines = colours.flatMap((color) => [undefined, "ffffff", "777777", color].map((text_color) => ({ color, text_color })));
  const styles = await page.evaluate(
    async ({ module, lines }) => {
      const { badge } = await import(module);
      const shown = lines.map((line) => getComputedStyle(document.body.appendChild(badge(line))));
      return shown.map((style) => [style.color, style.backgroundColor]);
    },
    { module: "/page/lines.js", lines: [{ color: "ffff00", text_color: "000080" }, ...lines] },
  );
  assert.deepEqual(styles[0], ["rgb(0, 0, 128)", "rgb(255, 255, 0)"]);
  /** @param {string} rgb */
  const light = (rgb) =>
    (rgb.match(/\d+/g) ?? [])
      .map((part) => (+part <= 10 ? +part / 3294.6 : ((+part + 14.025) / 269.025) ** 2.4))
      .reduce((sum, part, i) => sum + part * [0.2126, 0.7152, 0.0722][i], 0.05);
  for (const pair of styles) assert.ok(Math.max(...pair.map(light)) / Math.min(...pair.map(light)) >= 4.5, `${pair}`);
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
  await page.locator("#options summary").click();
  assert.deepEqual(
    [await page.getByLabel("Most rides").isVisible(), await page.getByLabel("Walking speed").isVisible()],
    [true, false],
  );
});
