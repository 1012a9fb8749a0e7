// WebKitGTK, which has Safari's engine, on a screen of its own and driven by WebDriver.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { after } from "node:test";
import { setTimeout } from "node:timers/promises";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** One browser for a test file. */
export async function startWebKit() {
  const screen = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  const display = String(await once(screen.stdout, "data")).trim();
  const port = await freePort();
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { stdio: "ignore", env: { ...process.env, DISPLAY: `:${display}` } });
  let address = `http://127.0.0.1:${port}`;
  const send = async (path, body, method = "POST") => {
    const response = await fetch(address + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, JSON.stringify(value));
    return value;
  };
  after(() => send("", undefined, "DELETE").finally(() => [driver, screen].forEach((child) => child.kill())));
  while (driver.exitCode === null && !(await fetch(`${address}/status`).catch(() => undefined))) await setTimeout(100);
  address += `/session/${(await send("/session", { capabilities: { alwaysMatch: { timeouts: { script: 120_000 } } } })).sessionId}`;
  await send("/window/rect", { width: 1300, height: 950 });

  const evaluate = (work, ...args) => send("/execute/sync", { script: `return (${work})(...arguments)`, args });
  return {
    evaluate,
    visit: (url) => send("/url", { url }),
    /** Until `find`, which runs in the page, gives something. */
    until: (find) => evaluate(`async () => { for (;;) { const found = (${find})(); if (found) return found; await new Promise((go) => setTimeout(go, 50)); } }`),
    /** With a true click, which a script's is not. */
    async press(label) {
      const [element] = Object.values(await send("/element", { using: "xpath", value: `//button[normalize-space() = "${label}"]` }));
      await send(`/element/${element}/click`, {});
    },
  };
}
