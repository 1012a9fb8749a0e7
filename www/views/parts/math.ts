// MathML from a short notation: Unicode signs, `_` and `^` for scripts, `{}` to group, `"div"` for upright words, `~` for a space.

import { h, mathml, type Child } from "./dom.ts";
import { withoutTerm, withTerm } from "./order.ts";
import { withoutPeriod, withPeriod } from "./period.ts";
import { inPhysics, type Wording } from "./physics.ts";

const TOKEN = /"[^"]*"|\d+(?:\.\d+)?|\P{M}\p{M}*/gu;
const ACCENTS: Record<string, string> = { "\u0304": "‾", "\u0303": "˜" };

function row(tokens: string[]): MathMLElement {
  const items: MathMLElement[] = [];
  for (let token = tokens.shift(); token !== undefined && token !== "}"; token = tokens.shift()) {
    if (token === "_" || token === "^") {
      items.push(mathml(token === "_" ? "msub" : "msup", {}, ...items.splice(-1), atom(tokens.shift() ?? "", tokens)));
    } else items.push(atom(token, tokens));
  }
  return mathml("mrow", {}, ...items);
}

function atom(token: string, tokens: string[]): MathMLElement {
  if (token === "{") return row(tokens);
  if (token === "~") return mathml("mspace", { width: "0.5em" });
  if (token.startsWith('"')) return mathml("mtext", {}, token.slice(1, -1));
  if (/^\d/.test(token)) return mathml("mn", {}, token);
  const [letter, accent] = token.normalize("NFD");
  // Set as an accent, a bar would touch its letter.
  if (accent in ACCENTS) return mathml("mover", { accent: String(accent !== "\u0304") }, atom(letter, tokens), mathml("mo", { stretchy: "false" }, ACCENTS[accent]));
  if (/[Α-Ω∇∂∞]/.test(token)) return mathml("mi", { mathvariant: "normal" }, token);
  if (/\p{L}/u.test(token)) return mathml("mi", {}, token);
  return mathml("mo", /[/|‖]/.test(token) ? { stretchy: "false", lspace: 0, rspace: 0 } : { stretchy: "false" }, token);
}

/** A copy is quicker to make than the first was. */
const built = new Map<string, MathMLElement>();

export function math(source: string): MathMLElement {
  const first = built.get(source) ?? mathml("math", {}, row((source.match(TOKEN) ?? []).filter((token) => token !== " ")));
  built.set(source, first);
  return first.cloneNode(true) as MathMLElement;
}

/** A displayed equation, which may break between its parts. */
export function equation(...parts: string[]): HTMLElement {
  return h("div", { class: "equation" }, h("div", {}, ...parts.map(math)));
}

/**
 * The project's own text, with mathematics between dollar signs. `[[this||that]]` reads one way with the fourth-order term, and
 * the other without. `<<this||that>>` does the same for a period. Neither may stand inside the other.
 */
export function prose(text: Wording): Child[] {
  if (typeof text !== "string") return [inPhysics("scalar", ...prose(text.scalar)), inPhysics("elasticity", ...prose(text.elasticity))];
  return text.split(/(\[\[.*?\]\]|<<.*?>>)/).flatMap((part, index) => {
    if (index % 2 === 0) return withMathematics(part);
    const [on, off = []] = part.slice(2, -2).split("||").map(withMathematics);
    return part.startsWith("[[") ? [withTerm(...on), withoutTerm(...off)] : [withPeriod(...on), withoutPeriod(...off)];
  });
}

function withMathematics(text: string): Child[] {
  return text.split(/(\$[^$]*\$[.,:;]?)/).map((part) => {
    if (!part.startsWith("$")) return part;
    // A line may break after a formula, which would leave its punctuation alone on the next.
    const [, source, punctuation] = part.split("$");
    return punctuation ? h("span", { class: "unbroken" }, math(source), punctuation) : math(source);
  });
}

/** A sentence of the core's, which is written for a terminal: code between backticks, and A_H. */
export function sentence(text: string): Child[] {
  return text.split(/(`[^`]+`|\b[ACu]_H\b)/).map((part, index) => (index % 2 === 0 ? part : part.startsWith("`") ? h("code", {}, part.slice(1, -1)) : math(part)));
}

export function paragraph(text: Wording): HTMLElement {
  return h("p", {}, ...prose(text));
}
