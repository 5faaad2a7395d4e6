// Takes the README's picture of the demo town: `npm run screenshot`.

import path from "node:path";
import { buildDemo, launch, root, serve, settled } from "./fixture.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1320, height: 840 }, locale: "en-GB" });
await page.goto(`${await serve(buildDemo())}?from=48.1905,1.5990&to=Stade&at=08:00`);
await settled(page);
await page.locator(".steps:visible .walk summary").nth(1).click();
await page.mouse.move(0, 0);
await page.waitForLoadState("networkidle");
await page.screenshot({ path: path.join(root, "docs/page.png") });
await browser.close();
