// Each file that a user may copy alone carries the licences of what is in it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { workIn } from "../../scripts/licences.mjs";
import { pageNotice, scriptNotice } from "../../scripts/notices.mjs";
import { dist, root } from "../../scripts/places.mjs";
import { scratch } from "../browser/host.mjs";

const words = (text) => text.replace(/\s+/g, " ").trim();
const licenceOf = (name) => readFileSync(join(root, "node_modules", name, "LICENSE"), "utf8");

const OWN = [readFileSync(join(root, "LICENSE"), "utf8")];
const [, dependencies] = readFileSync(join(root, "crate", "Cargo.toml"), "utf8").match(/^\[dependencies\]([^]*?)^\[/m);
const CORE = [...dependencies.match(/^[\w-]+(?= = (?!.*optional))/gm), "wasm-bindgen", "hashbrown", "The Rust Project Developers", "Hao Hou"];
const D3 = ["d3-array", "d3-color", "d3-interpolate", "d3-scale-chromatic"].map(licenceOf);
const FONTS = [licenceOf("@fontsource/stix-two-text"), licenceOf("@fontsource/stix-two-math")];
const TEMML = [licenceOf("temml")];

function assertHolds(text, ...groups) {
  const held = words(text);
  for (const wanted of [OWN, ...groups].flat()) assert.ok(held.includes(words(wanted)), `it lacks: ${wanted.slice(0, 80)}`);
}

const pageScript = join("assets", readdirSync(join(dist, "assets")).find((name) => name.endsWith(".js")));
for (const [name, ...groups] of [
  ["LICENSES.txt", CORE, D3, FONTS, TEMML],
  ["twoscale.html", CORE, D3, FONTS],
  [pageScript, CORE, D3, FONTS],
  ["twoscale-embed.js", CORE, D3],
  ["twoscale.js", CORE],
  ["twoscale-standalone.js", CORE],
  ["notes.html", FONTS, TEMML],
  ["mixtures.html", FONTS, TEMML],
  ["embed.html"],
]) {
  test(`${name} has its notices`, () => assertHolds(readFileSync(join(dist, name), "utf8"), ...groups));
}

test("twoscale.wasm has its notices in a section of their own", () => {
  const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(readFileSync(join(dist, "twoscale.wasm"))), "licenses");
  assertHolds(Buffer.from(section).toString(), CORE);
});

test("no licence can end the comment that holds it", () => {
  const works = [{ name: "odd", texts: ["© Zoë */ </script> <!-- --> --!> <script>"] }];
  assert.match(scriptNotice(works), /^\/\*!(?:(?!\*\/|<\/?script|<!--)[\n -~])*\*\/\n$/);
  assert.match(pageNotice(works), /^<!--(?:(?!--!?>)[^])*\(c\) Zoe(?:(?!--!?>)[^])*-->\n$/);
});

test("MIT is taken only where it suffices, and a missing licence stops the build", () => {
  const folder = scratch();
  const textsUnder = (license) => workIn(folder, { name: "part", version: "1.0.0", license }).texts;
  assert.throws(() => textsUnder("BSD-3-Clause"), /part 1\.0\.0 has no licence file/);
  assert.match(textsUnder("MIT/Apache-2.0").join(), /the authors of part\s+Permission is hereby granted/);
  for (const name of ["LICENSE-IJG", "LICENSE-MIT", "NOTICE"]) writeFileSync(join(folder, name), name);
  assert.deepEqual(textsUnder("IJG OR MIT"), ["LICENSE-MIT", "NOTICE"]);
  assert.deepEqual(textsUnder("MIT AND IJG"), ["LICENSE-IJG", "LICENSE-MIT", "NOTICE"]);
});
