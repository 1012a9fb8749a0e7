// The JSON inside the tag, and how it changes the problem of a preset or a link.

import { withoutStaleLimit } from "../presets/stale-limit.ts";
import { ProblemError } from "../solver/errors.ts";
import { allPhases, isZero, letterOf, otherLetter, type Letter } from "../state/laws.ts";
import { withPhysics } from "../state/physics.ts";
import { isObject, valueAt, withValue, type Json, type Problem } from "../state/problem.ts";
import { inputs } from "../views/inputs/table.ts";

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const COMMENT = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, "g");
const TRAILING_COMMA = new RegExp(String.raw`(${STRING})|,(?=\s*[\]}])`, "g");
const KEY_OR_BRACE = new RegExp(String.raw`(${STRING})(\s*:)?|[{}]`, "g");
/** The keys that make a material one of formulas, of shapes, of an image, of a mesh or of a volume. */
const MATERIAL_FORMS = [["A", "C"], ["background"], ["image"], ["mesh"], ["volume"]];

/** As lenient as a problem file. The core cannot read it: it may be only part of a problem, and is needed for the layout at once. */
export function parseOverride(text: string): Problem {
  const json = text.replace(COMMENT, "$1").replace(TRAILING_COMMA, "$1");
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    throw new ProblemError("", `the problem is not JSON: ${(error as Error).message}`);
  }
  if (!isObject(value)) throw new ProblemError("", "the problem must be an object, in braces");
  refuseRepeatedKeys(json);
  return value;
}

function refuseRepeatedKeys(json: string): void {
  const objects: string[][] = [];
  for (const [token, quoted, colon] of json.matchAll(KEY_OR_BRACE)) {
    if (token === "{") objects.push([]);
    if (token === "}") objects.pop();
    if (!colon) continue;
    const [key, seen] = [JSON.parse(quoted) as string, objects[objects.length - 1]];
    const isRepeated = seen.includes(key);
    seen.push(key);
    if (isRepeated) throw new ProblemError(objects.map((keys) => keys.at(-1)).join("."), "this key is given twice");
  }
}

/** The base in the physics that an override names, or that its material is plainly for, as the workbench's switch would leave it. */
function inPhysicsOf(override: Problem, base: Problem): Problem {
  const gives = (problem: Problem, letter: Letter) => allPhases(problem).some((phase) => phase[letter] != null && !isZero(phase[letter]));
  const letter = letterOf(base);
  const other = otherLetter(letter);
  const isForOther = override.physics != null ? letterOf(override) === other : gives(override, other) && !gives(override, letter) && !gives(base, other);
  return isForOther ? withPhysics(base, other === "C" ? "elasticity" : "scalar").problem : base;
}

/** Sets each key and each key of a section, and removes those that are null. */
export function overridden(base: Problem, override: Problem): Problem {
  let problem = inPhysicsOf(override, base);
  const remove = (key: string) => (problem = withValue(problem, key, undefined));
  const has = (source: Problem, key: string) => valueAt(source, key) != null;
  const hasForm = (source: Problem, keys: string[]) => keys.some((key) => has(source, `material.${key}`));
  if (MATERIAL_FORMS.some((form) => hasForm(override, form) && !hasForm(base, form))) remove("material");
  for (const { key, replaces = [] } of inputs) if (has(override, key)) replaces.forEach(remove);
  return withoutStaleLimit(merge(problem, override, "") as Problem);
}

function merge(base: Json | undefined, override: Json, path: string): Json {
  const isParameter = /^\.parameters\.[^.]*$/.test(path);
  // A new value keeps its slider.
  if (isParameter && isObject(base) && !isObject(override)) return { ...base, value: override };
  if (!isObject(base) || !isObject(override) || !(isParameter || path.lastIndexOf(".") <= 0)) return override;
  const entries = Object.entries({ ...base, ...override }).filter(([, value]) => value !== null);
  return Object.fromEntries(entries.map(([key, value]) => [key, Object.hasOwn(override, key) ? merge(base[key], value, `${path}.${key}`) : value]));
}
