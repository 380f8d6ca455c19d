import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { box, modelShown, Site, shows, spot } from "./site.js";

const site = new Site();
const parts = (asset) => site.run("show", asset).notes.slice(1);
const button = (page, name) => page.getByRole("button", { name, exact: true });
const listed = (page, name) =>
  page.getByRole("region", { name: "Parts", exact: true }).getByRole("button", { name, exact: true });

/** The annotator of an asset, seen from the front. */
async function annotator(t, asset, expected) {
  site.run("annotate", asset, "--view", "front");
  const page = await site.open(t, `/assets/${asset}/annotate`, expected);
  await modelShown(page);
  return page;
}

async function selected(page, count) {
  await page
    .getByRole("status")
    .filter({ hasText: new RegExp(`^${count} triangles?$`) })
    .waitFor();
}

before(async () => {
  await site.start("demo", "--serve", "--port", "0");
  for (const [name, height] of Object.entries({ block: 1, slab: 1.1 }))
    writeFileSync(join(site.folder, `${name}.obj`), box(1, height, 1));
  site.run("add", "block.obj", "slab.obj");
});
after(() => site.stop());

test("a segment is picked and named, outlasts a reload, and is found by SPARQL", async (t) => {
  const page = await site.open(t, "/");
  await page.getByLabel("Search", { exact: true }).fill("lamp");
  await shows(page, /^1 asset$/);
  await page.locator(".card > a").click();
  await page.getByRole("link", { name: "Annotate" }).click();
  await shows(page, /\d+ segments/);
  await modelShown(page);
  await page.mouse.click(...(await spot(page, 0, -0.28)));
  await page.getByLabel("Type what it is").waitFor();
  await page.keyboard.type("lampsh\n");
  await shows(page, "Named lampshade");
  await page.reload();
  await listed(page, "lampshade").click();
  await page.getByRole("region", { name: "Measures" }).waitFor();
  // The triangles that the browser picked are those that the library has at the top.
  assert.ok(parts("FloorLamp")[0].measures.oriented_box[0][1] > 0.75 * site.run("show", "FloorLamp").size[1]);

  await page.getByRole("link", { name: "SPARQL" }).click();
  await page.getByLabel("Query").clear();
  await page.keyboard.type("SELECT ?part { ?part a object:Lampshade }");
  await page.keyboard.press("Control+Enter");
  await page.getByRole("link", { name: "lampshade FloorLamp" }).click();
  assert.equal(await page.getByLabel("Name", { exact: true }).inputValue(), "lampshade");
});

test("six clicks, six words and six Enters name a character's main parts", async (t) => {
  const page = await annotator(t, "Villager");
  const places = {
    head: [0, -0.35],
    trunk: [0, -0.14],
    "left arm": [0.125, -0.13],
    "right arm": [-0.125, -0.13],
    "left leg": [0.047, 0.15],
    "right leg": [-0.047, 0.15],
  };
  for (const [name, place] of Object.entries(places)) {
    await page.mouse.click(...(await spot(page, ...place)));
    await page.getByLabel("Type what it is").waitFor();
    await page.keyboard.type(`${name}\n`);
  }
  await shows(page, "Named right leg");
  const sides = parts("Villager").map(({ classes, measures }) => [
    classes[0],
    Math.sign(Math.trunc(20 * measures.oriented_box[0][0])),
  ]);
  assert.deepEqual(Object.fromEntries(sides), {
    head: 0,
    trunk: 0,
    "left arm": 1,
    "right arm": -1,
    "left leg": 1,
    "right leg": -1,
  });
});

test("flood, grow, shrink and the brush change the selection, and undo goes back through selections and edits", async (t) => {
  const page = await annotator(t, "block");
  const [first, second] = [await spot(page, 0.2, 0.05), await spot(page, -0.2, -0.05)];
  await page.keyboard.press("4");
  await page.mouse.click(...first);
  await selected(page, 2);
  for (const [key, count] of [
    ["]", 10],
    ["[", 2],
    ["Control+z", 10],
    ["Control+z", 2],
  ]) {
    await page.keyboard.press(key);
    await selected(page, count);
  }
  await page.keyboard.press("3");
  await page.mouse.click(...first);
  await selected(page, 1);
  await page.keyboard.press("2");
  await page.mouse.move(...second);
  await page.mouse.down();
  await page.mouse.move(...first);
  await page.mouse.up();
  await selected(page, 2);
  await page.keyboard.type("front panel\n");
  await shows(page, "Named front panel");
  assert.deepEqual(
    parts("block").map(({ measures }) => measures.oriented_box[0]),
    [[0.5, 0.5, 1]],
  );
  await page.keyboard.press("Control+z");
  await selected(page, 2);
  assert.deepEqual(parts("block"), []);
  await page.keyboard.press("Control+Shift+z");
  await listed(page, "front panel").waitFor();
});

test("parts are merged, split, renamed, described and downloaded", async (t) => {
  site.run("part", "slab", "back", "--add", "triangles:0-1");
  site.run("part", "slab", "front", "--add", "triangles:2-3");
  const page = await annotator(t, "slab");
  await listed(page, "back").click();
  await page.getByLabel("Merge with").selectOption({ label: "front" });
  await button(page, "Merge").click();
  await listed(page, "front").waitFor({ state: "detached" });
  await button(page, "Split").click();
  await shows(page, "Split into 2 parts");
  await page.getByLabel("Name", { exact: true }).fill("rear");
  await page.keyboard.press("Enter");
  await listed(page, "rear").waitFor();
  await page.getByLabel("Browse the ontology").click();
  await page.getByLabel("Below component").click();
  await page.getByRole("dialog").getByRole("button", { name: "lid", exact: true }).click();
  await page.getByLabel("Property").selectOption({ label: "supports" });
  await page.getByLabel("An asset, or #part").fill("#back 2");
  await page.keyboard.press("Enter");
  await page.getByLabel("Remove back 2").waitFor();
  const [other, own] = parts("slab");
  assert.deepEqual(
    [own.name, own.classes, own.measures.triangles, other.values["supported by"]],
    ["rear", ["lid"], 2, ["rear"]],
  );
  await button(page, "Download").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "STL" }).click(),
  ]);
  assert.deepEqual(
    [download.suggestedFilename(), readFileSync(await download.path()).readUInt32LE(80)],
    ["slab-rear.stl", 2],
  );
});

test("segments of several segmenters and levels go into one part", async (t) => {
  const page = await annotator(t, "Bookshelf");
  const count = async () =>
    Number.parseInt(await page.getByRole("region", { name: "Selection" }).getByRole("status").textContent(), 10);
  await page.mouse.click(...(await spot(page, 0, 0.2)));
  const first = await count();
  await button(page, "Primitives").click();
  await page.locator("[aria-label=Level]:enabled").waitFor();
  await modelShown(page);
  await page.getByLabel("Level").press("End");
  await shows(page, /^\d\d\d? segments$/);
  await page.mouse.click(...(await spot(page, 0, -0.32)));
  await page.getByRole("region", { name: "Selection" }).getByText(`${first} triangles`).waitFor({ state: "detached" });
  assert.ok((await count()) > first);
});

test("of two people who change one part, the second is told and loses nothing", async (t) => {
  const pages = [await annotator(t, "slab"), await annotator(t, "slab", /409/)];
  for (const page of pages) await listed(page, "back 2").click();
  await pages[1].keyboard.press("4");
  await pages[1].keyboard.press("]");
  await pages[0].getByLabel("Add a tag").fill("oak");
  await pages[0].keyboard.press("Enter");
  await pages[0].getByLabel("Remove oak").waitFor();
  const save = pages[1].getByRole("button", { name: "Save back 2" });
  await save.click();
  await shows(pages[1], /Not saved.*tag oak/);
  assert.equal(parts("slab")[0].measures.triangles, 2);
  await save.click();
  await pages[1].getByLabel("Remove oak").waitFor();
  assert.equal(parts("slab")[0].measures.triangles, 10);
});

test("Ctrl Z takes back one's own edit, and never another person's", async (t) => {
  const tags = () => site.run("show", "block").notes[0].tags;
  site.run("annotate", "block", "--tag", "theirs");
  const page = await site.open(t, "/assets/block");
  await page.getByLabel("Add a tag").fill("mine");
  await page.keyboard.press("Enter");
  await page.getByLabel("Remove mine").waitFor();
  await page.locator("canvas").press("Control+z");
  await shows(page, /Undid: .*mine/);
  await page.locator("canvas").press("Control+z");
  await shows(page, "You have nothing to undo on this page");
  assert.deepEqual(tags(), ["theirs"]);
  await page.locator("canvas").press("Control+Shift+z");
  await shows(page, /Redid: .*mine/);
  assert.deepEqual(tags(), ["mine", "theirs"]);
});

test("one key accepts or rejects a suggestion, in the annotator and in the queue", async (t) => {
  const page = await annotator(t, "Fox");
  const [first, second] = site.run("suggestions", "Fox", "parts");
  for (const key of ["ArrowDown", "a", "r"]) {
    await page.keyboard.press(key);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await page.getByLabel(`Accept ${second.name}`).waitFor({ state: "detached" });
  assert.deepEqual(
    parts("Fox").map(({ name }) => name),
    [first.name],
  );

  const [least] = site.run("suggestions", "--all", "class");
  await page.goto("/review?topic=class");
  await modelShown(page);
  await page.keyboard.press("a");
  await shows(page, `${least.asset_name}: accepted class`);
  assert.deepEqual(site.run("show", least.asset).notes[0].classes, [least.summary]);
});

test("an asset's page shows its overlays, and sets its stance, size and view", async (t) => {
  const page = await site.open(t, "/assets/Knight");
  const pictures = new Set();
  for (const name of ["Model", "Solid", "Segments", "Parts", "Skeleton", "Landmarks"]) {
    await page.locator(".viewer").getByRole("button", { name, exact: true }).click();
    await page.waitForLoadState("networkidle");
    await modelShown(page);
    pictures.add((await page.screenshot({ clip: { x: 200, y: 120, width: 480, height: 620 } })).toString("base64"));
  }
  assert.equal(pictures.size, 6);
  await page.getByRole("group", { name: "up" }).getByRole("button", { name: "+z" }).click();
  await page.getByRole("group", { name: "up" }).getByRole("button", { name: "+z", pressed: true }).waitFor();
  await page.getByLabel("Height").fill("3 ft");
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => document.querySelector("[aria-label=Height]").value === "91.4 cm");
  const [around, above] = site.run("show", "Knight").placement.view;
  await page.locator("canvas").press("ArrowLeft");
  await button(page, "Use this view").click();
  await button(page, "Reset").waitFor();
  const { up, size, view } = site.run("show", "Knight").placement;
  assert.deepEqual([up, size[1], view], [[0, 0, 1], 0.9144, [around + 15, above]]);
  await button(page, "History").click();
  await shows(page, "up = +z");
  await button(page, "Facts").click();
  await shows(page, "Open boundaries");
});

test("every example query runs", async (t) => {
  const page = await site.open(t, "/query");
  await shows(page, "16 rows");
  for (const example of await page.getByRole("region", { name: "Examples" }).getByRole("link").all()) {
    await example.click();
    const [answer] = await Promise.all([
      page.waitForResponse(/sparql/),
      page.getByRole("button", { name: "Run" }).click(),
    ]);
    assert.equal(answer.status(), 200);
    await shows(page, /^\d+ rows?$|^Inserted/);
  }
});
