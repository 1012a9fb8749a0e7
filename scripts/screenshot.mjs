// node scripts/screenshot.mjs: remakes docs/workbench.png from dist/ as last built.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { launch } from "../tests/browser/launch.mjs";
import { root } from "./places.mjs";

const viewport = { width: 1280, height: 770 };

/** Runs in the page. Six bits a channel look the same as eight, and pack far better. */
async function roundedRows(base64) {
  const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
  const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const row = (y) => context.getImageData(0, y, image.width, 1).data.filter((_, index) => index % 4 < 3);
  return Array.from({ length: image.height }, (_, y) => btoa(String.fromCharCode(0, ...row(y).map((channel) => channel | 3))));
}

function png(rows) {
  const word = (number) => Buffer.from(number.toString(16).padStart(8, "0"), "hex");
  const chunk = (name, data) => [word(data.length), Buffer.from(name), data, word(crc32(Buffer.concat([Buffer.from(name), data])))];
  const header = Buffer.concat([word(viewport.width), word(viewport.height), Buffer.from([8, 2, 0, 0, 0])]);
  const pixels = deflateSync(Buffer.concat(rows.map((row) => Buffer.from(row, "base64"))), { level: 9 });
  return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...chunk("IHDR", header), ...chunk("IDAT", pixels), ...chunk("IEND", Buffer.alloc(0))]);
}

// Text with coloured fringes would make the file much larger.
const { browser, url, close } = await launch({ args: ["--disable-lcd-text"] });
try {
  const page = await browser.newPage({ viewport });
  await page.goto(url);
  await page.waitForSelector('.stage[data-phase="solved"]');
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
  const shot = await page.screenshot();
  writeFileSync(join(root, "docs", "workbench.png"), png(await page.evaluate(roundedRows, shot.toString("base64"))));
} finally {
  await close();
}
