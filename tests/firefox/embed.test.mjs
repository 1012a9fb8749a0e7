// Playwright drives only its own build of Firefox, so this speaks WebDriver to the installed one.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { findFirefox, findGeckodriver } from "../../scripts/places.mjs";
import { demo, html } from "../browser/host.mjs";
import { serveDist } from "../browser/launch.mjs";

async function startFirefox(context) {
  const driver = spawn(findGeckodriver(), ["--port", "0", "--websocket-port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  const [line] = await once(createInterface(driver.stdout), "line");
  let address = `http://${/Listening on (\S+)/.exec(line)[1]}/session`;
  const send = async (path, body) => {
    const response = await fetch(address + path, { method: body ? "POST" : "DELETE", headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  };
  context.after(() => send("").finally(() => driver.kill()));
  const alwaysMatch = { "moz:firefoxOptions": { binary: findFirefox(), args: ["-headless"] }, timeouts: { script: 120_000 } };
  address += `/${(await send("", { capabilities: { alwaysMatch } })).sessionId}`;
  return send;
}

async function inPage() {
  const tag = document.querySelector("twoscale-demo");
  const find = (selector) => tag.shadowRoot.querySelector(selector);
  while (!find('.fault, [data-phase="failed"], [data-phase="solved"]') || find('[aria-busy="true"]')) await new Promise(requestAnimationFrame);
  const canvas = find("canvas");
  const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  const painted = pixels.filter(Boolean).length / pixels.length;
  return { message: find(".fault, .message").textContent, effective: tag.result?.effective, painted, isDark: Boolean(find(".dark")) };
}

test("a figure solves and draws in Firefox", async (context) => {
  const site = await serveDist({ "page.html": html(`<div style="color: white">${demo('preset="laminate" controls="k"')}</div>`) });
  context.after(site.close);
  const send = await startFirefox(context);
  await send("/url", { url: `${site.url}page.html` });
  const { message, effective, painted, isDark } = await send("/execute/sync", { script: `return (${inPage})()`, args: [] });
  assert.match(message, /^Solved in/);
  assert.ok(Math.abs(effective[0][0] - 20 / 11) < 1e-10 && painted > 0.5 && isDark, `${effective}, ${painted}, ${isDark}`);
});
