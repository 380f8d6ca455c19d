import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { modelShown, Site, shows, spot } from "./site.js";

const site = new Site();

async function write(page, text) {
  await page.getByLabel("Recipe text").fill(text);
  await page.keyboard.press("Control+Enter");
}

before(() => site.start("demo", "--serve", "--port", "0"));
after(() => site.stop());

test("a recipe is edited, a seed opened, an object followed to its asset, and the scene downloaded", async (t) => {
  const page = await site.open(t, "/generate");
  await write(page, "room 3 by 3\nplace dining table: centred");
  await page.locator(".seeds img").nth(5).waitFor();
  await page.getByRole("link", { name: "Seed 2" }).click();
  await shows(page, /^1 object$/);
  await modelShown(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "JSON" }).click(),
  ]);
  const { seed, items } = JSON.parse(readFileSync(await download.path()));
  assert.deepEqual([seed, items.map((item) => item.asset_name)], [2, ["DiningTable"]]);
  await page.mouse.click(...(await spot(page, 0, 0.07)));
  await page.getByRole("region", { name: "Chosen object" }).getByRole("link", { name: "DiningTable" }).click();
  await page.getByRole("link", { name: "Annotate" }).waitFor();
});

test("a mistake shows its line, and no room shows why", async (t) => {
  const page = await site.open(t, "/generate?seed=1", /Failed to load resource/);
  await write(page, "room 3 by 3\nplaec sofa");
  await shows(page, /line 2.*did you mean place\?/s);
  await write(page, "room 1 by 1\nplace sofa");
  await page.getByAltText(/No room for sofa/).waitFor();
});

test("a town's objects tell their rules, and a world says why it has no design", async (t) => {
  const page = await site.open(t, "/generate?recipe=village&seed=1", /Failed to load resource/);
  await modelShown(page);
  await page.getByLabel("Object", { exact: true }).selectOption({ label: "church" });
  await page.getByRole("button", { name: "Why is it here?" }).click();
  await shows(page, /agenda \d church 1 special apart +\(a church for each suburb, line/);
  await page.goto("/generate?recipe=auction-house&seed=1");
  await modelShown(page);
  await write(page, "start hut\nshape hut { size 3 by 3 }");
  await shows(page, /no design exists.*reachable/s);
});

test("a grammar builds on a map that is added", async (t) => {
  const page = await site.open(t, "/generate?recipe=map&seed=1");
  await modelShown(page);
  const lot = '{"type":"Polygon","coordinates":[[[2,48],[2.0002,48],[2.0002,48.0001],[2,48.0001]]]}';
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: "Add a map" }).click(),
  ]);
  await chooser.setFiles({ name: "lot.geojson", mimeType: "application/geo+json", buffer: Buffer.from(lot) });
  await shows(page, /neither a height nor floors/);
});

test("a swarm is shown, and a terrain gives its height map", async (t) => {
  const page = await site.open(t, "/generate?recipe=swarm-tree&seed=1");
  await shows(page, /After 100 steps/);
  await page.goto("/generate?recipe=island&seed=1");
  await write(page, "land 200 by 200: resolution 32\nplant bush: count 5");
  await shows(page, /^5 objects$/);
  await modelShown(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Heights" }).click(),
  ]);
  const png = readFileSync(await download.path());
  assert.deepEqual([download.suggestedFilename(), png.readUInt32BE(16), png[24]], ["island-1.height.png", 33, 16]);
});
