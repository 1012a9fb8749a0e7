// Tabs for the tests. A new one costs more than most of them, so each is used again where a test's options allow it.

const TIMEOUT_MS = 90_000;

/** `viewport` is the size of a tab for which a test gives none. */
export async function tabsOf(browser, viewport) {
  const shared = await browser.newContext({ viewport });
  const idle = [];
  /** What gives back each tab that is in use. */
  const releases = [];

  async function ownTab(before, options) {
    const page = await browser.newPage({ viewport, ...options });
    releases.push(() => page.close());
    if (before) await page.addInitScript(before);
    return page;
  }

  async function sharedTab(before, { viewport: size = viewport, colorScheme = "light" }) {
    const page = idle.pop() ?? (await shared.newPage());
    // A tab behind another gets few frames.
    await page.bringToFront();
    const [script] = await Promise.all([before && page.addInitScript(before), page.setViewportSize(size), page.emulateMedia({ colorScheme, media: null })]);
    releases.push(async () => {
      if (page.isClosed()) return;
      await script?.dispose();
      await page.goto("about:blank");
      for (const event of ["request", "pageerror"]) page.removeAllListeners(event);
      idle.push(page);
    });
    return page;
  }

  return {
    /** `before` runs ahead of each page's scripts. With `isFresh`, the tab has a history and a storage of its own. The rest are Playwright's options. */
    async take({ before, isFresh, ...options } = {}) {
      const canShare = !isFresh && Object.keys(options).every((name) => ["viewport", "colorScheme"].includes(name));
      const page = await (canShare ? sharedTab : ownTab)(before, options);
      page.setDefaultTimeout(TIMEOUT_MS);
      return page;
    },
    /** Ends all that the tabs were doing, and closes those that they opened. */
    async release() {
      await Promise.all(releases.splice(0).map((release) => release()));
      await Promise.all(shared.pages().map((page) => idle.includes(page) || page.close()));
    },
  };
}
