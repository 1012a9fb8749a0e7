// Installs the project outside the checkout, in each way that the docs give. The git URL serves what is committed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root, target, tools } from "../../scripts/places.mjs";
import { serve } from "../../scripts/serve.mjs";
import { npmOfVersion } from "../../scripts/setup.mjs";
import { host, scratch } from "../browser/host.mjs";
import { assertNear, laminate, LAMINATE } from "../library/problems.mjs";

const { visit } = await host();
const repository = pathToFileURL(root).href.replace(/\/$/, "");
const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// A user's shell has none of `npm test`'s settings. Tools and compiled dependencies are shared only to save time.
const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache)$)|INIT_CWD|NODE_TEST)/.test(name));
const env = { ...Object.fromEntries(inherited), TWOSCALE_TOOLS: tools, CARGO_TARGET_DIR: target };
const runWith = (env) => (cwd, [program, ...args], input) => execFileSync(program, args, { cwd, env, input, encoding: "utf8", stdio: "pipe" });

// npm 12 fetches no git URL, and runs no script of a dependency, unless it is told to.
const withNpm12 = runWith({ ...env, PATH: [...(await npmOfVersion(12)), env.PATH].join(delimiter) });
const withOwnNpm = runWith(env);

/** The command in the row of docs/library.md that starts with `source`, with `place` for its last word. */
function documented(source, place) {
  const row = readFileSync(join(root, "docs", "library.md"), "utf8").split("\n").find((line) => line.startsWith(`| ${source}`));
  return [...row.match(/`(npm install [^`]+)`/)[1].split(" ").slice(0, -1), place];
}

async function assertUsable(run, install) {
  const app = scratch();
  const solve = `import { cell } from "twoscale";\nconst answer = cell(${JSON.stringify(laminate)}).then(({ effective }) => JSON.stringify(effective), String);\n`;
  writeFileSync(join(app, "package.json"), '{ "type": "module", "private": true }');
  writeFileSync(join(app, "node.js"), `${solve}console.log(await answer);`);
  writeFileSync(join(app, "main.js"), `${solve}answer.then((text) => (document.querySelector("output").value = text));`);
  writeFileSync(join(app, "index.html"), '<!doctype html><output></output><script type="module" src="/main.js"></script>');
  run(app, [...install, `vite@${devDependencies.vite}`]);
  assertNear(JSON.parse(run(app, ["node", "node.js"])), LAMINATE);
  for (const name of ["twoscale.d.ts", "twoscale-embed.js", "twoscale.html", "LICENSES.txt"]) assert.ok(existsSync(join(app, "node_modules", "twoscale", "dist", name)), name);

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

test("the second npm is of version 12", () => assert.match(withNpm12(root, ["npm", "--version"]), /^12\./));

for (const [npm, run] of Object.entries({ "this npm": withOwnNpm, "npm 12": withNpm12 })) {
  test(`with ${npm}, from npm pack's tarball, the library solves a cell in Node and in a Vite app`, async () => {
    const folder = scratch();
    const name = run(root, ["npm", "pack", "--pack-destination", folder]).trim().split("\n").at(-1);
    await assertUsable(run, documented("a tarball", join(folder, name)));
  });

  test(`with ${npm}, from a checkout, it does the same`, async () => {
    run(root, ["npm", "run", "build"]);
    await assertUsable(run, documented("a checkout", root));
  });

  test(`with ${npm}, from a git URL, it does the same`, () => assertUsable(run, documented("a git URL", `git+${repository}`)));
}

test("cargo install from a git URL gives the command", () => {
  const folder = scratch();
  withOwnNpm(folder, ["cargo", "install", "--git", repository, "twoscale", "--locked", "--debug", "--root", folder]);
  assertNear(JSON.parse(withOwnNpm(folder, [join(folder, "bin", "twoscale"), "cell", "-", "--json"], JSON.stringify(laminate))).effective, LAMINATE);
});
