// What the package gives to Node and to bundlers. tests/delivery installs it in each documented way.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix, win32 } from "node:path";
import { test } from "node:test";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { dist, generated, isWithin, root } from "../../scripts/places.mjs";
import { host, html, scratch } from "../browser/host.mjs";
import { assertNear, laminate, LAMINATE } from "./problems.mjs";

const { open, pages } = await host();

/** A project with the files of the package installed, and a main.js that hands a cell's matrix to the function `show`. */
function project(show) {
  const folder = scratch();
  const { files } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const name of ["package.json", ...files]) cpSync(join(root, name), join(folder, "node_modules", "twoscale", name));
  const main = `import { cell } from "twoscale";\ncell(${JSON.stringify(laminate)}).then(({ effective }) => JSON.stringify(effective), String).then(${show});`;
  writeFileSync(join(folder, "main.js"), main);
  return folder;
}

test("the wasm, the scripts and the schema can be found by name", () => {
  const { resolve } = createRequire(join(project("String"), "main.js"));
  const assertGives = (specifier, name) => assert.ok(readFileSync(resolve(specifier)).equals(readFileSync(join(dist, name))), specifier);
  for (const name of ["twoscale.wasm", "twoscale-embed.js", "twoscale.schema.json"]) assertGives(`twoscale/${name}`, name);
  for (const name of ["twoscale.wasm", "twoscale.html", "LICENSES.txt"]) assertGives(`twoscale/dist/${name}`, name);
  assertGives("twoscale", "twoscale.js");
  assertGives("twoscale/standalone", "twoscale-standalone.js");
});

for (const format of ["esm", "cjs"]) {
  test(`an esbuild bundle for Node solves, far from the package (${format})`, async () => {
    const outfile = join(scratch(), format === "esm" ? "bundle.mjs" : "bundle.cjs");
    const { warnings } = await esbuild.build({ entryPoints: [join(project("console.log"), "main.js")], bundle: true, platform: "node", format, outfile });
    assert.deepEqual(warnings, []);
    assertNear(JSON.parse(execFileSync(process.execPath, [outfile], { encoding: "utf8" })), LAMINATE);
  });
}

test("a minified esbuild bundle solves in a page, and keeps the notices", async () => {
  const folder = project('(text) => (document.querySelector("output").value = text)');
  const { outputFiles } = await esbuild.build({ entryPoints: [join(folder, "main.js")], bundle: true, minify: true, write: false });
  pages["bundle.js"] = outputFiles[0].text;
  const page = await open(html("<output></output>", '<script src="bundle.js" defer></script>'));
  assertNear(JSON.parse(await page.locator("output:not(:empty)").textContent()), LAMINATE);
  assert.match(outputFiles[0].text, /^ *spade \d/m);
});

test("Vite keeps the wasm as a file of its own", async () => {
  const folder = project("String");
  const build = { write: false, rolldownOptions: { input: join(folder, "main.js") } };
  const { output } = await vite.build({ root: folder, configFile: false, logLevel: "warn", build });
  assert.equal(output.filter(({ fileName }) => fileName.endsWith(".wasm")).length, 1);
});

test("a checkout with Windows' line ends builds the same pages", () => {
  const copy = scratch();
  const files = (folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name));
  const texts = [...["www", "scripts", "crate", "docs"].flatMap(files).filter((name) => /\.(html|css|ts|mjs|json|toml|rs|md)$/.test(name))];
  for (const name of [...texts, "python/Cargo.toml", "python/native/lib.rs", "Cargo.toml", "Cargo.lock", "LICENSE", "README.md", "package.json", "tsconfig.json", "vite.config.js"]) {
    mkdirSync(dirname(join(copy, name)), { recursive: true });
    writeFileSync(join(copy, name), readFileSync(join(root, name), "utf8").replace(/\r?\n/g, "\r\n"));
  }
  cpSync(generated, join(copy, "www", "wasm"), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  execFileSync(process.execPath, ["--input-type=module", "--eval", 'await (await import("./scripts/products.mjs")).bundle()'], { cwd: copy });

  const withoutScript = (folder, name) => readFileSync(join(folder, name), "utf8").replace(/<script>\/\*![^]*<\/script>/, "").replaceAll("\r", "");
  for (const name of ["twoscale.html", "notes.html", "mixtures.html", "embed.html", "manual/index.html", "twoscale.d.ts", "LICENSES.txt"]) {
    assert.ok(withoutScript(join(copy, "dist"), name) === withoutScript(dist, name), name);
  }
});

test("an install from another folder or drive is told from one within the checkout", () => {
  const onWindows = (caller) => isWithin("C:\\code\\twoscale\\", caller, win32);
  assert.deepEqual(["C:\\code\\twoscale", "c:\\Code\\twoscale\\www"].map(onWindows), [true, true]);
  assert.deepEqual(["D:\\app", "D:\\code\\twoscale", "\\\\server\\share\\app", "C:\\code"].map(onWindows), [false, false, false, false]);
  const elsewhere = (caller) => isWithin("/code/twoscale/", caller, posix);
  assert.deepEqual(["/code/twoscale/..cache", "/code/twoscale-app"].map(elsewhere), [true, false]);
});
