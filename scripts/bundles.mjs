// Makes dist/ from the front end and the core as last built.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { embed, library, offline, page, standalone } from "../vite.config.js";
import { libraryTypes } from "./library-types.mjs";
import { writeManual } from "./manual.mjs";
import { noticeText } from "./notices.mjs";
import { notices } from "./notices-plugin.mjs";
import { embedPage, notesPage, offlinePage, worksInNotes } from "./pages.mjs";
import { dist } from "./places.mjs";
import { Stop } from "./run.mjs";

/** For twoscale-embed.js, gzipped. */
const MOST_BYTES = 1_500_000;

const write = (name, text) => writeFileSync(join(dist, name), text);

/**
 * A bundle's text, which can stand between script tags and reads the same in any encoding.
 * What is escaped occurs only in strings and patterns, where the escape means the same.
 */
function scriptOf([{ output }]) {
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
  const works = [];
  const make = (settings) => build({ ...settings, plugins: [...settings.plugins, notices(works)], configFile: false, logLevel: "warn" });
  await make(library);
  await make(page);
  write("twoscale.d.ts", libraryTypes());
  write("twoscale-standalone.js", scriptOf(await make(standalone)));
  write("twoscale-embed.js", scriptOf(await make(embed)));
  write("twoscale.html", offlinePage(scriptOf(await make(offline))));
  write("embed.html", embedPage());
  for (const name of ["notes.html", "mixtures.html"]) write(name, await notesPage(name));
  writeManual();
  write("LICENSES.txt", noticeText([...works, ...worksInNotes()]));
  if (release) checkSize("twoscale-embed.js");
}
