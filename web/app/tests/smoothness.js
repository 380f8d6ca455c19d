// Times the annotator's work for each move of the pointer, on a model of 100,000 triangles.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { modelShown, Site, spot } from "./site.js";

const [AROUND, ALONG] = [200, 250];
const MOVES = 60;

/** A ring of twelve beads. */
function necklace() {
  const lines = [];
  const corner = (along, around) => 1 + (along % ALONG) * AROUND + (around % AROUND);
  for (let along = 0; along < ALONG; along++) {
    for (let around = 0; around < AROUND; around++) {
      const [u, v] = [(2 * Math.PI * along) / ALONG, (2 * Math.PI * around) / AROUND];
      const radius = 0.1 + 0.2 * Math.abs(Math.sin(6 * u));
      lines.unshift(
        `f ${corner(along, around)} ${corner(along + 1, around)} ${corner(along + 1, around + 1)} ${corner(along, around + 1)}`,
      );
      lines.push(
        `v ${(1 + radius * Math.cos(v)) * Math.cos(u)} ${(1 + radius * Math.cos(v)) * Math.sin(u)} ${radius * Math.sin(v)}`,
      );
    }
  }
  return [...lines.slice(AROUND * ALONG), ...lines.slice(0, AROUND * ALONG)].join("\n");
}

const site = new Site();
writeFileSync(join(site.folder, "necklace.obj"), necklace());
site.run("add", "necklace.obj");
site.run("annotate", "necklace", "--up", "+y", "--front", "+z", "--view", "front");
await site.start("serve", "--port", "0");
const page = await site.open({ after() {} }, "/assets/necklace/annotate");
await page.locator("[aria-label=Level]:enabled").waitFor();
await modelShown(page);
await page.evaluate(() => {
  let start = 0;
  addEventListener("pointermove", () => (start = performance.now()), { capture: true });
  addEventListener("pointermove", () => window.times.push(performance.now() - start));
});

async function circle(name, isPressed) {
  const place = (step) => spot(page, 0.3 * Math.cos(0.26 + step / 10), 0.3 * Math.sin(0.26 + step / 10));
  await page.evaluate(() => (window.times = []));
  await page.mouse.move(...(await place(0)));
  if (isPressed) await page.mouse.down();
  const start = performance.now();
  for (let step = 1; step <= MOVES; step++) await page.mouse.move(...(await place(step)));
  const whole = (performance.now() - start) / MOVES;
  if (isPressed) await page.mouse.up();
  const times = (await page.evaluate(() => window.times)).sort((a, b) => a - b);
  const [median, most] = [times[times.length >> 1], times.at(-1)].map((time) => time.toFixed(1));
  console.log(`${name}: ${median} ms a move, at most ${most}; ${whole.toFixed(0)} ms with drawing`);
}

await circle("hovering", false);
await page.keyboard.press("2");
await circle("brushing", true);
console.log(await page.getByRole("region", { name: "Selection" }).getByRole("status").textContent(), "were brushed");
await site.stop();
