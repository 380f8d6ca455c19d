import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { box, drop, modelShown, Site, shows } from "./site.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const site = new Site();
const names = (page) => page.locator(".card b").allTextContents();

before(() => site.start("serve", "--port", "0"));
after(() => site.stop());

test("an empty library says what to do, and takes dropped files and a folder", async (t) => {
  const page = await site.open(t, "/");
  await shows(page, "The library is empty");
  await drop(page, "add", { "crate.obj": box(1, 1, 1), "broken.obj": "f 1 2 3", [`${MARKUP}.obj`]: box(1, 9, 1) });
  await shows(page, "Added 2 assets, 1 not read");
  await shows(page, /broken\.obj: line 1/);
  mkdirSync(join(site.folder, "pack/doors"), { recursive: true });
  writeFileSync(join(site.folder, "pack/doors/door_oak.obj"), box(1, 2, 0.1));
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: "Add a folder" }).click(),
  ]);
  await chooser.setFiles(join(site.folder, "pack"));
  await shows(page, "3 assets");
  assert.deepEqual(await names(page), [MARKUP, "crate", "door_oak"]);
  assert.equal(site.run("search", "folder:doors").length, 1);
});

test("a name with markup is text on every page", async (t) => {
  const [{ id }] = site.run("search", "onerror");
  site.run("part", id, "<img src=y>", "--add", "triangles:0");
  const page = await site.open(t, "/?q=onerror");
  for (const path of [
    `/assets/${id}?tab=parts`,
    `/assets/${id}/annotate`,
    `/?like=${id}`,
    "/review",
    "/query",
    "/?parts=true",
  ]) {
    await page.goto(path);
    await shows(page, MARKUP);
    assert.equal(await page.locator("img[src=x], img[src=y]").count(), 0, path);
  }
});

test("typing, facets and shapes narrow the grid, and each view has its URL", async (t) => {
  const page = await site.open(t, "/");
  await shows(page, "3 assets");
  await page.keyboard.press("/");
  await page.keyboard.type("doo");
  await shows(page, /^1 asset$/);
  await page.reload();
  await shows(page, /^1 asset$/);
  assert.deepEqual(
    [await page.getByLabel("Search", { exact: true }).inputValue(), await names(page)],
    ["doo", ["door_oak"]],
  );
  await page.goBack();
  await page.getByRole("region", { name: "Class" }).getByRole("link", { name: "crate" }).click();
  await shows(page, /^1 asset$/);
  await page.getByLabel("More like crate").click();
  await shows(page, "The most similar first");
  assert.equal((await names(page)).includes("crate"), false);
  await drop(page, "search", { "pole.obj": box(2, 2, 17) });
  await shows(page, "3 assets");
  assert.equal((await names(page))[0], MARKUP);
});

test("the keyboard selects assets, which are tagged in one step that can be undone", async (t) => {
  const page = await site.open(t, "/");
  await shows(page, "door_oak");
  for (const key of ["/", "ArrowDown", "ArrowRight", "Space", "ArrowRight", "Space"]) await page.keyboard.press(key);
  await shows(page, "2 selected");
  await page.getByLabel("Add a tag").fill("old wood");
  await page.keyboard.press("Enter");
  await shows(page, "to 2 assets");
  assert.deepEqual(
    site.run("search", 'tag:"old wood"').map(({ name }) => name),
    ["crate", "door_oak"],
  );
  site.run("annotate", MARKUP, "--view", "front");
  await page.getByRole("button", { name: "Undo" }).click();
  await page.getByRole("region", { name: "Tag" }).waitFor({ state: "detached" });
  const [later, own] = site.run("history");
  assert.equal(later.undone, null);
  assert.ok(own.undone);
});

test("an upload is cancelled while the server works on it", async (t) => {
  const page = await site.open(t, "/");
  await shows(page, "door_oak");
  const job = { id: 99, state: "running", stage: "Adding", done: 1, total: 2, result: null, error: null };
  await page.route("/api/assets", (route) => route.fulfill({ status: 202, json: job }));
  await page.route("/api/jobs/99*", (route) => {
    if (route.request().method() === "DELETE") job.state = "cancelled";
    return route.fulfill({ json: job });
  });
  await drop(page, "add", { "plank.obj": box(1, 0.1, 4) });
  await shows(page, "Adding 1 of 2");
  await page.getByRole("button", { name: "Cancel" }).click();
  await shows(page, "Cancelled. What was added until then stays.");
});

test("the grid holds only what is in sight of 100,000 results", async (t) => {
  const page = await site.open(t, "/query");
  const [asset] = site.run("search", "crate");
  const offsets = [];
  await page.route(/\/api\/assets\?/, (route) => {
    const [offset, limit] = ["offset", "limit"].map((name) =>
      Number(new URL(route.request().url()).searchParams.get(name)),
    );
    const hits = Array.from({ length: Math.min(limit, 100_000 - offset) }, (_, index) => ({
      ...asset,
      name: `crate ${offset + index + 1}`,
    }));
    offsets.push(offset);
    return route.fulfill({ json: { total: 100_000, hits, facets: {}, notes: [] } });
  });
  await page.getByRole("link", { name: "Library" }).click();
  await page.locator(".card > a").first().press("End");
  await page.locator(":focus", { hasText: "crate 100000" }).waitFor();
  assert.ok((await page.locator(".card").count()) < 60 && offsets.length <= 3, String(offsets));
  await page.keyboard.press("Enter");
  await modelShown(page);
  await page.goBack();
  await shows(page, "crate 100000");
});

test("an ontology of one's own is added, browsed and removed", async (t) => {
  const page = await site.open(t, "/ontology?tab=ontologies");
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: "Add your own" }).click(),
  ]);
  const turtle = `@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    <urn:studio:LootBox> a rdfs:Class ; rdfs:label "loot box" ; rdfs:comment "Holds a prize." ; rdfs:subClassOf <urn:shapewright:object#Crate> .`;
  await chooser.setFiles({ name: "studio.ttl", mimeType: "text/turtle", buffer: Buffer.from(turtle) });
  await shows(page, "Added studio");
  site.run("annotate", "crate", "--class", "loot box");
  await page.goto("/ontology");
  await page.getByLabel("Find a term").fill("loot");
  await page.getByRole("button", { name: "loot box 1" }).click();
  await shows(page, "Holds a prize.");
  await page.getByRole("region", { name: "1 asset" }).getByRole("link", { name: "crate" }).waitFor();
  await page.getByRole("button", { name: "Tools and publications" }).click();
  await shows(page, /Bianca Falcidieno.* 2006/);
  await page.getByRole("button", { name: "Ontologies" }).click();
  await page.getByLabel("Remove studio").click();
  await shows(page, "Removed studio");
});

test("a server that is gone, a wrong address and a wrong query are explained", async (t) => {
  const page = await site.open(t, "/assets/nothing", /Failed to load resource/);
  await shows(page, 'No asset matches "nothing"');
  await page.goto("/query?q=SELEKT");
  await shows(page, "expected SELECT");
  await page.route(/\/api\//, (route) => route.abort(), { times: 1 });
  await page.getByRole("link", { name: "Library" }).click();
  await shows(page, "The server does not answer");
  await page.getByRole("button", { name: "Try again" }).click();
  await shows(page, "3 assets");
  await page.getByLabel("Dark theme").click();
  await page.reload();
  await page.locator("html[data-theme=dark]").waitFor();
});

test("a token signs in, and a read-only one shows nothing to edit", async (t) => {
  const guarded = new Site();
  writeFileSync(join(guarded.folder, "crate.obj"), box(1, 1, 1));
  guarded.run("add", "crate.obj");
  const { token } = guarded.run("token", "add", "wiki");
  await guarded.start("serve", "--port", "0", "--tokens");
  const page = await guarded.open(t, "/assets/crate");
  t.after(() => guarded.stop());
  await page.getByLabel("Token").fill(token);
  await page.keyboard.press("Enter");
  await modelShown(page);
  await shows(page, "wiki (read-only)");
  assert.deepEqual(
    [await page.getByLabel("Add a tag").count(), await page.getByLabel("Height").isDisabled()],
    [0, true],
  );
});
