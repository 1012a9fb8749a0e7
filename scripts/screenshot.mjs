// node scripts/screenshot.mjs: remakes docs/workbench.png from dist/ as last built.
import { join } from "node:path";
import { launch } from "../tests/browser/launch.mjs";
import { root } from "./places.mjs";

// Text with coloured fringes would make the file much larger.
const { browser, url, close } = await launch({ args: ["--disable-lcd-text"] });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 770 } });
  await page.goto(url);
  await page.waitForSelector('.stage[data-phase="solved"]');
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
  await page.screenshot({ path: join(root, "docs", "workbench.png") });
} finally {
  await close();
}
