// STIX Two (SIL Open Font License) for the project's own pages. Many systems have no font that can set MathML.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import subsetFont from "subset-font";
import { npmPackage } from "./licences.mjs";
import { root } from "./places.mjs";

const run = (first, last) => String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

/** MathML sets a variable with these italic letters. */
const LETTERS = [run(0x20, 0x7e), run(0x391, 0x3c9), run(0x1d434, 0x1d467), "ℎ", run(0x1d6e2, 0x1d71b)].join("");
/** The entries of a font's name table that hold its licence. */
const LICENCE = [13, 14];

const folder = (family) => join(root, "node_modules", "@fontsource", family);
const file = (family, cut) => readFileSync(join(folder(family), "files", `${family}-latin-${cut}.woff2`));

function face(family, bytes, descriptors = "") {
  return `@font-face { font-family: "${family}"; ${descriptors} src: url(data:font/woff2;base64,${bytes.toString("base64")}); }\n`;
}

function frontEndText() {
  const sources = readdirSync(join(root, "www"), { recursive: true }).filter((name) => /\.(ts|css)$/.test(name));
  return sources.map((name) => readFileSync(join(root, "www", name), "utf8")).join("");
}

/** The fonts that `fontFaces` holds, with their licences. */
export const fontWorks = () => ["stix-two-text", "stix-two-math"].map((family) => npmPackage(folder(family)));

/** CSS with the fonts inside. Of the large mathematical font it has the signs that the front end or `text` uses. */
export async function fontFaces(text = "") {
  const signs = [...new Set(LETTERS + frontEndText() + text)].join("");
  const math = await subsetFont(file("stix-two-math", "400-normal"), signs, { targetFormat: "woff2", preserveNameIds: LICENCE });
  return [
    face("twoscale text", file("stix-two-text", "400-normal")),
    face("twoscale text", file("stix-two-text", "400-italic"), "font-style: italic;"),
    face("twoscale text", file("stix-two-text", "700-normal"), "font-weight: bold;"),
    face("twoscale math", math),
  ].join("");
}
