// What a tag asks for, from its attributes and its content.

import { examples, presets } from "../presets/index.ts";
import { ProblemError } from "../solver/errors.ts";
import { decodeLink, type Choices, type State } from "../state/link.ts";
import { isObject, type Problem } from "../state/problem.ts";
import { views } from "../views/index.ts";
import { inputs, mediumInputs } from "../views/inputs/table.ts";
import type { View } from "../views/view.ts";
import { overridden, parseOverride } from "./override.ts";

export interface FigureRequest {
  view: View;
  problem: Problem;
  controls: string[];
  show?: string[];
  /** The panels that wait for a click. Empty for all of them. */
  conceal?: string[];
  choices: Choices;
  /** Those of a link, where one that this release lacks is passed over. */
  linkChoices: Choices;
}

/** The attributes that say which problem it is. */
export const SOURCES = ["preset", "state"];

export function oneOf(attribute: string, name: string, known: string[]): string {
  if (known.includes(name)) return name;
  const meant = known.filter((key) => key.toLowerCase().split(".").includes(name.toLowerCase()));
  throw new ProblemError(attribute, `there is no “${name}”. ${meant.length ? `Did you mean ${meant.join(" or ")}?` : `There are ${known.join(", ") || "none"}`}`);
}

function words(tag: Element, attribute: string): string[] | undefined {
  return tag.getAttribute(attribute)?.match(/[^\s,]+/g) ?? undefined;
}

/** A slip here would otherwise show another material without a word, or hide the rest of the page. */
function inlineText(tag: Element): string | undefined {
  if (tag.querySelector("twoscale-demo, h1, h2, section")) throw new ProblemError("", "the tag is not closed: end it with </twoscale-demo>, as HTML ignores “/>”");
  const script = tag.querySelector('script[type="application/json" i]');
  if (!script && /^\s*\{/.test(tag.textContent)) throw new ProblemError("", 'put the problem inside <script type="application/json"> and </script>');
  return script?.textContent.trim();
}

function problemOf(tag: Element, view: View, state?: State): Problem {
  const [preset] = words(tag, "preset") ?? [];
  if (preset && state) throw new ProblemError("preset", "give either preset or state, not both");
  const base = preset ? presets[oneOf("preset", preset.toLowerCase(), Object.keys(presets))] : state?.problem;
  const text = inlineText(tag);
  if (!text) return base ?? presets[Object.keys(examples).find((name) => examples[name].view === view.name) ?? "bumps"];
  const own = parseOverride(text);
  if (base) return overridden(base, own);
  if (!own.material) throw new ProblemError("material", "it is missing. Give one, or name a preset for this JSON to change");
  return own;
}

/** Every input that bears on a view. */
export function allControls(view: View): string[] {
  return view.standsAlone ? [] : [...new Set([...mediumInputs, ...view.inputs])];
}

function controlsOf(tag: Element, view: View, { parameters }: Problem): string[] {
  const known = ["all", "parameters", ...Object.keys(isObject(parameters) ? parameters : {}), ...inputs.flatMap(({ key, elastic }) => [key, ...(elastic?.key ? [elastic.key] : [])])];
  const names = (words(tag, "controls") ?? []).map((name) => oneOf("controls", name.replace(/^parameters\./, ""), known));
  return names.includes("all") ? allControls(view) : names;
}

/** `problem` stands in for the tag's own. Rejects with an error that names the attribute or field at fault. */
export async function readRequest(tag: Element, problem?: Problem): Promise<FigureRequest> {
  // A whole address will do.
  const link = tag.getAttribute("state")?.trim().replace(/^.*#/, "");
  const state = link ? await decodeLink(link) : undefined;
  const names = views.map(({ name }) => name);
  const view = views[names.indexOf(oneOf("view", words(tag, "view")?.[0].toLowerCase() ?? state?.view ?? "cell", names))];
  problem ??= problemOf(tag, view, state);
  const choices = Object.fromEntries((words(tag, "choices") ?? []).map((pair) => pair.split("=")));
  const linkChoices = state?.settings?.[view.name]?.choices ?? {};
  const conceal = tag.hasAttribute("conceal") ? (words(tag, "conceal") ?? []).filter((name) => name !== "all") : undefined;
  return { view, problem, conceal, controls: controlsOf(tag, view, problem), show: words(tag, "show"), choices, linkChoices };
}
