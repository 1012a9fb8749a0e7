// Headless Chromium, and the built site to point it at.
import { chromium } from "playwright-core";
import { dist, findChromium } from "../../scripts/places.mjs";
import { serve } from "../../scripts/serve.mjs";

export function launchChromium(args = []) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Chromium is not on PATH. Install it, or set TWOSCALE_CHROMIUM to its path.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", ...args] });
}

/** Serves dist/ under a sub-path, where an absolute address would break. `pages` (name to text) are served beside it. */
export function serveDist(pages = {}) {
  return serve(dist, { base: "/some/course/", pages });
}

/** Both at once: `url` is the workbench's address, and ends in a slash. */
export async function launch({ pages, args } = {}) {
  const browser = await launchChromium(args);
  const site = await serveDist(pages);
  return {
    browser,
    url: site.url,
    async close() {
      await browser.close();
      site.close();
    },
  };
}
