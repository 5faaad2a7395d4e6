// Runs the two npm clients against the demo town, on Monday 2024-03-04. TestClients, in ../clients_test.go, starts the
// server, gives its address as $MOTIS_BASE_URL, and names as $LIVE_FILE the file from which it reads live updates.

import "./confine.js";
import assert from "node:assert/strict";
import { once } from "node:events";
import { renameSync, writeFileSync } from "node:fs";
import http from "node:http";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import * as motis from "@motis-project/motis-client";
import { createClient } from "@motis-project/motis-fptf-client";
import { profile } from "@motis-project/motis-fptf-client/p/transitous/index.js";

const { MOTIS_BASE_URL: baseUrl, LIVE_FILE: liveFile = "" } = process.env;
assert.equal(profile.baseUrl, baseUrl);
motis.client.setConfig({ baseUrl, throwOnError: true });
const fptf = createClient(profile, "hubwalk-tests", { enrichStations: false });

/** Returns a time of that Monday in the town, as the server writes it. @param {string} clock */
const at = (clock) => new Date(`2024-03-04T${clock}+01:00`).toISOString().replace(".000", "");

/** Returns the answer of one of the first client's operations. @param {Function} operation @param {object} query */
const ask = async (operation, query) => (await operation({ query })).data;

/** @param {motis.Itinerary} itinerary */
const linesOf = (itinerary) => itinerary.legs.filter((leg) => leg.tripId).map((leg) => leg.routeShortName);

const home = { type: "location", address: "Home", latitude: 48.1905, longitude: 1.599 };
const acrossTown = { fromPlace: "48.1905,1.5990", toPlace: "48.1700,1.6430", time: at("08:00") };

test("no other server can be reached", async (t) => {
  let connections = 0;
  const other = http.createServer((_, response) => response.end("[]")).on("connection", () => connections++);
  await once(other.listen(0, "127.0.0.1"), "listening");
  t.after(() => other.close());
  const address = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (other.address()).port}`;

  await assert.rejects(motis.geocode({ baseUrl: address, query: { text: "Stade" } }));
  await assert.rejects(
    createClient({ ...profile, baseUrl: address }, "hubwalk-tests", { enrichStations: false }).locations("Stade"),
  );
  assert.throws(() => http.get(address), /may be reached/);
  assert.equal(connections, 0);
});

test("both find a place", async () => {
  const [station] = await ask(motis.geocode, { text: "gare centr", type: ["STOP", "ADDRESS"] });
  assert.deepEqual([station.id, station.modes], ["gare", ["REGIONAL_RAIL", "TRAM"]]);
  const [near] = await ask(motis.reverseGeocode, { place: `${station.lat},${station.lon}`, type: ["STOP"] });
  assert.equal(near.id, "gare");
  const shown = await ask(motis.stops, { min: "48.16,1.64", max: "48.172,1.65" });
  assert.ok(shown.some((/** @type {motis.Place} */ stop) => stop.stopId === "stade"));

  const [stop] = await fptf.locations("theatre");
  assert.deepEqual([stop.id, stop.name], ["theatre", "Théâtre"]);
  assert.equal((await fptf.stop("stade")).name, "Stade");
});

test("both plan, and page in both directions", async () => {
  /** @type {motis.PlanResponse} */
  const page = await ask(motis.plan, acrossTown);
  assert.deepEqual([page.itineraries[0].endTime, linesOf(page.itineraries[0])], [at("08:35:36"), ["1", "2"]]);
  const starts = page.itineraries.map((itinerary) => itinerary.startTime);
  const later = await ask(motis.plan, { ...acrossTown, pageCursor: page.nextPageCursor });
  const earlier = await ask(motis.plan, { ...acrossTown, pageCursor: page.previousPageCursor });
  assert.ok(starts.every((start) => earlier.itineraries.at(-1).startTime < start && start < later.itineraries[0].startTime));

  const options = { stopovers: true, polylines: true };
  const { journeys } = await fptf.journeys(home, "stade", { ...options, departure: at("08:00") });
  const [walk, bus] = journeys[0].legs;
  assert.deepEqual([walk.walking, bus.line.name, bus.line.product, bus.direction], [true, "1", "bus", "Bellevue"]);
  assert.equal(bus.stopovers.length, 6);
  const [lon, lat] = bus.polyline.features[0].geometry.coordinates;
  assert.ok(Math.hypot(lon - bus.origin.location.longitude, lat - bus.origin.location.latitude) < 1e-5);

  // This client loses the cursors of its answers, but sends those that it is given.
  const next = await fptf.journeys("48.1905,1.5990", "48.1700,1.6430", { laterThan: page.nextPageCursor });
  assert.equal(Date.parse(next.journeys[0].legs[0].departure), Date.parse(later.itineraries[0].startTime));
});

test("both arrive by a time", async () => {
  const { itineraries } = await ask(motis.plan, { ...acrossTown, time: at("08:36"), arriveBy: true });
  assert.equal(itineraries.at(-1).endTime, at("08:35:36"));
  const { journeys } = await fptf.journeys("observatoire", "stade", { arrival: at("08:34") });
  assert.equal(Date.parse(journeys.at(-1).legs.at(-1).arrival), Date.parse(at("08:33")));
});

test("both filter by mode, with lists in their own ways", async () => {
  const { itineraries } = await ask(motis.plan, { ...acrossTown, transitModes: ["TRAM", "FERRY"] });
  assert.deepEqual(new Set(itineraries.flatMap(linesOf)), new Set(["T"]));
  const { journeys } = await fptf.journeys("gare", "stade", { departure: at("08:00"), products: { tram: false } });
  const products = journeys.flatMap((/** @type {any} */ journey) =>
    journey.legs.flatMap((/** @type {any} */ leg) => leg.line?.product ?? []),
  );
  assert.deepEqual(new Set(products), new Set(["bus"]));
});

test("both read departures and arrivals", async () => {
  const board = await ask(motis.stoptimes, { stopId: "tanneurs", time: at("08:00"), n: 2 });
  const next = await ask(motis.stoptimes, { stopId: "tanneurs", n: 2, pageCursor: board.nextPageCursor });
  const times = [...board.stopTimes, ...next.stopTimes].map((event) => event.place.departure);
  assert.deepEqual(times, ["08:06", "08:16", "08:26", "08:36"].map(at));

  const { departures } = await fptf.departures("stade", { when: at("08:00"), duration: 20 });
  assert.deepEqual(
    departures.map((/** @type {any} */ event) => [event.when, event.direction]),
    [
      ["2024-03-04T08:06:00+01:00", "Tanneurs"],
      ["2024-03-04T08:16:00+01:00", "Tanneurs"],
    ],
  );
  const { arrivals } = await fptf.arrivals("stade", { when: at("08:00"), duration: 10 });
  assert.deepEqual(
    arrivals.map((/** @type {any} */ event) => [event.when, event.line.name]),
    [["2024-03-04T08:03:00+01:00", "2"]],
  );
});

test("both get an isochrone", async () => {
  const { all } = await ask(motis.oneToAll, { one: "tanneurs", time: at("08:05"), maxTravelTime: 10 });
  const stade = all.find((/** @type {motis.ReachablePlace} */ reached) => reached.place?.stopId === "stade");
  assert.deepEqual([stade.duration, stade.k], [8, 1]);
  const { reachable } = await fptf.reachableFrom(home, { when: at("08:00"), maxDuration: 15 });
  assert.equal(reachable[0].stations[0].id, "observatoire");
  assert.ok(reachable.length > 3 && reachable.at(-1).duration <= 15);
});

test("an error reaches the caller", async () => {
  await assert.rejects(ask(motis.plan, { ...acrossTown, via: ["mairie"] }), { error: /via is not supported/ });
  await assert.rejects(fptf.departures("nowhere", { when: at("08:00") }), { error: /no stop has the id/ });
});

// This comes last, since it changes the timetable.
test("the first shows a trip, and refreshes a journey after a delay", async () => {
  const [planned] = (await ask(motis.plan, acrossTown)).itineraries;
  const { tripId } = planned.legs.at(-2);
  const [whole] = (await ask(motis.trip, { tripId })).legs;
  assert.deepEqual([whole.from.name, whole.intermediateStops.length, whole.endTime], ["Tanneurs", 4, at("08:33")]);
  assert.deepEqual(await ask(motis.refreshItinerary, { itineraryId: planned.id }), planned);

  const update = `trip { trip_id: "2-0-weekday-0826" start_date: "20240304" } stop_time_update { stop_sequence: 1 departure { delay: 240 } }`;
  writeFileSync(`${liveFile}.new`, `header { gtfs_realtime_version: "2.0" } entity { id: "1" trip_update { ${update} } }`);
  renameSync(`${liveFile}.new`, liveFile);
  for (let tries = 0; tries < 600 && !(await ask(motis.trip, { tripId })).legs[0].realTime; tries++) await setTimeout(50);

  const refreshed = await ask(motis.refreshItinerary, { itineraryId: planned.id });
  const bus = refreshed.legs.at(-2);
  assert.deepEqual([bus.scheduledStartTime, bus.startTime, refreshed.endTime], ["08:26", "08:30", "08:39:36"].map(at));
  const { departures } = await fptf.departures("tanneurs", { when: at("08:27"), duration: 5, includeRelatedStations: false });
  assert.equal(departures[0].delay, 240);
});
