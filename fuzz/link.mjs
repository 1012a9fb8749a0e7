// A mutation fuzzer for the link reader: node fuzz/link.mjs [SECONDS] [SEED]
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { runnerImport } from "vite";
import { root } from "../scripts/places.mjs";

const source = async (name) => (await runnerImport(join(root, "www", "state", name), { logLevel: "silent" })).module;
export const { decodeLink, encodeLink } = await source("link.ts");
const { differences, toText } = await source("problem.ts");

const presets = join(root, "www", "presets");
const problems = readdirSync(presets).filter((name) => name.endsWith(".json")).map((name) => JSON.parse(readFileSync(join(presets, name), "utf8")));

/** JSON that a reader may trip on. */
const VALUES = ["null", "0", "-0", "1e999", "true", '""', '"\\ud800"', "[]", "{}", "[[]]", '{"__proto__":{"a":1}}', '{"toJSON":1}', "[".repeat(40) + "]".repeat(40)];
const KEYS = ["__proto__", "constructor", "view", "problem", "draft", "settings", "choices", "pinned", "", "a.b"];
const SIGNS = [..."Z0129azv.#%=+/_-) \né"];

/** The link that holds these compressed bytes. */
export const linkOf = (packed) => `v1.${packed.toString("base64").replaceAll("=", "").replace(/[Z+/]/g, (sign) => `Z${"Z+/".indexOf(sign)}`)}`;

/** Endless links, each changed at one of its levels: as values, as JSON text, as compressed bytes or as letters. */
export function* mutatedLinks(seed) {
  const below = (limit) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  const pick = (items) => items[below(items.length)];
  const spliced = (items, inserted) => items.toSpliced(below(items.length), pick([0, 1, 1, 3, 1e6]), ...inserted);
  const replaced = (text, pattern, by) => {
    const match = pick([...text.matchAll(pattern)]);
    return match ? text.slice(0, match.index) + by + text.slice(match.index + match[0].length) : text;
  };
  for (;;) {
    const settings = { cell: { choices: { "flux.component": "flux22" }, pinned: { material: { A: 2 } } } };
    let text = JSON.stringify({ view: "cell", problem: pick([{ gamma: 1 }, pick(problems)]), draft: "{", settings });
    const level = below(6);
    for (let count = level < 4 ? 1 + below(3) : 0; count > 0; count--) {
      if (level < 2) text = replaced(text, /(?<=[:,[])("[^"]*"(?!:)|[\d.]+|\{[^{}]*\})/g, pick(VALUES));
      else if (level === 2) text = replaced(text, /"[^"]*"(?=:)/g, JSON.stringify(pick(KEYS)));
      else text = spliced([...text], pick([...VALUES, ...SIGNS])).join("");
    }
    const packed = deflateSync(text);
    const link = linkOf(level === 4 ? Buffer.from(spliced([...packed], [below(256)])) : packed);
    yield level === 5 ? spliced([...link], [pick(SIGNS)]).join("") : link;
  }
}

/** A link is refused in words, or gives a state that the page can show and share again. Says which. */
export async function isReadOrRefused(link) {
  const state = await decodeLink(link).catch((error) => assert.equal(error.name, "LinkError", `${link}: ${error.stack}`));
  if (!state) return false;
  const choices = Object.values(state.settings ?? {}).flatMap((view) => Object.values(view.choices ?? {}));
  assert.ok([state.view, ...choices].every((text) => typeof text === "string"), link);
  assert.deepEqual(differences(state.problem, JSON.parse(toText(state.problem))), [], link);
  assert.deepEqual(await decodeLink(await encodeLink(state)), state, link);
  assert.deepEqual(Object.keys(Object.prototype), [], link);
  return true;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [seconds = 600, seed = 1] = process.argv.slice(2).map(Number);
  const [end, counts] = [Date.now() + 1000 * seconds, { read: 0, refused: 0 }];
  for (const link of mutatedLinks(seed)) {
    if (Date.now() > end) break;
    counts[(await isReadOrRefused(link)) ? "read" : "refused"]++;
  }
  console.log(counts);
}
