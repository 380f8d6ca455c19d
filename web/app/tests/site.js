// A library of its own, its server, and Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const BINARY = resolve(process.env.SHAPEWRIGHT ?? join(import.meta.dirname, "../../../target/debug/shapewright"));
const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];

function browserPath() {
  const places = process.env.PATH.split(delimiter).flatMap((folder) => BROWSERS.map((name) => join(folder, name)));
  return (
    process.env.CHROMIUM ?? places.find(existsSync) ?? assert.fail("put Chromium on the PATH, or name it in $CHROMIUM")
  );
}

export class Site {
  folder = mkdtempSync(join(tmpdir(), "shapewright-"));
  #options = { cwd: this.folder, env: { ...process.env, SHAPEWRIGHT_LIBRARY: join(this.folder, "library") } };

  /** Runs a command on the library, and gives its JSON. */
  run(...words) {
    return JSON.parse(
      execFileSync(BINARY, ["--json", ...words], { ...this.#options, stdio: "pipe", maxBuffer: 1 << 28 }),
    );
  }

  /** `words` are a command that serves. */
  async start(...words) {
    this.server = spawn(BINARY, words, { ...this.#options, stdio: ["ignore", "pipe", "ignore"] });
    for await (const line of createInterface(this.server.stdout)) {
      this.url = line.match(/http:\S+(?=\/$)/)?.[0];
      if (this.url) break;
    }
    assert.ok(this.url, "the server did not start");
    const args = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"];
    this.browser = await chromium.launch({ executablePath: browserPath(), args });
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.kill()) await new Promise((ended) => this.server.once("exit", ended));
    rmSync(this.folder, { recursive: true });
  }

  /** A page whose test fails on a dialog, a request to elsewhere, or an error in the console that `expected` does not match. */
  async open(test, path, expected = /^$/) {
    const page = await this.browser.newPage({ viewport: { width: 1280, height: 800 }, baseURL: this.url });
    const faults = [];
    page.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 90_000));
    page.on(
      "console",
      (entry) => entry.type() === "error" && !expected.test(entry.text()) && faults.push(entry.text()),
    );
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on(
      "request",
      (request) =>
        request
          .url()
          .replace(/^blob:/, "")
          .startsWith(this.url) || faults.push(request.url()),
    );
    test.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(path);
    return page;
  }
}

/** The source of an OBJ file. */
export function box(width, height, depth) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (bits) => `v ${bits & 1 ? width : 0} ${bits & 2 ? height : 0} ${bits & 4 ? depth : 0}`,
  );
  const faces = ["1 3 4 2", "5 6 8 7", "1 2 6 5", "3 7 8 4", "1 5 7 3", "2 4 8 6"].map((face) => `f ${face}`);
  return [...corners, ...faces].join("\n");
}

/** Drags files onto one of the library's zones. */
export async function drop(page, zone, files) {
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(all)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent("main", "dragenter", { dataTransfer });
  await page.locator(`[data-zone=${zone}]`).waitFor();
  await page.dispatchEvent(`[data-zone=${zone}]`, "drop", { dataTransfer });
}

/** Waits until the model shows and the page has drawn it. */
export async function modelShown(page) {
  await page.locator(".viewer[aria-busy=false]").waitFor();
  await page.evaluate(async () => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  });
}

/** A point of the 3D view, by shares of its height from its middle. */
export async function spot(page, right, down) {
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  return [x + width / 2 + right * height, y + height / 2 + down * height];
}

export function shows(page, text) {
  return page.getByText(text).first().waitFor();
}
