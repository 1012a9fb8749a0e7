import { ProblemError } from "./errors.ts";

const DEEPEST = 64;
/** Where a problem has a file: under one of these keys, or in a sweep's list for one. */
const FILE_PATH = /\.(image|mesh|volume)(\[\d+\])?$/;
/** Bytes that are encoded at once. A multiple of three needs no padding, and a call takes only so many arguments. */
const CHUNK = 3 * 2 ** 13;

/** A problem as JSON text, with a file's bytes as a `data:` URL. What `JSON.stringify` would drop or turn to null is refused, by its path. */
export function problemText(problem: unknown): string {
  return typeof problem === "string" ? problem : write(problem, "", []);
}

function dataUrl(file: ArrayBuffer | ArrayBufferView): string {
  const bytes = ArrayBuffer.isView(file) ? new Uint8Array(file.buffer, file.byteOffset, file.byteLength) : new Uint8Array(file);
  let url = "data:;base64,";
  for (let start = 0; start < bytes.length; start += CHUNK) url += btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + CHUNK)));
  return url;
}

function write(value: unknown, path: string, ancestors: object[]): string {
  if (value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) {
    return JSON.stringify(value);
  }
  const refuse = (message: string) => new ProblemError(path, message);
  if (typeof value === "number") throw refuse(`${value} is not a finite number`);
  if (value === undefined) throw refuse(path ? "undefined is not a value: give one, or leave it out" : "no problem was given");
  if (typeof value === "bigint") throw refuse("a BigInt cannot be used: give a number");
  if (typeof value === "function") throw refuse('a function cannot be used: give a formula as text, such as "2 + sin(2*pi*y1)"');
  if (typeof value !== "object") throw refuse(`a ${typeof value} cannot be used`);
  if (FILE_PATH.test(path) && (ArrayBuffer.isView(value) || value instanceof ArrayBuffer)) return `"${dataUrl(value)}"`;
  if (ancestors.includes(value)) throw refuse("this refers back to an object that holds it");
  if (ancestors.length === DEEPEST) throw refuse(`this is nested more than ${DEEPEST} deep`);

  const within = [...ancestors, value];
  if (Array.isArray(value) || value instanceof Float64Array) {
    return `[${Array.from(value, (item, index) => write(item, `${path}[${index}]`, within)).join(",")}]`;
  }
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (kind !== "Object" && kind !== "Module") throw refuse(`a value of type ${kind} cannot be used: give plain JSON data`);
  const members = Object.entries(value).map(
    ([key, member]) => `${JSON.stringify(key)}:${write(member, path ? `${path}.${key}` : key, within)}`,
  );
  return `{${members.join(",")}}`;
}
