// The pages in dist/ that are more than a bundle.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import temml from "temml";
import { fontFaces, fontWorks } from "./fonts.mjs";
import { npmPackage } from "./licences.mjs";
import { pageNotice } from "./notices.mjs";
import { root } from "./places.mjs";

/** A checkout may have Windows' line ends. */
const source = (...path) => readFileSync(join(root, "www", ...path), "utf8").replaceAll("\r\n", "\n");

export const worksInNotes = () => [...fontWorks(), npmPackage(join(root, "node_modules", "temml"))];

/** The page for iframes. Its notice comes last, since the encoding must be named near the start. */
export const embedPage = () => source("public", "embed.html") + pageNotice([]);

/** The workbench with its script inside. */
export function offlinePage(script) {
  const page = source("index.html").replace(/ *<script .*<\/script>\n/, "");
  return page.replace("</body>", () => `<script>${script}</script>\n</body>`);
}

/** A set of notes, with the TeX between their dollar signs turned into MathML. */
export async function notesPage(name) {
  const mathml = (_, dollars, tex, stop) => {
    const math = temml.renderToString(tex, { displayMode: dollars.length === 2, throwOnError: true });
    // A line may break after any formula, which would leave its comma behind.
    return stop ? `<span class="unbroken">${math}${stop}</span>` : math;
  };
  const page = source("notes", name).replace(/(\$\$?)([^$]+)\1([,.:]?)/g, mathml);
  const styles = (await fontFaces(page)) + source("notes", "notes.css");
  return page.replace('<link rel="stylesheet" href="notes.css" />', () => `<style>\n${styles}</style>`) + pageNotice(worksInNotes());
}
