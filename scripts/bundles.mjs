// Makes dist/ from the front end and the core as last built.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { embed, library, offline, page } from "../vite.config.js";
import { libraryTypes } from "./library-types.mjs";
import { notesPage, offlinePage } from "./pages.mjs";
import { dist, generated, generatedSmall } from "./places.mjs";
import { Stop } from "./run.mjs";

/** For twoscale-embed.js, gzipped. */
const MOST_BYTES = 700_000;

const make = (settings) => build({ ...settings, configFile: false, logLevel: "warn" });
const write = (name, text) => writeFileSync(join(dist, name), text);

/**
 * A bundle's text, which can stand between script tags and reads the same in any encoding.
 * What is escaped occurs only in strings and patterns, where the escape means the same.
 */
async function scriptOf(settings) {
  const [{ output }] = await make(settings);
  return output[0].code.replace(/<(?=\/script|!--)|[\x80-\uffff]/gi, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function checkSize(name) {
  const { length } = gzipSync(readFileSync(join(dist, name)));
  const size = `${name} is ${Math.ceil(length / 1000)} KB gzipped, and the limit is ${MOST_BYTES / 1000} KB.`;
  if (length > MOST_BYTES) throw new Stop(size);
  console.error(size);
}

export async function writeDist({ release }) {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  await make(library);
  await make(page);
  write("twoscale.d.ts", libraryTypes());
  write("twoscale-embed.js", await scriptOf(embed(release ? generatedSmall : generated)));
  write("twoscale.html", offlinePage(await scriptOf(offline)));
  write("notes.html", await notesPage());
  if (release) checkSize("twoscale-embed.js");
}
