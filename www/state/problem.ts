// A problem is its file's JSON, never changed in place. It may be invalid: only the core judges that.

export type Json = string | number | boolean | null | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}
export type Problem = JsonObject;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const entriesOf = (value: object): [string, unknown][] => Object.entries(value).filter(([, item]) => item !== undefined);

/** Whether two values would be written as the same JSON. They are not written, for a problem may hold a very long file. */
export function same(first: unknown, second: unknown): boolean {
  if (first === second || Object.is(first, second)) return true;
  if (typeof first !== "object" || typeof second !== "object" || !first || !second) return false;
  if (Array.isArray(first) || Array.isArray(second)) {
    return Array.isArray(first) && Array.isArray(second) && first.length === second.length && first.every((item, index) => same(item ?? null, second[index] ?? null));
  }
  const [own, others] = [entriesOf(first), entriesOf(second)];
  return own.length === others.length && own.every(([name, item], index) => name === others[index][0] && same(item, others[index][1]));
}

/** The value at a dotted key such as `cell.h`. */
export function valueAt(problem: Problem, key: string): Json | undefined {
  let value: Json | undefined = problem;
  for (const name of key.split(".")) {
    value = isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  }
  return value;
}

/** A copy with one dotted key set, or removed if `value` is undefined. Every other key is kept. */
export function withValue(problem: Problem, key: string, value: Json | undefined): Problem {
  const [name, ...rest] = key.split(".");
  if (rest.length > 0) {
    const inner = valueAt(problem, name);
    value = withValue(isObject(inner) ? inner : {}, rest.join("."), value);
    if (Object.keys(value).length === 0) value = undefined;
  }
  if (value !== undefined) return { ...problem, [name]: value };
  return Object.fromEntries(Object.entries(problem).filter(([other]) => other !== name));
}

export function without(problem: Problem, keys: string[]): Problem {
  return keys.reduce((rest, key) => (valueAt(rest, key) === undefined ? rest : withValue(rest, key, undefined)), problem);
}

/** Whether the result of one answers the other too. A title changes no number. */
export function sameWork(first: Problem, second: Problem): boolean {
  const names = new Set([...Object.keys(first), ...Object.keys(second)]);
  return [...names].every((name) => name === "title" || same(first[name], second[name]));
}

/** Two versions of `base` as one. Where both changed a value, the `later` holds. */
export function merged(base: JsonObject, earlier: JsonObject, later: JsonObject): JsonObject {
  const own = (object: JsonObject, name: string) => (Object.hasOwn(object, name) ? object[name] : undefined);
  const entries = [...new Set([...Object.keys(later), ...Object.keys(earlier)])].flatMap((name) => {
    const [original, one, other] = [base, earlier, later].map((version) => own(version, name));
    const isNested = isObject(one) && isObject(other);
    const value = isNested ? merged(isObject(original) ? original : {}, one, other) : same(other, original) ? one : other;
    return value === undefined ? [] : [[name, value] as const];
  });
  return Object.fromEntries(entries);
}

/** Those of `parameters` that the rest of a problem names, directly or through one another. */
export function parametersUsed(problem: Problem, parameters: JsonObject): Set<string> {
  const used = new Set<string>();
  const visit = (value: Json) => {
    if (typeof value === "object" && value !== null) Object.values(value).forEach(visit);
    if (typeof value !== "string" || value.startsWith("data:")) return;
    for (const name of value.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? []) {
      if (used.has(name) || !Object.hasOwn(parameters, name)) continue;
      used.add(name);
      visit(parameters[name]);
    }
  };
  visit(without(problem, ["title", "parameters"]));
  // A study or a sweep names what it varies by a key.
  for (const axis of ["study.rows", "study.columns", "sweep.rows", "sweep.columns"]) visit(Object.keys(valueAt(problem, axis) ?? {}));
  return used;
}

/** The dotted keys at which two problems differ. */
export function differences(first: Problem, second: Problem): string[] {
  return [...new Set([...Object.keys(first), ...Object.keys(second)])].flatMap((name) => {
    const [one = {}, other = {}] = [valueAt(first, name), valueAt(second, name)];
    if (isObject(one) && isObject(other)) return differences(one, other).map((key) => `${name}.${key}`);
    return same(one, other) ? [] : [name];
  });
}

/** The problem as a file: indented, but with whatever is short kept on one line. */
export function toText(value: Json, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(([name, item]) => (isList ? "" : `${JSON.stringify(name)}: `) + toText(item, inner));
  const line = items.join(", ");
  if (indent && line.length <= 72) return isList ? `[${line}]` : `{ ${line} }`;
  const [open, close] = isList ? "[]" : "{}";
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
