// Installs the project outside the checkout, in each way that the docs give. The git URL serves what is committed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root, target, tools } from "../../scripts/places.mjs";
import { serve } from "../../scripts/serve.mjs";
import { host, scratch } from "../browser/host.mjs";
import { assertNear, laminate, LAMINATE } from "../library/problems.mjs";

const { visit } = await host();
const repository = pathToFileURL(root).href.replace(/\/$/, "");
const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// A user's shell has none of `npm test`'s settings. Tools and compiled dependencies are shared only to save time.
const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache)$)|INIT_CWD|NODE_TEST)/.test(name));
const env = { ...Object.fromEntries(inherited), TWOSCALE_TOOLS: tools, CARGO_TARGET_DIR: target };
const run = (cwd, [program, ...args], input) => execFileSync(program, args, { cwd, env, input, encoding: "utf8", stdio: "pipe" });

async function assertUsable(source) {
  const app = scratch();
  const solve = `import { cell } from "twoscale";\nconst answer = cell(${JSON.stringify(laminate)}).then(({ effective }) => JSON.stringify(effective), String);\n`;
  writeFileSync(join(app, "package.json"), '{ "type": "module", "private": true }');
  writeFileSync(join(app, "node.js"), `${solve}console.log(await answer);`);
  writeFileSync(join(app, "main.js"), `${solve}answer.then((text) => (document.querySelector("output").value = text));`);
  writeFileSync(join(app, "index.html"), '<!doctype html><output></output><script type="module" src="/main.js"></script>');
  run(app, ["npm", "install", source, `vite@${devDependencies.vite}`]);
  assertNear(JSON.parse(run(app, [process.execPath, "node.js"])), LAMINATE);
  for (const name of ["twoscale.d.ts", "twoscale-embed.js", "twoscale.html"]) assert.ok(existsSync(join(app, "node_modules", "twoscale", "dist", name)), name);

  const assertSolves = async (url) => {
    const text = await (await visit(url)).locator("output:not(:empty)").textContent();
    assert.match(text, /^\[/);
    assertNear(JSON.parse(text), LAMINATE);
  };
  run(app, ["npx", "vite", "build"]);
  const site = await serve(join(app, "dist"));
  await assertSolves(site.url).finally(site.close);
  const vite = await import(pathToFileURL(join(app, "node_modules", "vite", "dist", "node", "index.js")));
  const server = await (await vite.createServer({ root: app, logLevel: "warn", server: { host: "127.0.0.1", port: 0 } })).listen();
  await assertSolves(server.resolvedUrls.local[0]).finally(() => server.close());
}

test("from npm pack's tarball, the library solves a cell in Node and in a Vite app", async () => {
  const folder = scratch();
  const name = run(root, ["npm", "pack", "--pack-destination", folder]).trim().split("\n").at(-1);
  await assertUsable(join(folder, name));
});

test("from a git URL, it does the same", () => assertUsable(`git+${repository}`));

test("cargo install from a git URL gives the command", () => {
  const folder = scratch();
  run(folder, ["cargo", "install", "--git", repository, "twoscale", "--locked", "--debug", "--root", folder]);
  assertNear(JSON.parse(run(folder, [join(folder, "bin", "twoscale"), "cell", "-", "--json"], JSON.stringify(laminate))).effective, LAMINATE);
});
