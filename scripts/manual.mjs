// Makes dist/manual/ from README.md and docs/.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Marked } from "marked";
import { pageNotice } from "./notices.mjs";
import { dist, root } from "./places.mjs";

const docs = join(root, "docs");
/** The repository's files that the site has under another name. A link to any other keeps only its text. */
const ON_SITE = {
  "../README.md": "index.html",
  "../LICENSE": "../LICENSES.txt",
  "../www/notes/notes.html": "../notes.html",
  "../www/notes/mixtures.html": "../mixtures.html",
};

/** A checkout may have Windows' line ends. */
const read = (...path) => readFileSync(join(...path), "utf8").replaceAll("\r\n", "\n");

/** As GitHub names a heading, so that one link serves in both places. */
function anchorOf(heading) {
  return heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");
}

/** Where a link leads in the manual, from a file whose way to docs/ is `toDocs`. Undefined if the site lacks its target. */
function addressOf(href, toDocs) {
  if (/^([a-z]+:|#)/.test(href)) return href;
  const [path, fragment = ""] = href.split(/(?=#)/);
  const fromDocs = path.startsWith(toDocs) ? path.slice(toDocs.length) : `../${path}`;
  const address = fromDocs.startsWith("../") ? ON_SITE[fromDocs] : fromDocs.replace(/\.md$/, ".html");
  return address && address + fragment;
}

function htmlOf(markdown, toDocs) {
  const renderer = {
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    link({ href, tokens }) {
      return href ? false : this.parser.parseInline(tokens);
    },
  };
  const walkTokens = (token) => {
    if (token.type === "link" || token.type === "image") token.href = addressOf(token.href, toDocs);
  };
  // What scrolls sideways on a phone takes the focus, so that arrow keys scroll it too.
  return new Marked({ renderer, walkTokens }).parse(markdown).replace(/<(pre|table)>/g, '<$1 tabindex="0">');
}

function pageOf(markdown, toDocs) {
  const body = htmlOf(markdown, toDocs);
  const title = /<h1[^>]*>(.*)<\/h1>/.exec(body)[1].replace(/<[^>]*>/g, "");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}: the manual</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="manual.css">
<nav><a href="index.html#manual">Contents</a> <a href="../notes.html">Learn the subject</a> <a href="../mixtures.html">Mixtures</a> <a href="../twoscale.html">Open the workbench</a></nav>
<main>
${body}</main>
</html>
${pageNotice([])}`;
}

export function writeManual() {
  const folder = join(dist, "manual");
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(docs)) {
    if (name.endsWith(".md")) writeFileSync(join(folder, name.replace(/md$/, "html")), pageOf(read(docs, name), ""));
    else cpSync(join(docs, name), join(folder, name), { recursive: true });
  }
  writeFileSync(join(folder, "index.html"), pageOf(read(root, "README.md"), "docs/"));
  writeFileSync(join(folder, "manual.css"), read(root, "www", "notes", "manual.css"));
}
