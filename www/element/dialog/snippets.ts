// A figure as text to paste. The user's own text stays text in each language.

import { presets } from "../../presets/index.ts";
import { loadCore } from "../../solver/core.ts";
import { encodeLink, type Choices } from "../../state/link.ts";
import { same, toText, type Problem } from "../../state/problem.ts";
import { h } from "../../views/parts/dom.ts";

export interface Embedding {
  view: string;
  problem: Problem;
  controls: string[];
  /** Empty for all the panels. */
  show: string[];
  /** The panels that wait for a click. */
  conceal: string[];
  choices: Choices;
}

export const SCRIPT = "twoscale-embed.js";

/** The address of one of the site's files, if others can reach it. */
export function publicAddress(file: string): string | undefined {
  const isPrivate = !location.protocol.startsWith("http") || /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
  return isPrivate ? undefined : new URL(file, location.href).href;
}

function titleOf({ title }: Problem): string {
  return typeof title === "string" && title.trim() ? title.trim().replace(/\s+/g, " ") : "A homogenization problem";
}

export function fileStem(problem: Problem): string {
  return (titleOf(problem).toLowerCase().match(/[a-z\d]+/g) ?? ["figure"]).join("-").slice(0, 60);
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[sign] ?? "&quot;");
}

function options({ controls, show, conceal, choices }: Embedding): [string, string][] {
  const lists = { show, controls, conceal, choices: Object.entries(choices).map((pair) => pair.join("=")) };
  return Object.entries(lists).flatMap(([name, words]) => (words.length ? [[name, words.join(" ")] as [string, string]] : []));
}

export function createTag(embedding: Embedding): HTMLElement {
  const { view, problem } = embedding;
  const preset = Object.keys(presets).find((name) => same(presets[name], problem));
  // Only these two could end the script early.
  const json = preset ? [] : [h("script", { type: "application/json" }, `\n${toText(problem).replace(/<(?=[/!])/g, "\\u003c")}\n`)];
  const attributes = { view, ...(preset && { preset }), ...Object.fromEntries(options(embedding)), loading: "idle" };
  return h("twoscale-demo" as "div", attributes, ...json, `A live figure: ${titleOf(problem)}.`);
}

/** The script is not deferred, so the figure has its height before the text below it is drawn. */
export function snippet(embedding: Embedding, script = publicAddress(SCRIPT) ?? SCRIPT): string {
  return `<script src="${escapeHtml(script)}"></script>\n${createTag(embedding).outerHTML}`;
}

export async function iframe(embedding: Embedding, height: number, page = publicAddress("embed.html") ?? "embed.html"): Promise<string> {
  const { view, problem } = embedding;
  const query = String(new URLSearchParams(options(embedding)));
  const address = `${page}${query && `?${query}`}#${await encodeLink({ view, problem })}`;
  return `<iframe src="${escapeHtml(address)}" title="${escapeHtml(titleOf(problem))}" width="100%" height="${height}" style="max-width: 720px; border: 0" loading="lazy"></iframe>`;
}

/** A page with the problem's title over this HTML. */
export function pageAround(problem: Problem, body: string): string {
  const title = escapeHtml(titleOf(problem));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<link rel="icon" href="data:,">
<main style="max-width: 56rem; margin: auto; font-family: serif">
<h1>${title}</h1>
${body}
</main>
</html>
`;
}

export function wholePage(embedding: Embedding, script: string): string {
  const tag = createTag(embedding);
  // The file travels alone, so it links only to a workbench that others can reach.
  tag.setAttribute("workbench", publicAddress("twoscale.html") ?? "");
  return pageAround(embedding.problem, `${tag.outerHTML}\n<script>${script}</script>`);
}

export async function latex({ view, problem }: Embedding): Promise<string> {
  const caption = (await loadCore()).latexText(titleOf(problem));
  const workbench = publicAddress("twoscale.html");
  const state = workbench && (await encodeLink({ view, problem }).catch(() => undefined));
  const link = state ? ` \\href{${`${workbench}#${state}`.replace(/[#%]/g, "\\$&")}}{Live version.}` : "";
  return `% Needs \\usepackage{graphicx${link && ",hyperref"}}
\\begin{figure}
  \\centering
  \\includegraphics[width=\\linewidth,height=0.8\\textheight,keepaspectratio]{${fileStem(problem)}.png}
  \\caption{${caption}${/[.?!]$/.test(caption) ? "" : "."}${link}}
\\end{figure}`;
}
